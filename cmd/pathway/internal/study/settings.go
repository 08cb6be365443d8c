// Package study runs the stages of an analysis in order, for the commands: it reads
// the inputs, fits, and writes the results. It also splits a run into shards,
// resumes one, and merges them.
package study

import (
	"strconv"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
)

// ModelSettings are the flags that define a fit. Their JSON names are those of the
// flags, and appear in run.json.
type ModelSettings struct {
	Preset        string                `json:"preset,omitempty"`
	Penalty       classify.Penalty      `json:"penalty"`
	GroupWeights  classify.GroupWeights `json:"group_weights"`
	ClassWeight   string                `json:"class_weight"`
	MinSize       int                   `json:"min_size"`
	MaxSize       int                   `json:"max_size"`
	Mu            []float64             `json:"mu,omitempty"`
	Tol           float64               `json:"tol"`
	MaxIterations int                   `json:"max_iterations"`
	Covariates    []string              `json:"covariates,omitempty"`
}

// TestSettings are the flags of the test of every set.
type TestSettings struct {
	Draws int     `json:"draws,omitempty"`
	FDR   float64 `json:"fdr,omitempty"`
}

// RunSettings are the flags that define a cross-validation.
type RunSettings struct {
	ModelSettings
	TestSettings
	Refit        crossval.Refit `json:"refit"`
	Ridge        float64        `json:"ridge,omitempty"`
	Folds        int            `json:"folds"`
	InnerFolds   int            `json:"inner_folds"`
	Repeats      int            `json:"repeats"`
	Seed         uint64         `json:"seed"`
	Permutations int            `json:"permutations"`
	RandomSets   int            `json:"random_sets"`
	GroupColumn  string         `json:"group_column,omitempty"`
	FoldColumn   string         `json:"fold_column,omitempty"`
}

// Defaults returns the settings that no flag has changed. The design settles the numbers of folds.
func Defaults() RunSettings {
	return RunSettings{
		ModelSettings: ModelSettings{
			Penalty: classify.Latent, GroupWeights: classify.Sqrt, ClassWeight: "balanced",
			MinSize: 10, MaxSize: 500, Tol: 1e-6, MaxIterations: 100_000,
		},
		TestSettings: TestSettings{Draws: enrich.DefaultDraws, FDR: 0.05},
		Refit:        crossval.RefitAuto, Repeats: 1, Seed: 1,
	}
}

// Paper returns the settings of section 6.3.2 of Lin, Liu and Li (2015). The paper's
// refit has no ridge, and then no finite optimum on separable data.
func Paper() RunSettings {
	s := Defaults()
	s.Preset, s.Penalty, s.GroupWeights, s.ClassWeight, s.MinSize = "paper", classify.Overlap, classify.Unit, "3", 1
	s.Mu, s.Folds, s.Refit, s.Ridge = []float64{0.08}, 3, crossval.RefitAlways, 0.001
	return s
}

// ParseClassWeight reads "balanced", "none" or a positive number.
func ParseClassWeight(s string) (weight classify.ClassWeight, ok bool) {
	switch s {
	case "balanced":
		return classify.Balanced, true
	case "none":
		return classify.Unweighted, true
	}
	n, err := strconv.ParseFloat(s, 64)
	return classify.ClassWeight(n), err == nil && n >= 1e-6 && n <= 1e6
}

func (s ModelSettings) options() classify.Options {
	weight, _ := ParseClassWeight(s.ClassWeight)
	return classify.Options{
		Penalty: s.Penalty, GroupWeights: s.GroupWeights, ClassWeight: weight,
		Limits: groups.Limits{Min: s.MinSize, Max: s.MaxSize}, MaxIterations: s.MaxIterations,
	}
}

func (s RunSettings) procedure() crossval.Options {
	return crossval.Options{
		Folds: s.Folds, InnerFolds: s.InnerFolds, Repeats: s.Repeats, Seed: s.Seed,
		Mu: s.Mu, Tol: s.Tol, Refit: s.Refit, Ridge: s.Ridge, Permutations: s.Permutations, RandomSets: s.RandomSets,
	}
}

// readSettings are the flags that say how the inputs are read.
type readSettings struct {
	LabelColumn string             `json:"label_column,omitempty"`
	Positive    string             `json:"positive,omitempty"`
	Negative    string             `json:"negative,omitempty"`
	CLSOrder    ingest.CLSOrder    `json:"cls_order,omitempty"`
	SamplesIn   ingest.Orientation `json:"samples_in,omitempty"`
	CountColumn string             `json:"count_column,omitempty"`
	Transform   ingest.Transform   `json:"transform,omitempty"`
	Match       ingest.Match       `json:"match,omitempty"`
	Collapse    ingest.Collapse    `json:"collapse,omitempty"`
	Outcome     ingest.Outcome     `json:"outcome,omitempty"`
	TimeColumn  string             `json:"time_column,omitempty"`
	EventColumn string             `json:"event_column,omitempty"`
	Exclude     []string           `json:"exclude,omitempty"`
	Zeros       ingest.Zeros       `json:"zeros,omitempty"`
}

func newReadSettings(in ingest.Options) readSettings {
	return readSettings{
		in.LabelColumn, in.Positive, in.Negative, in.CLSOrder, in.SamplesIn, in.CountColumn, in.Transform, in.Match, in.Collapse,
		in.Outcome, in.TimeColumn, in.EventColumn, seq.Distinct(in.Exclude), in.Zeros,
	}
}
