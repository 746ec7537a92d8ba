package slurm

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// sbatchArgs are a user's arguments for sbatch, sorted by where they go.
type sbatchArgs struct {
	common     []string // for the array and the report job
	dependency string   // for the array alone
	throttle   string   // "%N" caps the tasks that run at once
	hold       bool     // the user will release the array
	cpus       int      // of a task
}

// refusedOptions holds the reason and the way out for each option that would
// break a sweep.
var refusedOptions = map[string]string{
	"array":     "cdnlab numbers the tasks; give their number with --tasks before the --, or --array=%N to run at most N at once",
	"chdir":     "the jobs run in the results folder; leave it out",
	"error":     logsAreRead,
	"help":      submitsNothing,
	"nodes":     "a task is one process on one node; use --cpus-per-task, or more --tasks before the --",
	"open-mode": "logs are appended to, so that a requeue keeps them; leave it out",
	"output":    logsAreRead,
	"quiet":     "it hides the job's ID; leave it out",
	"test-only": "it submits nothing; use --dry-run before the --",
	"usage":     submitsNothing,
	"version":   submitsNothing,
	"wait":      "the report job could not be submitted until the array had ended; follow the sweep with `cdnlab status`",
	"wrap":      "cdnlab writes the script; leave it out",
}

const (
	logsAreRead    = "the logs go in the results folder, where `cdnlab status` reads them; leave it out"
	submitsNothing = "it submits nothing; run sbatch itself for that"
)

// handledOptions are those that do not go to both jobs as they are.
var handledOptions = []string{"cpus-per-task", "dependency", "hold"}

// switches are the options that never take the next word as their value.
var switches = []string{
	"contiguous", "exclusive", "get-user-env", "help", "hold", "ignore-pbs", "nice", "no-kill", "no-requeue",
	"overcommit", "oversubscribe", "parsable", "propagate", "quiet", "reboot", "requeue", "spread-job",
	"test-only", "usage", "use-min-nodes", "verbose", "version", "wait", "oom-kill-step", "stepmgr",
}

// valued are the other options that always take a value, though it may look like an
// option. Slurm's versions and a site's plugins add more, of either kind.
var valued = strings.Fields(`account acctg-freq batch bb bbf begin cluster-constraint clusters
	comment constraint container container-id core-spec cores-per-socket cpu-freq cpus-per-gpu
	deadline delay-boot distribution exclude export export-file extra extra-node-info gid gpu-bind
	gpu-freq gpus gpus-per-node gpus-per-socket gpus-per-task gres gres-flags hint input job-name
	kill-on-invalid-dep licenses mail-type mail-user mcs-label mem mem-bind mem-per-cpu mem-per-gpu
	mincpus network nodefile nodelist ntasks ntasks-per-core ntasks-per-gpu ntasks-per-node
	ntasks-per-socket partition power prefer priority profile qos reservation signal
	sockets-per-node switches thread-spec threads-per-core time time-min tmp tres-per-task uid
	wait-all-nodes wckey`)

// valuedLetters are the short options that take a value.
const valuedLetters = "AaBbCcDdeFGiJLMmNnopqStwx"

// optionLike matches a word that is an option, and not a negative number.
var optionLike = regexp.MustCompile(`^-[^0-9.]`)

var longNames = map[byte]string{
	'a': "array", 'c': "cpus-per-task", 'D': "chdir", 'd': "dependency", 'e': "error", 'H': "hold", 'h': "help",
	'k': "no-kill", 'N': "nodes", 'O': "overcommit", 'o': "output", 'Q': "quiet", 's': "oversubscribe",
	'V': "version", 'v': "verbose", 'W': "wait",
}

var throttleOnly = regexp.MustCompile(`^%[1-9]\d*$`)

// parseSbatchArgs reads words as sbatch's getopt_long will.
func parseSbatchArgs(words []string) (sbatchArgs, error) {
	args := sbatchArgs{cpus: 1}
	for words = slices.Clone(words); len(words) > 0; {
		word := words[0]
		words = words[1:]
		if len(word) < 2 || word[0] != '-' || word == "--" {
			return args, fmt.Errorf("sbatch argument %q: is not an option, and cdnlab writes the script; give only options after --", word)
		}
		option, name, value, attached := splitOption(word)
		isSwitch, short := slices.Contains(switches, name), word[1] != '-'
		switch {
		case isSwitch && short && attached && name != "no-kill": // a bundle: -vH
			word, words = option, slices.Insert(words, 0, "-"+value)
		case isSwitch || attached:
		case !takesValue(option, name) && (len(words) == 0 || optionLike.MatchString(words[0])):
			// An option that is not known here is a switch, unless a value follows it.
		case len(words) == 0 && refusedOptions[name] == "":
			return args, fmt.Errorf("sbatch argument %s: needs a value", option)
		case len(words) > 0:
			// Joined, a value can never be taken for the script.
			value, words = words[0], words[1:]
			word += "=" + value
			if short {
				word = option + value
			}
			if short && value == "" {
				return args, fmt.Errorf("sbatch argument %s: needs a value", option)
			}
		}
		switch {
		case name == "array" && throttleOnly.MatchString(value):
			args.throttle = value
		case name == "open-mode" && value == "append", name == "nodes" && (value == "1" || value == "1-1"):
			args.common = append(args.common, word)
		case refusedOptions[name] != "":
			return args, fmt.Errorf("sbatch argument %s: %s", option, refusedOptions[name])
		case name == "dependency":
			args.dependency = value
		case name == "hold":
			args.hold = true
		default:
			if n, err := strconv.Atoi(value); name == "cpus-per-task" && err == nil {
				args.cpus = max(n, 1) // sbatch has the last word on a bad count
			}
			args.common = append(args.common, word)
		}
	}
	return args, nil
}

// takesValue reports whether an option that is no switch is known to need a value.
func takesValue(option, name string) bool {
	return name != "" || option[1] != '-' && strings.Contains(valuedLetters, option[1:])
}

// splitOption returns a word's option as written, its full name if it is known
// here, and any value attached.
func splitOption(word string) (option, name, value string, attached bool) {
	if word[1] != '-' {
		return word[:2], longNames[word[1]], word[2:], len(word) > 2
	}
	option, value, attached = strings.Cut(word, "=")
	// A long option may be cut short. One that fits two is left for sbatch to refuse.
	var fits []string
	known := slices.Concat(switches, handledOptions, valued)
	for name := range refusedOptions {
		known = append(known, name)
	}
	for _, name := range known {
		if name == option[2:] {
			return option, name, value, attached
		}
		if strings.HasPrefix(name, option[2:]) && !slices.Contains(fits, name) {
			fits = append(fits, name)
		}
	}
	if len(fits) == 1 {
		name = fits[0]
	}
	return option, name, value, attached
}
