package crossval

import (
	"flag"
	"math"
	"testing"

	"github.com/ladmpsap/pathway/internal/simulate"
)

var (
	nullStudies = flag.Int("null.studies", 40, "studies to simulate with no signal")
	nullSamples = flag.Int("null.samples", 30, "samples in each")
	nullRepeats = flag.Int("null.repeats", 1, "repeats of the cross-validation in each")
	nullDraws   = flag.Int("null.permutations", 4, "permutations in each")
)

// With no signal the AUC centres on 0.5, its interval covers that, and p-values are
// uniform. The bounds are three standard errors, so they tighten with -null.studies.
func TestStudiesWithNoSignal(t *testing.T) {
	n := float64(*nullStudies)
	var auc, covered, ridgeCovered float64
	atMost := make([]float64, *nullDraws+1) // studies with p ≤ (k+1)/(draws+1)
	for seed := range uint64(*nullStudies) {
		s := simulate.New(simulate.Options{Samples: *nullSamples, Genes: 120, Sets: 8, Seed: seed})
		r := resultOf(t, planOf(t, s, Design{}, Options{Seed: seed, Repeats: *nullRepeats, Permutations: *nullDraws}), 2)
		covers := func(e Estimate) float64 { return indicator(e.Lower <= 0.5 && 0.5 <= e.Upper) }
		auc += r.Method(Pathways).AUC.Value / n
		covered += covers(r.Method(Pathways).AUC) / n
		ridgeCovered += covers(r.Method(Ridge).AUC) / n
		for k := range atMost {
			atMost[k] += indicator(r.Permutation.P <= float64(k+1)/float64(len(atMost))) / n
		}
	}
	t.Logf("mean AUC %.3f; coverage %.3f (ridge %.3f); distribution of p %.3f", auc, covered, ridgeCovered, atMost)
	margin := func(p float64) float64 { return 3 * math.Sqrt(p*(1-p)/n) }
	expectNear(t, "mean AUC", auc, 0.5, 3*0.15/math.Sqrt(n))
	if covered < 0.95-margin(0.95) {
		t.Errorf("the interval covers 0.5 in a share %.3f of studies", covered)
	}
	for k, share := range atMost {
		level := float64(k+1) / float64(len(atMost))
		// Studies that select nothing tie at 0.5, which can only raise p.
		if share > level+margin(level)+1e-9 || level <= 0.25 && share < level-margin(level) {
			t.Errorf("p is at most %.2f in a share %.3f of studies", level, share)
		}
	}
}
