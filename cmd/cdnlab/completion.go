package main

import (
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cdnlab/cdnlab/cmd/internal/missratio"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

func completionCommand() *cobra.Command {
	shell := func(name, example string, write func(*cobra.Command, io.Writer) error) *cobra.Command {
		return &cobra.Command{
			Use:     name,
			Short:   "Print the completion script for " + name,
			Example: "  " + example,
			Args:    arguments(0),
			RunE:    func(cmd *cobra.Command, _ []string) error { return write(cmd.Root(), os.Stdout) },
		}
	}
	return group("completion", "Print a script that makes a shell complete commands, keys and values",
		shell("bash", "source <(cdnlab completion bash)    # in ~/.bashrc; needs bash-completion",
			func(root *cobra.Command, w io.Writer) error { return root.GenBashCompletionV2(w, true) }),
		shell("zsh", "source <(cdnlab completion zsh)     # in ~/.zshrc, after compinit",
			(*cobra.Command).GenZshCompletion),
		shell("fish", "cdnlab completion fish | source     # in ~/.config/fish/config.fish",
			func(root *cobra.Command, w io.Writer) error { return root.GenFishCompletion(w, true) }),
		shell("powershell", "cdnlab completion powershell | Out-String | Invoke-Expression    # in $PROFILE",
			(*cobra.Command).GenPowerShellCompletionWithDesc))
}

// addCompletions completes the arguments and flags of cmd and the commands in
// it, by the words that stand for them in the help: SCENARIO, DIR, FILE.
func addCompletions(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		addCompletions(sub)
	}
	if cmd.HasSubCommands() {
		return
	}
	_, operands, _ := strings.Cut(cmd.Use, " ")
	operand, _, _ := strings.Cut(operands, " ")
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		switch {
		case operand == "", len(args) > 0 && !strings.HasSuffix(operand, "..."):
			return nil, cobra.ShellCompDirectiveNoFileComp
		case operand == "NAME":
			return bundledNames(typed), cobra.ShellCompDirectiveNoFileComp
		case operand == "SCENARIO":
			return withPaths(bundledNames(typed), "", typed, ".yaml", ".yml", ".json")
		case operand == "DIR":
			return nil, cobra.ShellCompDirectiveFilterDirs
		}
		return nil, cobra.ShellCompDirectiveDefault
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag.Name, completeFlag(flag)))
	})
}

func bundledNames(typed string) []string {
	var names []string
	for _, bundle := range scenarios.Bundled() {
		names = append(names, cobra.CompletionWithDesc(bundle.Name, bundle.Title))
	}
	return startingWith(typed, "", names)
}

func completeFlag(flag *pflag.Flag) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		switch word, _ := pflag.UnquoteUsage(flag); word {
		case "FILE":
			return nil, cobra.ShellCompDirectiveDefault
		case "DIR":
			return nil, cobra.ShellCompDirectiveFilterDirs
		case "KEY=VALUE":
			return completeAssignment(typed)
		}
		earlier := typed[:strings.LastIndex(typed, ",")+1] // of a list
		return startingWith(typed, earlier, flagChoices(cmd, flag.Name)), cobra.ShellCompDirectiveNoFileComp
	}
}

// flagChoices returns the values that a flag allows, or nil if they are not a list.
func flagChoices(cmd *cobra.Command, flag string) []string {
	subject := strings.Fields(cmd.CommandPath())[1]
	switch subject + " --" + flag {
	case "place --method":
		return placement.Names()
	case "cache --policy":
		return missratio.Policies()
	case "cache --admit":
		return []string{admitAll, admitSecond}
	case "cache --format", "trace --format":
		return traces.Formats()
	case "cache --time-format", "trace --time-format":
		return traces.TimeFormats()
	case "trace --to":
		return traces.OutputFormats()
	case "topology --format":
		return topology.Formats()
	case "topology --convention":
		return []string{"usual", "kangasharju"}
	case "site --format":
		return webgraph.Formats()
	case "transfers --model":
		return scenarioKeys().find("network.model").choices()
	case "import --policy":
		return scenarioKeys().find("cdn.policy").choices()
	}
	// The flags of generate are a scenario's keys.
	section := strings.Replace(subject, "trace", "workload", 1)
	return scenarioKeys().find(section + ".generate." + strings.ReplaceAll(flag, "-", "_")).choices()
}

// startingWith puts a prefix before each word, and keeps those that continue typed.
func startingWith(typed, prefix string, words []string) []string {
	var kept []string
	for _, word := range words {
		if strings.HasPrefix(prefix+word, typed) {
			kept = append(kept, prefix+word)
		}
	}
	return kept
}
