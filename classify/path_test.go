package classify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

var bothPenalties = []Penalty{Latent, Overlap}

// randomData has correlated genes on unequal scales, of which the first five
// carry the class.
func randomData(rng *rand.Rand, samples, genes int) Data {
	d := Data{Positive: make([]bool, samples)}
	common := make([]float64, samples)
	for i := range samples {
		d.Positive[i], common[i] = i%3 == 0, rng.NormFloat64()
	}
	for g := range genes {
		row, loading, unit := make([]float64, samples), rng.Float64(), math.Exp(2*rng.NormFloat64())
		for i := range row {
			if row[i] = 3 + rng.NormFloat64() + loading*common[i]; g < 5 && d.Positive[i] {
				row[i]++
			}
			row[i] *= unit
		}
		d.Genes = append(d.Genes, row)
	}
	return d
}

func randomSets(rng *rand.Rand, sets, genes, largest int) [][]int {
	out := make([][]int, sets)
	for j := range out {
		out[j] = rng.Perm(genes)[:1+rng.IntN(largest)]
	}
	return out
}

type problemTest func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options)

var otherKinds = []Kind{KindMulticlass, KindContinuous, KindSurvival}

// withOutcome replaces the two classes by an outcome that goes with them. Times have ties.
func withOutcome(rng *rand.Rand, d Data, kind Kind) Data {
	classes, values, survival := Multiclass{Names: []string{"a", "b", "c"}}, Continuous{}, Survival{}
	for i, positive := range d.Positive {
		z := rng.NormFloat64()
		if positive {
			z += 2
		}
		classes.Class, values = append(classes.Class, i%3), append(values, 100+7*z)
		survival.Time, survival.Event = append(survival.Time, math.Floor(4*math.Exp(-z/2))), append(survival.Event, i%4 != 3)
	}
	d.Positive, d.Response = nil, map[Kind]Response{KindMulticlass: classes, KindContinuous: values, KindSurvival: survival}[kind]
	return d
}

// eachOutcome is eachProblem, and the same with a third of the seeds for every other outcome.
func eachOutcome(t *testing.T, seeds uint64, f problemTest) {
	eachProblem(t, seeds, f)
	for _, kind := range otherKinds {
		t.Run(string(kind), func(t *testing.T) {
			eachProblem(t, (seeds+2)/3, func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options) {
				o.ClassWeight = min(o.ClassWeight, Unweighted)
				f(t, rng, withOutcome(rng, d, kind), sets, o)
			})
		})
	}
}

// eachProblem runs f on small random problems of two classes, under both penalties.
func eachProblem(t *testing.T, seeds uint64, f problemTest) {
	for _, penalty := range bothPenalties {
		for seed := range seeds {
			t.Run(fmt.Sprint(penalty, seed), func(t *testing.T) {
				rng := rand.New(rand.NewPCG(seed, 7))
				o := Options{Penalty: penalty, GroupWeights: []GroupWeights{Sqrt, Unit}[seed%2], ClassWeight: ClassWeight(seed % 3)}
				sets := randomSets(rng, 12, 24, 7)
				f(t, rng, randomData(rng, 20+rng.IntN(30), 24), append(sets, sets[0]), o)
			})
		}
	}
}

func weightsOf(fit *Fit, genes int) []float64 {
	w := make([]float64, genes)
	for _, term := range fit.Genes {
		w[term.Index] = term.Weight
	}
	return w
}

func expectSameFit(t *testing.T, a, b *Fit, genes int) {
	t.Helper()
	if math.Abs(a.Objective-b.Objective) > max(a.Gap, b.Gap) || !floats.EqualApprox(weightsOf(a, genes), weightsOf(b, genes), 1e-5) {
		t.Errorf("objectives %v and %v, with weights\n%v\n%v", a.Objective, b.Objective, a.Genes, b.Genes)
	}
}

func TestWeightsAreZeroAtMuMaxAndNotJustUnder(t *testing.T) {
	eachOutcome(t, 12, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		path := train(t, d, sets, o).Pathways()
		null := certified(t, path, path.MuMax(), 1e-9)
		under := certified(t, path, 0.999*path.MuMax(), 1e-10)
		again := certified(t, path, path.MuMax(), 1e-9)
		if len(null.Genes)+len(null.Pathways)+len(again.Genes) > 0 {
			t.Errorf("weights at mu_max: %v, and after a fit below it: %v", null.Genes, again.Genes)
		}
		if len(under.Pathways) == 0 || under.Objective >= null.Objective {
			t.Errorf("just under mu_max: %d pathways, objective %v against %v", len(under.Pathways), under.Objective, null.Objective)
		}
	})
}

// The optimum comes from another algorithm, so this also tests weak duality.
func TestGapBoundsTheDistanceFromANaiveOptimum(t *testing.T) {
	eachOutcome(t, 6, func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options) {
		if rng.IntN(2) == 0 {
			d.Covariates = randomData(rng, d.Outcome().Len(), 7).Genes[5:]
		}
		mu := (0.1 + 0.5*rng.Float64()) * train(t, d, sets, o).Pathways().MuMax()
		twin := newNaive(d, sets, o, mu)
		optimum := twin.minimise()
		for _, o.MaxIterations = range []int{1, 4, 20, 0} {
			fit, err := train(t, d, sets, o).Pathways().Fit(t.Context(), mu, 1e-7)
			if err != nil {
				t.Fatal(err)
			}
			if got := twin.objective(fit); math.Abs(got-fit.Objective) > 1e-12 {
				t.Errorf("limit %d: the fit states the objective %v, and has %v", o.MaxIterations, fit.Objective, got)
			}
			if fit.Objective-fit.Gap > optimum {
				t.Errorf("limit %d: dual value %v is above the primal value %v", o.MaxIterations, fit.Objective-fit.Gap, optimum)
			}
			wronglyConverged := fit.Converged && (o.MaxIterations == 1 || math.Abs(fit.Objective-optimum) > 1e-6)
			if wronglyConverged || !fit.Converged && o.MaxIterations == 0 {
				t.Errorf("limit %d: converged is %v at %v, and the optimum is %v", o.MaxIterations, fit.Converged, fit.Objective, optimum)
			}
		}
	})
}

func TestSingletonSetsGiveTheLasso(t *testing.T) {
	eachOutcome(t, 3, func(t *testing.T, _ *rand.Rand, d Data, _ [][]int, o Options) {
		var singletons [][]int
		for g := range d.Genes {
			singletons = append(singletons, []int{g})
		}
		trainer := train(t, d, singletons, o)
		mu := trainer.Pathways().MuMax() / 5
		fit := certified(t, trainer.Pathways(), mu, 1e-12)
		expectSameFit(t, fit, certified(t, trainer.Lasso(), mu, 1e-12), len(d.Genes))

		// The lasso's conditions: a gene's gradient is -μ w/‖w‖, or no longer than μ at zero.
		twin := newNaive(d, nil, o, mu)
		weights, gradient := twin.unpack(fit.Linear), twin.gradient(fit)
		for g := range d.Genes {
			w, slope := weights[g*twin.outputs:][:twin.outputs], gradient[g*twin.outputs:][:twin.outputs]
			norm := floats.Norm(w, 2)
			if floats.Norm(slope, 2) > mu*(1+1e-6) || norm > 0 && floats.Distance(slope, vec.Scaled(-mu/norm, w), 2) > 1e-6 {
				t.Errorf("gene %d: weight %g, gradient %g, mu %g", g, w, slope, mu)
			}
		}
	})
}

func TestRankingGoesByWeightAndThenByGradient(t *testing.T) {
	eachOutcome(t, 3, func(t *testing.T, _ *rand.Rand, d Data, _ [][]int, o Options) {
		path := train(t, d, [][]int{seq.Indices(len(d.Genes))}, o).Lasso()
		fit := certified(t, path, path.MuMax()/2, 1e-12)
		twin := newNaive(d, nil, o, fit.Mu)
		weights, gradient := twin.unpack(fit.Linear), twin.gradient(fit)
		// A gene in the fit has a gradient of μ, and none has more.
		claim := func(g int) float64 {
			return floats.Norm(weights[g*twin.outputs:][:twin.outputs], 2) + floats.Norm(gradient[g*twin.outputs:][:twin.outputs], 2)
		}
		want := slices.SortedFunc(slices.Values(seq.Indices(len(d.Genes))), func(g, h int) int { return cmp.Compare(claim(h), claim(g)) })
		if got := path.Ranking(); !slices.Equal(got, want) {
			t.Errorf("ranking %v, want %v", got, want)
		}
	})
}

func TestRefitIsRidgeOnTheSelectedGenes(t *testing.T) {
	eachOutcome(t, 3, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		trainer := train(t, d, sets, o)
		path := trainer.Pathways()
		selected := certified(t, path, path.MuMax()/2, 1e-6)
		const ridge = 1e-3
		refit := certified(t, trainer.Refit(selected), ridge, 1e-12)
		twin := newNaive(d, nil, o, 0)
		weights, gradient := twin.unpack(refit.Linear), twin.gradient(refit)
		if len(refit.Genes) != len(selected.Genes) {
			t.Fatalf("refitted %d genes of %d", len(refit.Genes), len(selected.Genes))
		}
		for k, term := range refit.Genes {
			for f := term.Index * twin.outputs; f < (term.Index+1)*twin.outputs; f++ {
				if term.Index != selected.Genes[k].Index || math.Abs(gradient[f]+ridge*weights[f]) > 1e-7 {
					t.Errorf("gene %d: weight %g, gradient %g", term.Index, weights[f], gradient[f])
				}
			}
		}
		empty := certified(t, path, path.MuMax(), 1e-6)
		expectSameFit(t, empty, certified(t, trainer.Refit(empty), ridge, 1e-6), len(d.Genes))
	})
}

func TestPenaltiesAgreeOnDisjointSets(t *testing.T) {
	for seed := range uint64(5) {
		rng := rand.New(rand.NewPCG(seed, 1))
		d, sets := randomData(rng, 40, 30), slices.Collect(slices.Chunk(rng.Perm(30), 4))
		latent, overlap := train(t, d, sets, Options{}).Pathways(), train(t, d, sets, Options{Penalty: Overlap}).Pathways()
		if math.Abs(latent.MuMax()/overlap.MuMax()-1) > 1e-8 {
			t.Errorf("mu_max is %v and %v", latent.MuMax(), overlap.MuMax())
		}
		for _, mu := range latent.Grid(20)[1:] {
			expectSameFit(t, certified(t, latent, mu, 1e-12), certified(t, overlap, mu, 1e-12), 30)
		}
	}
}

func TestOrderOfGenesSamplesAndSetsDoesNotMatter(t *testing.T) {
	eachProblem(t, 4, func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options) {
		newGene, newSample := rng.Perm(len(d.Genes)), rng.Perm(len(d.Positive))
		shuffled := Data{Genes: make([][]float64, len(d.Genes)), Positive: moved(d.Positive, newSample)}
		for g, row := range d.Genes {
			shuffled.Genes[newGene[g]] = moved(row, newSample)
		}
		shuffledSets := moved(sets, rng.Perm(len(sets)))
		for j, set := range shuffledSets {
			shuffledSets[j] = nil
			for _, g := range set {
				shuffledSets[j] = append(shuffledSets[j], newGene[g])
			}
		}
		path := train(t, d, sets, o).Pathways()
		want := certified(t, path, path.MuMax()/5, 1e-12)
		for k := range want.Genes {
			want.Genes[k].Index = newGene[want.Genes[k].Index]
		}
		expectSameFit(t, want, certified(t, train(t, shuffled, shuffledSets, o).Pathways(), want.Mu, 1e-12), len(d.Genes))
	})
}

func moved[T any](v []T, to []int) []T {
	out := make([]T, len(v))
	for i, x := range v {
		out[to[i]] = x
	}
	return out
}

func TestOtherSamplesChangeNothing(t *testing.T) {
	eachProblem(t, 2, func(t *testing.T, rng *rand.Rand, d Data, sets [][]int, o Options) {
		clear(d.Genes[sets[0][0]]) // constant, until the held-out sample changes
		d.Genes[sets[1][0]][5] = math.NaN()
		d.Covariates = randomData(rng, len(d.Positive), 6).Genes[5:]
		fit := func() *Fit {
			task, err := NewTask(d, sets, o)
			if err != nil {
				t.Fatal(err)
			}
			trainer, err := task.Train(seq.Indices(len(d.Positive))[1:])
			if err != nil {
				t.Fatal(err)
			}
			path := trainer.Pathways()
			return certified(t, path, path.MuMax()/4, 1e-6)
		}
		want := fit()
		for g, row := range slices.Concat(d.Genes, d.Covariates) {
			row[0] = []float64{1e9, math.NaN(), -3}[g%3]
		}
		d.Positive[0] = !d.Positive[0]
		if got := fit(); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestMissingValueCountsAsTheMeanAndOffsetsDoNotMatter(t *testing.T) {
	eachProblem(t, 1, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		for _, row := range d.Genes {
			row[0] = floats.Sum(row[1:]) / float64(len(row)-1)
		}
		path := train(t, d, sets, o).Pathways()
		want := certified(t, path, path.MuMax()/4, 1e-12)
		for _, row := range d.Genes {
			floats.AddConst(1e6*row[0], row)
			row[0] = math.NaN()
		}
		got := certified(t, train(t, d, sets, o).Pathways(), want.Mu, 1e-12)
		if !floats.EqualApprox(got.Scores(d, []int{0}), []float64{want.Intercept}, 1e-6) || math.Abs(got.Objective-want.Objective) > 1e-8 {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestReadingInPlaceGivesTheSameFit(t *testing.T) {
	eachOutcome(t, 2, func(t *testing.T, _ *rand.Rand, d Data, sets [][]int, o Options) {
		path, cramped := train(t, d, sets, o).Pathways(), train(t, d, sets, o)
		cramped.design.GatherLimit = 0
		mu := path.MuMax() / 5
		expectSameFit(t, certified(t, path, mu, 1e-12), certified(t, cramped.Pathways(), mu, 1e-12), len(d.Genes))
	})
}

// These have more genes than samples, so the classes are separable.
func TestHardProblemsAreCertified(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	nested := make([][]int, 40)
	for j := range nested {
		nested[j] = seq.Indices(2 * (j + 1))
	}
	copies := randomData(rng, 30, 200)
	for g := range copies.Genes {
		copies.Genes[g] = copies.Genes[g%20]
	}
	rare := randomData(rng, 30, 200)
	rare.Covariates = [][]float64{make([]float64, 30), make([]float64, 30), make([]float64, 30)}
	rare.Covariates[0][0], rare.Covariates[1][0] = 1, 2 // a level seen in one sample, its copy and a constant
	for name, c := range map[string]struct {
		data Data
		sets [][]int
	}{
		"random overlap": {randomData(rng, 40, 200), randomSets(rng, 100, 200, 30)},
		"nested sets":    {randomData(rng, 30, 80), nested},
		"copied genes":   {copies, randomSets(rng, 40, 200, 15)},
		"two samples":    {randomData(rng, 2, 50), randomSets(rng, 10, 50, 10)},
		"rare level":     {rare, randomSets(rng, 40, 200, 15)},
	} {
		for _, penalty := range bothPenalties {
			t.Run(fmt.Sprint(name, " ", penalty), func(t *testing.T) {
				path := train(t, c.data, c.sets, Options{Penalty: penalty}).Pathways()
				for _, share := range []float64{0.999, 0.9, 0.5, 1e-2, 1e-5, 0.7} {
					certified(t, path, share*path.MuMax(), 1e-6)
				}
				for _, kind := range otherKinds {
					if len(c.data.Positive) > 2 {
						t.Run(string(kind), func(t *testing.T) {
							path := train(t, withOutcome(rand.New(rand.NewPCG(1, 1)), c.data, kind), c.sets, Options{Penalty: penalty}).Pathways()
							for _, share := range []float64{0.999, 0.5, 1e-2, 0.7} {
								certified(t, path, share*path.MuMax(), 1e-6)
							}
						})
					}
				}
			})
		}
	}
}

func TestRefusals(t *testing.T) {
	d := randomData(rand.New(rand.NewPCG(1, 1)), 12, 6)
	sets := [][]int{{0, 1, 2}}
	task, _ := NewTask(d, sets, Options{})
	for _, samples := range [][]int{{1, 2}, {0, 1, 1}, {0, 12}} {
		if _, err := task.Train(samples); err == nil {
			t.Errorf("trained on %v", samples)
		}
	}
	if _, err := NewTask(d, [][]int{{6}}, Options{}); err == nil {
		t.Error("took a gene that does not exist")
	}
	if _, err := NewTask(d, sets, Options{ClassWeight: 1e20}); err == nil {
		t.Error("took a class weight that leaves the other class none")
	}
	path := train(t, d, sets, Options{}).Pathways()
	if _, err := path.Fit(t.Context(), 0, 1e-6); err == nil {
		t.Error("fitted at mu = 0")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := path.Fit(ctx, path.MuMax()/2, 1e-6); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled fit: %v", err)
	}
	d.Covariates = [][]float64{{1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0}}
	task, _ = NewTask(d, sets, Options{})
	if _, err := task.Train(nil); !errors.Is(err, ErrSeparated) {
		t.Errorf("the class as a covariate: %v", err)
	}
}
