package plan

import (
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/cooperation"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/dimensioning"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/hops"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/responsetime"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/siting"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/streaming"
)

// studies are in the order in which the manual names them.
var studies = []study.Study{
	responsetime.Study{},
	hops.Study{},
	siting.Study{},
	streaming.Study{},
	dimensioning.Study{},
	cooperation.Study{},
}

// studyOf returns the study that the points of a scenario belong to.
func studyOf(points []*config.Point) study.Study {
	return studies[slices.IndexFunc(studies, func(s study.Study) bool {
		return s.Keys().Name == points[0].Study
	})]
}

// studyPlan returns the metrics, headline and figures of the points' study.
func studyPlan(points []*config.Point) *results.Plan {
	plan := studyOf(points).Describe(points)
	return &plan
}

// BuiltInSchema returns the schema of a scenario that has only the built-in methods.
func BuiltInSchema() *config.Schema {
	schema, _ := schemaWith(inputs.Methods{}) // only a user's own methods can be refused
	return schema
}

func schemaWith(methods inputs.Methods) (*config.Schema, error) {
	choices, err := methods.Choices()
	if err != nil {
		return nil, err
	}
	variants := make([]keys.Variant, len(studies))
	for i, s := range studies {
		variants[i] = s.Keys()
	}
	return config.NewSchema(variants, choices), nil
}
