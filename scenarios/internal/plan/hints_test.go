package plan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

func TestAMistakeGetsTheHintThatItsWriterNeeds(t *testing.T) {
	for text, want := range map[string]string{
		"cdn: {cache_size: 5%}":                           "did you mean cdn.storage?",
		"cdn: {cacheSizeMB: 5, cache_shar: 1}":            "did you mean cdn.storage?",
		"cdn: {cache_shar: 5%}":                           `did you mean "cache_share"?`,
		"cdn: {num_surrogates: 4}":                        "did you mean cdn.surrogates?",
		"cdn: {ttl: 1h}":                                  "did you mean cdn.lifetime?",
		"workload: {generate: {alpha: 0.9}}":              "did you mean workload.generate.exponent?",
		"workload: {requests: 9}":                         "did you mean workload.generate.requests?",
		"network: {bandwidth: 1Gbps}":                     "did you mean network.link_rate?",
		"runs: 3":                                         "did you mean repeats?",
		"cdn: {policy: LRU}":                              `"LRU" belongs to cdn.cache`,
		"cdn: {cache: 10GB}":                              `"10GB" belongs to cdn.storage`,
		"cdn: {cache: {size: 5%, policy: lru}}":           "its size is cdn.storage, and its policy is cdn.cache",
		"network: {model: cubic}":                         "belongs to network.tcp.cc",
		"cdn:\n  surrogates: 4\n  storage:5%\n":           `a space before its value, as in "storage: 5%"`,
		"cdn:\n  storage:5%\n  surrogates: 4\n":           `"storage: 5%"`,
		"cdn:\n  storage:5%\n":                            `"storage: 5%"`,
		"repeats: 2\nseed = 5\n":                          `"seed: 5"`,
		"repeats: 2\nseed 5\ntitle: x\n":                  `needs a colon after it, as in "seed: 5"`,
		`workload: {file: "C:\logs\a.log"}`:               "backslash",
		`workload: {file: "C:\temp\new.log"}`:             "backslash",
		"title: Europe: Ann's caches\n":                   `as in title: 'Europe: Ann''s caches'`,
		"title: \"Europe\nrepeats: 2\n":                   "never closed",
		"workload:\n  log_format: \"%h %t\" mine\n":       `as in log_format: '"%h %t" mine'`,
		"workload:\n  file: *.log\n":                      "put quotes round a pattern",
		"cdn:\n  surrogates: 4\n storage: 5%\n":           "indented as far",
		"sweep:\n  cdn.storage: [1%, 2%\nrepeats: 2\n":    "bracket is closed",
		"workload: {file: a, statuses: [200, 2060]}":      `"2060" is not an HTTP status`,
		"workload: {file: a, format: clf, log_format: x}": "has both",
	} {
		_, err := plan.Load("s", plan.Options{Bundled: func(string) (string, error) { return text, nil }})
		if got := fmt.Sprint(err); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
