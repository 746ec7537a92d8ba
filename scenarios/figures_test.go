package scenarios

import (
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestAReportLeadsWithTheFigureThatAnswersItsQuestion(t *testing.T) {
	for name, want := range map[string]string{
		"demo": "mean-response-time", "policies": "mean-response-time", "internet-scale": "mean-response-time",
		"pallis-3000": "mean-response-time", "pallis-4000": "mean-response-time",
		"pallis-stanford": "mean-response-time", "failover": "timeline", "flash-crowd": "timeline",
		"pallis-screenshot": "counters", "pallis-conditions": "best",
		"kangasharju-hops": "relative-hops", "kangasharju-cooperation": "gain",
		"radoslavov-siting": "efficiency-ratio", "wauters-ring": "costs", "wauters-tree": "hubs",
		"wauters-levels": "timeline", "wauters-balancing": "link-load", "wauters-renting": "excess-cost",
		"wauters-streaming": "relief",
	} {
		s, err := Load(name+".yaml", Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := scenariotest.Describe(&s.loaded).Figures[0].Name; got != want {
			t.Errorf("%s leads with %s, want %s", name, got, want)
		}
	}
}
