package classify

import (
	"testing"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/reference"
	"github.com/ladmpsap/pathway/internal/sharedtest"
)

func optima(tb testing.TB) []reference.Case {
	tb.Helper()
	cases, err := reference.Optima(sharedtest.Path(tb, "."))
	if err != nil {
		tb.Fatal(err)
	}
	return cases
}

func loadCase(tb testing.TB, c reference.Case) (Data, [][]int, Options) {
	tb.Helper()
	ds, err := ingest.Load(tb.Context(), ingest.Options{
		Expression: c.Expression, Labels: c.Labels, GeneSets: []string{c.GeneSets}, Positive: c.Positive,
		Transform: ingest.TransformNone, Match: ingest.MatchExact,
	})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(ds.Matrix.Release)
	data := Data{Positive: ds.Positive}
	for g := range ds.Matrix.Genes() {
		data.Genes = append(data.Genes, ds.Matrix.Row(g))
	}
	var sets [][]int
	for _, s := range ds.Sets {
		sets = append(sets, s.Genes)
	}
	return data, sets, Options{
		Penalty: Penalty(c.Penalty), GroupWeights: GroupWeights(c.GroupWeights),
		ClassWeight: map[string]ClassWeight{"balanced": Balanced, "none": Unweighted, "3": 3}[c.ClassWeight],
		Limits:      groups.Limits{Min: c.MinSize, Max: reference.MaxSize},
	}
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
	// The references are rounded to nine decimals, and have gaps below 1e-8.
	const rounding, theirGap = 5e-10, 1e-8
	for _, c := range optima(t) {
		t.Run(c.Name, func(t *testing.T) {
			data, sets, o := loadCase(t, c)
			for _, tol := range []float64{1e-2, 1e-6} {
				path := train(t, data, sets, o).Pathways()
				for k, mu := range c.Mu {
					fit := certified(t, path, mu, tol)
					if excess := fit.Objective - c.Objective[k]; excess > fit.Gap+rounding || excess < -theirGap-rounding {
						t.Errorf("tol %g, mu %g: %g above the optimum, with a gap of %g", tol, mu, excess, fit.Gap)
					}
				}
			}
		})
	}
}

// BenchmarkPath times each 20-point path, from the raw values to the last fit.
func BenchmarkPath(b *testing.B) {
	for _, c := range optima(b) {
		if len(c.Mu) < 20 {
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
