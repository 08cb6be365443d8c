package study

import (
	"encoding/json"
	"errors"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
)

// inputs are simulated: one set is planted to go with "class", and the other columns are noise.
func inputs() ingest.Options {
	return ingest.Options{Expression: "testdata/expression.tsv", Labels: "testdata/samples.tsv", GeneSets: []string{"testdata/sets.gmt"}, LabelColumn: "class", Positive: "case"}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func asJSON(v any) string { return string(must(json.Marshal(v))) }

func TestSubsetIsTheStudyOfThoseSamplesAlone(t *testing.T) {
	whole, in := must(Load(t.Context(), inputs())), inputs()
	part := whole.Subset(seq.Indices(30)[3:]).Subset(seq.Indices(27)[1:])
	in.Exclude = slices.Concat(whole.Samples[:4], whole.Samples[30:])
	settings := &Settings{ModelSettings: ModelSettings{Covariates: []string{"age"}}}
	got, want := must(Run(t.Context(), part, settings)), must(Run(t.Context(), must(Load(t.Context(), in)), settings))
	if !reflect.DeepEqual(got.Enrichment, want.Enrichment) || !reflect.DeepEqual(got.Checks, want.Checks) ||
		asJSON(got.CrossValidation.Assessments) != asJSON(want.CrossValidation.Assessments) {
		t.Error("the subset's results are not those of a study read without the other samples")
	}
	if r := got.Reading.Samples; r.Kept != 26 || !slices.Equal(r.LeftOut[0].IDs, in.Exclude) || len(whole.Samples) != whole.Outcome.Len() {
		t.Errorf("the subset reports %+v", r)
	}
}

func TestSubsetDropsAbsentClasses(t *testing.T) {
	in := inputs()
	in.Outcome, in.LabelColumn, in.Positive = ingest.OutcomeMulticlass, "site", ""
	whole := must(Load(t.Context(), in))
	part := whole.Subset(seq.Filter(seq.Indices(len(whole.Samples)), func(i int) bool { return whole.Outcome.Class[i] > 0 }))
	r := must(Enrich(t.Context(), part, nil))
	if !slices.Equal(r.Outcome.ClassNames, whole.Outcome.ClassNames[1:]) || slices.Max(whole.Outcome.Class) != 2 {
		t.Errorf("the classes are %v, of %v", r.Outcome.ClassNames, whole.Outcome.ClassNames)
	}
	if r.Enrichment.Signed || slices.Min(r.Enrichment.Genes) < 0 || len(r.Comparisons) != 2 {
		t.Errorf("two classes of which neither is positive have a direction, or %d comparisons that name one", len(r.Comparisons))
	}
}

func TestZeroSettingsAreTheDefaults(t *testing.T) {
	s := must(Load(t.Context(), inputs()))
	want := asJSON(must(Enrich(t.Context(), s, nil)))
	for _, settings := range []*Settings{{}, new(Defaults())} {
		if asJSON(must(Enrich(t.Context(), s, settings))) != want {
			t.Errorf("%+v gives another result than nil", settings)
		}
	}
	if asJSON(must(Enrich(t.Context(), s, &Settings{Seed: new(uint64(0))})).Enrichment.Sets) == asJSON(must(Enrich(t.Context(), s, nil)).Enrichment.Sets) {
		t.Error("the seed 0 counts as the default")
	}
}

func TestFaultsOfTheSettingsAreTheUsersToMend(t *testing.T) {
	s := must(Load(t.Context(), inputs()))
	for says, settings := range map[string]*Settings{
		`no column "donor"`:  {GroupColumn: "donor"},
		`no column "weight"`: {ModelSettings: ModelSettings{Covariates: []string{"weight"}}},
		"class weight":       {ModelSettings: ModelSettings{ClassWeight: "heavy"}},
		"MB of memory":       {Resources: Resources{MaxBytes: 1 << 20}},
	} {
		_, err := Run(t.Context(), s, settings)
		if _, ok := errors.AsType[*ingest.Error](err); !ok || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want a fault that says %s", err, says)
		}
	}
}

func TestModelOfARunScoresItsOwnSamplesAsTheRunDid(t *testing.T) {
	r := must(Run(t.Context(), must(Load(t.Context(), inputs())), nil))
	p := must(Predict(t.Context(), r.Model(crossval.Blend), ingest.Options{Expression: inputs().Expression}, nil))
	if want := r.CrossValidation.Final.Model.Scores[crossval.Blend]; !floats.EqualApprox(p.Scores, want, 1e-9) {
		t.Errorf("scores %v, want %v", p.Scores, want)
	}
}

// The first three sets are enriched, and the second shares the first's strong gene.
func TestSupportNeedsTheTestAndTheModel(t *testing.T) {
	sets := groups.NewSelection(8, [][]int{{0, 1}, {0, 3}, {4, 5}, {6, 7}})
	d := &Description{Groups: &groups.Collection{Selection: sets}, Enrichment: &enrich.Result{Genes: []float64{6, -0.1, 0.1, -0.1, -5, -0.1, 0.1, -0.1}}}
	for _, c := range []struct {
		pathways  []crossval.PathwayStability
		supported []int
		explained map[int]int
	}{
		{[]crossval.PathwayStability{{Group: 0, Frequency: 0.5}, {Group: 2, Frequency: 0.4}, {Group: 3, Frequency: 1}}, []int{0}, map[int]int{1: 0}},
		{[]crossval.PathwayStability{{Group: 2, Norm: 1}, {Group: 3, Norm: 1}}, []int{2}, nil},
		{[]crossval.PathwayStability{{Group: 1, Frequency: 1}, {Group: 0, Frequency: 0.8}}, []int{1}, map[int]int{0: 1}},
		{nil, nil, nil},
	} {
		r := &Result{Description: d, Enriched: []int{0, 1, 2}, Pathways: c.pathways}
		r.support()
		if !slices.Equal(r.Supported, c.supported) || !maps.Equal(r.ExplainedBy, c.explained) {
			t.Errorf("%+v: %v are supported, and explain %v", c.pathways, r.Supported, r.ExplainedBy)
		}
	}
}
