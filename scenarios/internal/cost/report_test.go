package cost_test

import (
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestAReportTooLargeIsForeseen(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.LimitMemory(t, 250e6)
	const storages, days = "sweep={cdn.storage: [5%, 10%, 20%, 40%]}", "workload.generate.window=6d"
	for _, c := range []struct {
		sets  []string
		warns bool
	}{
		{[]string{storages, days, "measure.interval=1h"}, false},
		{[]string{storages, days, "measure.interval=1min"}, true},
		{[]string{storages, days, "measure.interval=1min", "figures=[hit-ratios]"}, false},
		{[]string{days, "measure.interval=1min", "repeats=300"}, false},
		{[]string{"repeats=50000"}, true},
	} {
		warnings := strings.Join(estimateOf(t, c.sets...).Warnings, " ")
		if strings.Contains(warnings, "The report needs") != c.warns {
			t.Errorf("%q: warnings %q", c.sets, warnings)
		}
	}
}
