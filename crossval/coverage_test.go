package crossval

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/simulate"
)

var noiseStudies = flag.Int("noise.studies", 5, "studies of pure noise to simulate in each design")

// noiseStudy has two sets of ten independent genes, and its positives first. With so few
// genes some separate the classes by luck, which is the hard case for an interval.
func noiseStudy(seed uint64, positives, negatives int) *simulate.Study {
	rng, genes := rand.New(rand.NewPCG(seed, 77)), seq.Indices(20)
	s := &simulate.Study{
		Positive: slices.Concat(slices.Repeat([]bool{true}, positives), make([]bool, negatives)),
		Sets:     [][]int{genes[:10], genes[10:]},
	}
	for range genes {
		row := make([]float64, len(s.Positive))
		for i := range row {
			row[i] = rng.NormFloat64()
		}
		s.Values = append(s.Values, row)
	}
	return s
}

// pathwaysAlone computes the outer folds without their baselines.
func pathwaysAlone(t *testing.T, p *Plan) (folds []*UnitResult) {
	t.Helper()
	for _, u := range p.options.Units()[1:] {
		l, err := p.newLearner(u, newWorkerPool(1))
		if err == nil {
			err = l.pathways(t.Context())
		}
		if err != nil {
			t.Fatal(err)
		}
		folds = append(folds, l.result)
	}
	return folds
}

// The interval should lie above 0.5 in 2.5% of studies. The bound adds two standard errors,
// which makes it 3.5% with -noise.studies 1000.
func TestNoiseRarelyBeatsChance(t *testing.T) {
	n := float64(*noiseStudies)
	for _, sizes := range [][2]int{{5, 60}, {10, 100}, {6, 6}, {30, 30}} {
		t.Run(fmt.Sprintf("%dv%d", sizes[0], sizes[1]), func(t *testing.T) {
			t.Parallel()
			beats := map[int]float64{}
			for seed := range uint64(*noiseStudies) {
				s := noiseStudy(seed, sizes[0], sizes[1])
				p := planOf(t, s, Design{}, Options{Seed: seed, Repeats: 10})
				folds, sampled := pathwaysAlone(t, p), newSampling(p.scorer, len(s.Positive), nil, crossInflation)
				for _, repeats := range []int{1, 10} { // more repeats only add folds
					auc := p.scorer.figures(sampled, folds[:repeats*p.options.Folds], Pathways).Of(AUC)
					beats[repeats] += indicator(auc.Lower > 0.5)
				}
			}
			t.Logf("of %v studies, %v beat chance with 1 repeat and %v with 10", n, beats[1], beats[10])
			if max(beats[1], beats[10]) > math.Ceil(0.025*n+2*math.Sqrt(0.025*0.975*n)) {
				t.Fail()
			}
		})
	}
}

// A sparse model often selects nothing from noise, which hides an interval that is too narrow. This
// rule never abstains: it scores a sample by the difference of the training samples' class means.
// Without crossInflation it beats chance in about 6% of studies.
func TestLinearRuleOnNoiseRarelyBeatsChance(t *testing.T) {
	const studies, samples, folds = 1000, 60, 5
	var beats float64
	for seed := range uint64(studies) {
		s := noiseStudy(seed, samples/2, samples/2)
		results := []*UnitResult{{Unit: Unit{Kind: Final}}}
		for fold := range folds {
			part := holdOut(seq.Indices(samples), seq.Filter(seq.Indices(samples), func(i int) bool { return i%folds == fold }))
			scores := make([]float64, len(part.test))
			for _, row := range s.Values {
				for _, i := range part.train {
					floats.AddScaled(scores, (indicator(s.Positive[i])-0.5)*row[i], seq.Select(row, part.test))
				}
			}
			results = append(results, &UnitResult{
				Unit: Unit{Observed, 0, 1, fold + 1}, Test: part.test, Truth: classify.Binary(s.Positive).Outcome().Select(part.test),
				Scores: map[Method][]float64{Pathways: scores}, Prior: 0.5, Prevalence: 0.5,
			})
		}
		r, err := Summarise(Design{}, Options{Folds: folds, Repeats: 1}, results)
		if err != nil {
			t.Fatal(err)
		}
		beats += indicator(r.BeatsChance(Pathways))
	}
	if t.Logf("%v of %d studies beat chance", beats, studies); beats > 0.025*studies+2*math.Sqrt(0.025*0.975*studies) {
		t.Fail()
	}
}

// The scores are normal in each class, so the true AUC is Φ(shift / √2).
func TestIntervalOfNewSamplesCovers(t *testing.T) {
	const studies = 1000
	for _, sizes := range [][2]int{{5, 100}, {6, 6}, {30, 30}} {
		for _, auc := range []float64{0.5, 0.7, 0.85, 0.95} {
			rng, shift := rand.New(rand.NewPCG(1, 2)), math.Sqrt2*distuv.UnitNormal.Quantile(auc)
			positive, covered := noiseStudy(0, sizes[0], sizes[1]).Positive, 0.0
			scores := make([]float64, len(positive))
			for range studies {
				for i := range scores {
					scores[i] = rng.NormFloat64() + shift*indicator(positive[i])
				}
				e := Evaluate(scores, positive, 0).AUC
				covered += indicator(e.Lower <= auc && auc <= e.Upper) / studies
			}
			if t.Logf("%d against %d, AUC %v: coverage %.3f", sizes[0], sizes[1], auc, covered); covered < 0.93 {
				t.Fail()
			}
		}
	}
}
