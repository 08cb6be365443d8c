package study

import (
	"cmp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/memory"
)

// Settings define an analysis. A field that is zero takes its default. The JSON names are those of
// the command's flags.
type Settings struct {
	ModelSettings
	TestSettings
	// Refit, Ridge, MaxGenes, Folds, InnerFolds, Repeats, Permutations and RandomSets are as in [crossval.Options].
	Refit        crossval.Refit `json:"refit"`
	Ridge        float64        `json:"ridge,omitempty"`
	MaxGenes     int            `json:"max_genes,omitempty"`
	Folds        int            `json:"folds"`
	InnerFolds   int            `json:"inner_folds"`
	Repeats      int            `json:"repeats"`
	Seed         *uint64        `json:"seed"` // fixes every random choice; the default is 1
	Permutations int            `json:"permutations"`
	RandomSets   int            `json:"random_sets"`
	// Samples that agree in the sheet's GroupColumn belong together, such as a patient's.
	// FoldColumn gives each sample's outer fold.
	GroupColumn string `json:"group_column,omitempty"`
	FoldColumn  string `json:"fold_column,omitempty"`

	Resources `json:"-"`
}

// ModelSettings define a fit.
type ModelSettings struct {
	// Preset names the settings that these began as. It changes nothing.
	Preset string `json:"preset,omitempty"`
	// Penalty, GroupWeights, ClassWeight and Solver default to latent, sqrt, balanced and auto.
	Penalty      classify.Penalty      `json:"penalty"`
	GroupWeights classify.GroupWeights `json:"group_weights"`
	ClassWeight  ClassWeight           `json:"class_weight"`
	Solver       classify.Solver       `json:"solver"`
	// A set is kept if it has from MinSize to MaxSize measured genes, by default 10 to 500.
	MinSize int `json:"min_size"`
	MaxSize int `json:"max_size"`
	// Mu lists the penalty's strengths. The default is a grid down from μ_max.
	Mu []float64 `json:"mu,omitempty"`
	// A fit ends at the relative duality gap Tol, or after MaxIterations: by default 1e-6 and 100,000.
	Tol           float64 `json:"tol"`
	MaxIterations int     `json:"max_iterations"`
	// Covariates are the sheet's columns to adjust for. "batch:categorical" takes numbers as levels.
	Covariates []string `json:"covariates,omitempty"`
}

// TestSettings define the test of every set.
type TestSettings struct {
	// Draws from the null hypothesis default to [enrich.DefaultDraws].
	Draws int `json:"draws,omitempty"`
	// FDR is the false discovery rate at which a set is significant. The default is 0.05.
	FDR float64 `json:"fdr,omitempty"`
	// SplitBy, for [Enrich], is a column of the sheet within each of whose levels the comparison is
	// repeated. Versus is a level: the others' effects are then also tested against its effect.
	SplitBy string `json:"split_by,omitempty"`
	Versus  string `json:"versus,omitempty"`
}

// Resources say how an analysis may use the machine, and whom it tells. They change no result.
type Resources struct {
	// Threads defaults to one for each CPU, and MaxBytes to the machine's or the container's memory.
	Threads  int
	MaxBytes int64
	// Progress, if not nil, is told how much of a stage is done.
	Progress func(stage string, done, total float64)
	// Warn, if not nil, gets each warning on the samples and the design at once, since it may explain
	// an error that follows. A result has them all.
	Warn func(message string)
}

// Defaults returns the settings that nil stands for. The design settles the numbers of folds.
func Defaults() Settings { return (*Settings)(nil).complete() }

// Paper returns the settings of section 6.3.2 of Lin, Liu and Li (2015). The paper's
// refit has no ridge, and then no finite optimum on separable data.
func Paper() Settings {
	s := Defaults()
	s.Preset, s.Penalty, s.GroupWeights, s.ClassWeight, s.MinSize = "paper", classify.Overlap, classify.Unit, "3", 1
	s.Mu, s.Folds, s.Refit, s.Ridge = []float64{0.08}, 3, crossval.RefitAlways, 0.001
	return s
}

// complete fills in the defaults, but for the resources'.
func (s *Settings) complete() Settings {
	c := *cmp.Or(s, &Settings{})
	c.Penalty, c.GroupWeights = cmp.Or(c.Penalty, classify.Latent), cmp.Or(c.GroupWeights, classify.Sqrt)
	c.ClassWeight, c.Solver = cmp.Or(c.ClassWeight, Balanced), cmp.Or(c.Solver, classify.SolverAuto)
	c.MinSize, c.MaxSize = cmp.Or(c.MinSize, 10), cmp.Or(c.MaxSize, 500)
	c.Tol, c.MaxIterations = cmp.Or(c.Tol, 1e-6), cmp.Or(c.MaxIterations, 100_000)
	c.Draws, c.FDR = cmp.Or(c.Draws, enrich.DefaultDraws), cmp.Or(c.FDR, 0.05)
	c.Refit, c.Repeats, c.Seed = cmp.Or(c.Refit, crossval.RefitAuto), cmp.Or(c.Repeats, 1), cmp.Or(c.Seed, new(uint64(1)))
	return c
}

func (r Resources) withDefaults() Resources {
	r.Threads, r.MaxBytes = cmp.Or(max(r.Threads, 0), runtime.GOMAXPROCS(0)), memory.Limit(r.MaxBytes)
	if r.Progress == nil {
		r.Progress = func(string, float64, float64) {}
	}
	return r
}

// Columns names those of the sample sheet that the settings use. Given to [Load] as
// [ingest.Options.Columns], they are never taken for the outcome.
func (s Settings) Columns() []string {
	return slices.DeleteFunc(append([]string{s.GroupColumn, s.FoldColumn, s.SplitBy}, s.covariateNames()...), func(name string) bool { return name == "" })
}

const categorical = ":categorical"

func (s ModelSettings) covariateNames() (names []string) {
	for _, spec := range s.Covariates {
		names = append(names, strings.TrimSuffix(spec, categorical))
	}
	return names
}

// ClassWeight is [Balanced], [Unweighted], or the number of times that a positive sample counts, such as "3".
type ClassWeight string

// The class weights that are not numbers.
const (
	Balanced   ClassWeight = "balanced"
	Unweighted ClassWeight = "none"
)

// Parse reports false for any other text, and for a number outside 1e-6 to 1e6.
func (w ClassWeight) Parse() (weight classify.ClassWeight, ok bool) {
	switch w {
	case Balanced:
		return classify.Balanced, true
	case Unweighted:
		return classify.Unweighted, true
	}
	n, err := strconv.ParseFloat(string(w), 64)
	return classify.ClassWeight(n), err == nil && n >= 1e-6 && n <= 1e6
}

func (s ModelSettings) options() (classify.Options, error) {
	weight, ok := s.ClassWeight.Parse()
	if !ok {
		return classify.Options{}, refuse("", "the class weight is "+strconv.Quote(string(s.ClassWeight)), "give balanced, none or a number from 1e-6 to 1e6")
	}
	return classify.Options{
		Penalty: s.Penalty, GroupWeights: s.GroupWeights, ClassWeight: weight, Solver: s.Solver,
		Limits: groups.Limits{Min: s.MinSize, Max: s.MaxSize}, MaxIterations: s.MaxIterations,
	}, nil
}

func (s Settings) procedure() crossval.Options {
	return crossval.Options{
		Folds: s.Folds, InnerFolds: s.InnerFolds, Repeats: s.Repeats, Seed: *s.Seed,
		Mu: s.Mu, Tol: s.Tol, Refit: s.Refit, Ridge: s.Ridge, MaxGenes: s.MaxGenes, Permutations: s.Permutations, RandomSets: s.RandomSets,
	}
}
