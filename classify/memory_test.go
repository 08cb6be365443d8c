package classify

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/seq"
)

// gauge measures the live heap at every hundredth look at the context, which is in the midst of a fit.
type gauge struct {
	context.Context
	looks       int
	start, most int64
}

func newGauge(ctx context.Context) *gauge {
	runtime.GC() // with the next, this empties the solver's pool
	return &gauge{Context: ctx, start: liveBytes()}
}

func liveBytes() int64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

func (g *gauge) Err() error {
	if g.looks++; g.looks%100 == 1 {
		g.most = max(g.most, liveBytes()-g.start)
	}
	return nil
}

// A trainer copies the rows that have missing values or lie far from zero.
func TestTrainerBytesCountsCopiedRows(t *testing.T) {
	d := Data{Positive: make([]bool, 2000)}
	d.Positive[0] = true
	far, incomplete := make([]float64, 2000), make([]float64, 2000)
	floats.Span(far, 1e6, 1e6+1)
	incomplete[0] = math.NaN()
	for range 1500 {
		d.Genes = append(d.Genes, far, far, incomplete)
	}
	before := liveBytes()
	trainer := train(t, d, nil, Options{})
	if held, bound := liveBytes()-before, trainer.task.TrainerBytes(0); held > bound {
		t.Errorf("holds %d bytes, above the bound of %d", held, bound)
	}
	runtime.KeepAlive(trainer)
}

// Each gene lies in 100 sets. The overlap penalty takes nearly all of them into its working set.
func TestTrainerBytesBoundsAFitOnDenseSets(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	binary, sets := randomData(rng, 30, 200), randomSets(rng, 800, 200, 50)
	for _, d := range []Data{binary, withOutcome(rng, binary, KindMulticlass)} {
		for _, penalty := range bothPenalties {
			g := newGauge(t.Context())
			trainer := subset(t, train(t, d, sets, Options{Penalty: penalty, MaxIterations: 150}), seq.Indices(27))
			path := trainer.Pathways()
			var fits []*Fit
			for _, share := range []float64{0.3, 0.1} {
				fit, err := path.Fit(g, share*path.MuMax(), 1e-6)
				if err != nil {
					t.Fatal(err)
				}
				fits = append(fits, fit)
			}
			bound := trainer.task.TrainerBytes(0)
			if t.Logf("%s, %s: %d of %d", d.Outcome().Kind(), penalty, g.most, bound); g.most > bound {
				t.Error("it holds more than the bound")
			}
			runtime.KeepAlive(fits)
		}
	}
}
