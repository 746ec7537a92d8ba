package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cdnlab/cdnlab/scenarios"
)

var (
	shellToken = regexp.MustCompile(`#.*|[|;&<>()\n]|(?:'[^']*'|"[^"]*"|\$\{[^}]*\}|[^\s'"|;&<>()])+`)
	quotation  = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
)

// invocations returns the arguments of each call of cdnlab in a shell script.
// Nothing is expanded, and no other command in it is looked at.
func invocations(script string) (calls [][]string) {
	script = strings.NewReplacer("\\\n", " ", "go run ./cmd/cdnlab", "cdnlab", "/usr/bin/time -v", ";").Replace(script)
	var words []string
	for _, token := range shellToken.FindAllString(script+"\n", -1) {
		if !strings.ContainsAny(token[:1], "#|;&<>()\n") {
			if len(words) > 0 || token != "do" && !strings.Contains(token, "=") { // not a variable before the command
				words = append(words, quotation.ReplaceAllString(token, "$1$2"))
			}
			continue
		}
		if len(words) > 1 && words[0] == "cdnlab" {
			calls = append(calls, words[1:])
		}
		words = nil
	}
	return calls
}

func bundled(name string) bool {
	_, err := scenarios.Lookup(name)
	return err == nil
}

// parseInvocation checks a call's command, flags, arguments and keys, and runs nothing.
func parseInvocation(args []string) (*cobra.Command, error) {
	cmd, rest, err := rootCommand().Find(args)
	if err != nil {
		return nil, err
	}
	cmd.InitDefaultHelpFlag()
	if err := cmd.ParseFlags(rest); err != nil || cmd.Flag("help").Changed {
		return cmd, err
	}
	operands := cmd.Flags().Args()
	if cmd.HasSubCommands() && len(operands) > 0 {
		return nil, errors.New("unknown command " + operands[0])
	}
	if err := errors.Join(cmd.ValidateArgs(operands), cmd.ValidateRequiredFlags()); err != nil || cmd.Flag("set") == nil {
		return cmd, err
	}
	scenario := operands[0]
	if filepath.Ext(scenario) != "" {
		scenario = "demo" // stands in for the user's own
	}
	set, _ := cmd.Flags().GetStringArray("set")
	set = slices.DeleteFunc(set, func(assignment string) bool { return strings.Contains(assignment, "$") })
	_, err = scenarios.Load(scenario, scenarios.Options{Set: set})
	return cmd, err
}

// reduced returns what to add to a call to make it small, or false if it needs
// the user's files, a cluster or a shell's variables.
func reduced(cmd *cobra.Command, args []string) (more []string, ok bool) {
	if line := strings.Join(args, " "); strings.Contains(line, "file=") || strings.Contains(line, "$") {
		return nil, false
	}
	switch operands := cmd.Flags().Args(); {
	case cmd.Name() == "generate" && cmd.Flag("requests") != nil:
		return []string{"--requests=1000"}, true
	case cmd.Name() == "init" || len(operands) == 0:
		return nil, true
	case cmd.Name() != "run" && cmd.Name() != "check" || !bundled(operands[0]):
		return nil, false
	}
	bundle, _ := scenarios.Lookup(cmd.Flags().Arg(0))
	study := "response-time"
	if match := regexp.MustCompile(`(?m)^study: *(\S+)`).FindStringSubmatch(bundle.YAML); match != nil {
		study = match[1]
	}
	for _, assignment := range append(smallSettings[study], "repeats=1") {
		more = append(more, "--set", assignment)
	}
	if cmd.Name() == "run" && !cmd.Flag("shard").Changed {
		more = append(more, "--shard=0/6") // a sixth of the points, and no drawing
	}
	return more, true
}

var smallSettings = map[string][]string{
	"response-time": {
		"topology.generate.nodes=120", "cdn.surrogates=4", "workload.generate.requests=300", "workload.generate.clients=50",
		"site.generate.objects=100", "site.generate.links=500", "site.generate.total_size=1MB",
	},
	"hops":      {"topology.generate.nodes=40", "site.generate.objects=100"},
	"streaming": {"workload.generate.requests=2000"},
}

var inlineCall = regexp.MustCompile("`(cdnlab (?:run|check) [a-z][^`]*)`")

// TestManualCommands runs each command of the manual at a small size or, where it
// cannot, checks its flags and keys.
func TestManualCommands(t *testing.T) {
	t.Parallel()
	seen := map[string]bool{}
	for _, p := range manual(t) {
		if p.name() == commandsPage {
			continue // TestEveryCommandHasAnExampleThatParses checks its examples.
		}
		var script strings.Builder
		for _, b := range p.blocks {
			followed := p.inGuide() && b.runnable() // by TestManualGuide
			if cmp.Or(b.language, "sh") == "sh" && !followed {
				script.WriteString(b.text)
			}
		}
		for _, match := range inlineCall.FindAllStringSubmatch(p.prose, -1) {
			script.WriteString(strings.ReplaceAll(match[1], "\n", " ") + "\n")
		}
		for _, args := range invocations(script.String()) {
			line := strings.Join(args, " ")
			if seen[line] {
				continue
			}
			seen[line] = true
			t.Run(filepath.Base(p.path), func(t *testing.T) { tryInvocation(t, args) })
		}
	}
	if !seen["run demo"] || !seen["trace stats 10m.log"] {
		t.Errorf("commands were missed; found only %v", seen)
	}
}

func tryInvocation(t *testing.T, args []string) {
	cmd, err := parseInvocation(args)
	if err != nil {
		t.Fatalf("cdnlab %q: %v", args, err)
	}
	more, ok := reduced(cmd, args)
	if !ok {
		t.Logf("checked %q", args)
		return
	}
	t.Logf("ran %q", args)
	run := exec.CommandContext(t.Context(), "cdnlab", slices.Concat(args, more)...)
	run.Dir = t.TempDir()
	if out, err := run.CombinedOutput(); err != nil {
		t.Errorf("%v: %v\n%s", run, err, out)
	}
}

func TestManualMistakesAreCaught(t *testing.T) {
	for _, script := range []string{
		"cdnlab rnu demo",
		"cdnlab run dmeo",
		"cdnlab run demo \\\n  --sett repeats=2",
		"zcat x | cdnlab trace covert -",
		"A=1 cdnlab run study.yaml --set 'sweep.cdn.placement=[il2p, ilp2]'  # a comment",
		"cdnlab cache access.log > out.csv",
	} {
		if calls := invocations(script); len(calls) != 1 {
			t.Errorf("%s: found %q", script, calls)
		} else if _, err := parseInvocation(calls[0]); err == nil {
			t.Errorf("%s: no error", script)
		}
	}
}

// TestManualScenariosLoad checks the keys and values of the YAML outside the guide, where each
// block is a whole scenario, however short.
func TestManualScenariosLoad(t *testing.T) {
	for _, p := range manual(t) {
		for _, b := range p.blocks {
			if b.language != "yaml" || p.inGuide() {
				continue
			}
			path := filepath.Join(t.TempDir(), "study.yaml")
			writeFile(t, path, b.text)
			if _, err := scenarios.Load(path, scenarios.Options{}); err != nil {
				t.Errorf("%s: %v, in:\n%s", p.name(), err, b.text)
			}
		}
	}
}

const commandsPage = "docs/reference/commands.md"

func TestManualListsEveryCommand(t *testing.T) {
	const path, marker = repository + "/" + commandsPage, "-update -->\n"
	prose, got, _ := strings.Cut(readFile(t, path), marker)
	var want strings.Builder
	for _, cmd := range visible(rootCommand())[1:] {
		if !cmd.HasSubCommands() {
			want.WriteString(commandSection(cmd))
		}
	}
	if *update {
		writeFile(t, path, prose+marker+want.String())
	} else if got != want.String() {
		t.Errorf("%s is stale; run this test with -update", commandsPage)
	}
}

// commandSection sets a command's help as Markdown.
func commandSection(cmd *cobra.Command) string {
	description := cmp.Or(cmd.Long, cmd.Short+".")
	description = regexp.MustCompile(`(?m)^  `).ReplaceAllString(description, "    ") // as code
	section := fmt.Sprintf("\n## %s\n\n`%s`\n\n%s\n", cmd.CommandPath(), cmd.UseLine(), description)
	var rows strings.Builder
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			rows.WriteString(flagRow(flag))
		}
	})
	if rows.Len() > 0 {
		section += "\n| flag | default | meaning |\n|---|---|---|\n" + rows.String()
	}
	return section + "\n```sh\n" + regexp.MustCompile(`(?m)^  `).ReplaceAllString(cmd.Example, "") + "\n```\n"
}

func flagRow(flag *pflag.Flag) string {
	value, meaning := pflag.UnquoteUsage(flag)
	if value == "string" {
		value = "VALUE"
	}
	name := strings.TrimSpace("--" + flag.Name + " " + value)
	if flag.Shorthand != "" {
		name = "-" + flag.Shorthand + ", " + name
	}
	byDefault := strings.Trim(flag.DefValue, "[]")
	if slices.Contains([]string{"", "0", "false"}, byDefault) {
		return fmt.Sprintf("| `%s` | | %s |\n", name, meaning)
	}
	return fmt.Sprintf("| `%s` | `%s` | %s |\n", name, byDefault, meaning)
}
