package classify

import (
	"errors"
	"testing"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/reference"
	"github.com/ladmpsap/pathway/internal/sharedtest"
)

func optima(tb testing.TB) []reference.Case {
	tb.Helper()
	binary, err1 := reference.Optima(sharedtest.Path(tb, "."))
	others, err2 := reference.Outcomes(sharedtest.Path(tb, "."))
	if err := errors.Join(err1, err2); err != nil {
		tb.Fatal(err)
	}
	return append(binary, others...)
}

func loadCase(tb testing.TB, c reference.Case) (Data, [][]int, Options) {
	tb.Helper()
	o := Options{
		Penalty: Penalty(c.Penalty), GroupWeights: GroupWeights(c.GroupWeights),
		ClassWeight: map[string]ClassWeight{"balanced": Balanced, "none": Unweighted, "3": 3}[c.ClassWeight],
		Limits:      groups.Limits{Min: c.MinSize, Max: reference.MaxSize},
	}
	if c.Outcome != "" {
		d, err := c.Cohort()
		if err != nil {
			tb.Fatal(err)
		}
		responses := map[Kind]Response{KindMulticlass: Multiclass{d.ClassNames, d.Class}, KindContinuous: Continuous(d.Value), KindSurvival: Survival{d.Time, d.Event}}
		return Data{Genes: d.Genes, Response: responses[Kind(c.Outcome)]}, d.Sets, o
	}
	ds, err := ingest.Load(tb.Context(), ingest.Options{
		Expression: c.Expression, Labels: c.Labels, GeneSets: []string{c.GeneSets}, Positive: c.Positive,
		Transform: ingest.TransformNone, Match: ingest.MatchExact,
	})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(ds.Matrix.Release)
	data := Data{Positive: ds.Response.Positive}
	for g := range ds.Matrix.Genes() {
		data.Genes = append(data.Genes, ds.Matrix.Row(g))
	}
	var sets [][]int
	for _, s := range ds.Sets {
		sets = append(sets, s.Genes)
	}
	return data, sets, o
}

func train(tb testing.TB, data Data, sets [][]int, o Options) *Trainer {
	tb.Helper()
	task, err := NewTask(data, sets, o)
	if err != nil {
		tb.Fatal(err)
	}
	trainer, err := task.Train(nil)
	if err != nil {
		tb.Fatal(err)
	}
	return trainer
}

func certified(tb testing.TB, p *Path, mu, tol float64) *Fit {
	tb.Helper()
	fit, err := p.Fit(tb.Context(), mu, tol)
	if err != nil {
		tb.Fatal(err)
	}
	if !fit.Converged || !(fit.Gap <= tol*fit.Objective) {
		tb.Fatalf("mu %g: gap %g at objective %g after %d iterations", mu, fit.Gap, fit.Objective, fit.Iterations)
	}
	return fit
}

func TestReferenceOptima(t *testing.T) {
	// The references are rounded to nine decimals, and have gaps below 1e-8, or 3e-8 for the other outcomes.
	const rounding = 5e-10
	for _, c := range optima(t) {
		t.Run(c.Name, func(t *testing.T) {
			data, sets, o := loadCase(t, c)
			theirGap := map[bool]float64{true: 1e-8, false: 3e-8}[c.Outcome == ""]
			for _, tol := range []float64{1e-2, 1e-6} {
				path := train(t, data, sets, o).Pathways()
				for k, mu := range c.Mu {
					fit := certified(t, path, mu, tol)
					if excess := fit.Objective - c.Objective[k]; excess > fit.Gap+rounding || excess < -theirGap-rounding {
						t.Errorf("tol %g, mu %g: %g above the optimum, with a gap of %g", tol, mu, excess, fit.Gap)
					} else if tol == 1e-6 && excess > 2e-6 {
						t.Errorf("mu %g: %g above the optimum", mu, excess)
					}
				}
			}
		})
	}
}

// BenchmarkPath times each path, from the raw values to the last fit.
func BenchmarkPath(b *testing.B) {
	for _, c := range optima(b) {
		if len(c.Mu) < 15 {
			continue
		}
		data, sets, o := loadCase(b, c)
		run := func(name string, open func(*Trainer) (*Path, []float64)) {
			b.Run(name, func(b *testing.B) {
				iterations := 0
				for b.Loop() {
					path, grid := open(train(b, data, sets, o))
					for _, mu := range grid {
						iterations += certified(b, path, mu, 1e-6).Iterations
					}
				}
				b.ReportMetric(float64(iterations)/float64(b.N), "iterations/op")
			})
		}
		run(c.Name, func(t *Trainer) (*Path, []float64) { return t.Pathways(), c.Mu })
		if o.Penalty == Latent {
			run(c.Name+"-lasso", func(t *Trainer) (*Path, []float64) {
				path := t.Lasso()
				return path, path.Grid(20)
			})
		}
	}
}
