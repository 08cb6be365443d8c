package crossval

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/groups"
)

func expectNear(t *testing.T, name string, got, want, tol float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tol) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

// The scores are the log-odds of 3/4, 1/2 and 1/4.
var (
	workedScores   = []float64{math.Log(3), math.Log(3), 0, math.Log(3), 0, -math.Log(3), -math.Log(3)}
	workedPositive = []bool{true, true, true, false, false, false, false}
)

func TestMetricsOfAWorkedCase(t *testing.T) {
	m := Evaluate(workedScores, workedPositive, 0)
	// The positives beat 3.5, 3.5 and 2.5 of the four negatives.
	expectNear(t, "AUC", m.AUC.Value, 9.5/12, 1e-15)
	// A score of exactly 0 is called negative.
	expectNear(t, "sensitivity", m.Sensitivity.Value, 2.0/3, 1e-15)
	expectNear(t, "specificity", m.Specificity.Value, 3.0/4, 1e-15)
	expectNear(t, "error", m.Error.Value, 2.0/7, 1e-15)
	expectNear(t, "balanced error", m.BalancedError.Value, (1.0/3+1.0/4)/2, 1e-15)
	expectNear(t, "log-loss", m.LogLoss.Value, -(4*math.Log(0.75)+2*math.Log(0.5)+math.Log(0.25))/7, 1e-15)
	expectNear(t, "Brier", m.Brier.Value, (4.0/16+2.0/4+9.0/16)/7, 1e-15)

	// A shift of -log 3 makes the probabilities 1/2, 1/4 and 1/10, and changes no call.
	shifted := Evaluate(workedScores, workedPositive, -math.Log(3))
	expectNear(t, "shifted Brier", shifted.Brier.Value, (3.0/4+9.0/16+1.0/16+2.0/100)/7, 1e-15)
	expectNear(t, "shifted error", shifted.Error.Value, 2.0/7, 1e-15)
}

func TestIntervalsOfAWorkedCase(t *testing.T) {
	expect := func(name string, e Estimate, p, quantile, trials float64) {
		t.Helper()
		// The roots of (x - p)² = quantile² x (1 - x) / trials.
		a, b := 1+quantile*quantile/trials, -2*p-quantile*quantile/trials
		root := math.Sqrt(b*b - 4*a*p*p)
		expectNear(t, name+"'s lower end", e.Lower, (-b-root)/(2*a), 1e-6)
		expectNear(t, name+"'s upper end", e.Upper, (-b+root)/(2*a), 1e-6)
	}
	m := Evaluate(workedScores, workedPositive, 0)

	// The sample variance of a mean of four is p(1-p)/3. Student's point for 6 degrees of freedom is from a table.
	expect("specificity", m.Specificity, 0.75, 2.446912, 3)

	// In 24ths, the AUC is 19. The positives' shares are 21, 21 and 15, and the negatives'
	// 8, 20, 24 and 24. DeLong's variance adds those of the two means.
	a, b := (4+4+16)/2.0/3/(24*24), (121+1+25+25)/3.0/4/(24*24)
	welch := distuv.StudentsT{Sigma: 1, Nu: (a + b) * (a + b) / (a*a/2 + b*b/3)}
	expect("AUC", m.AUC, 19.0/24, welch.Quantile(0.975), 19.0*5/(24*24)/(a+b))

	// With no signal the variance of an AUC of 3 against 4 is 8/144, that of 4.5 tosses of a coin.
	perfect := Evaluate([]float64{1, 1, 1, -1, -1, -1, -1}, workedPositive, 0)
	expect("a perfect AUC", perfect.AUC, 1, 1.96, 4.5)
	expect("a perfect sensitivity", perfect.Sensitivity, 1, 1.96, 3)
}

// metricsOf takes the scores of all samples in each of some repeats.
func metricsOf(positive []bool, clusters []string, inflation float64, repeats ...[]float64) Metrics {
	j := newTwoClasses(positive)
	s := newSampling(j, len(positive), clusters, inflation)
	var folds []*UnitResult
	for _, scores := range repeats {
		folds = append(folds, &UnitResult{Test: s.everyone(), Scores: map[Method][]float64{Pathways: scores}, Prior: 0.5, Prevalence: 0.5})
	}
	return j.figures(s, folds, Pathways).metrics()
}

func TestNoResultHasABetterIntervalThanAPerfectOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		positives, negatives := 3+rng.IntN(8), 3+rng.IntN(30)
		positive := slices.Concat(slices.Repeat([]bool{true}, positives), make([]bool, negatives))
		var names []string
		if groups := rng.IntN(12); groups >= 3 {
			for i := range positive {
				names = append(names, fmt.Sprint(i%groups))
			}
		}
		metrics := func(repeats int, noise float64) Metrics {
			batches := make([][]float64, repeats)
			for r := range batches {
				for _, class := range positive {
					batches[r] = append(batches[r], indicator(class)-0.5+noise*rng.NormFloat64())
				}
			}
			return metricsOf(positive, names, crossInflation, batches...)
		}
		best, m := metrics(1, 0), metrics(1+rng.IntN(10), rng.Float64())
		if m.AUC.Lower > best.AUC.Lower+1e-12 || m.Sensitivity.Lower > best.Sensitivity.Lower+1e-12 ||
			m.Error.Upper < best.Error.Upper-1e-12 || m.BalancedError.Upper < best.BalancedError.Upper-1e-12 {
			t.Fatalf("%d against %d in the groups %v: %+v, but a perfect result has %+v", positives, negatives, names, m, best)
		}
	}
}

func TestLargeBatchesCanBeatChanceAndFewPairsCannot(t *testing.T) {
	perfect := func(groups, each int) float64 {
		var all []float64
		var positive []bool
		var names []string
		for i := range groups * each {
			positive, names = append(positive, i%2 == 0), append(names, fmt.Sprint(i/each))
			all = append(all, indicator(positive[i]))
		}
		return metricsOf(positive, names, crossInflation, all).AUC.Lower
	}
	if batches, pairs := perfect(4, 40), perfect(5, 2); batches < 0.8 || pairs > 0.5 {
		t.Errorf("a perfect AUC has the lower end %v in 4 batches of 40, and %v in 5 pairs", batches, pairs)
	}
}

func TestRepeatsAndReplicatesDoNotNarrowIntervals(t *testing.T) {
	once := metricsOf(workedPositive, nil, 1, workedScores)
	repeated := metricsOf(workedPositive, nil, 1, workedScores, workedScores, workedScores)
	replicated := metricsOf(slices.Repeat(workedPositive, 2), namesOf(14, func(i int) int { return i % 7 }), 1, slices.Repeat(workedScores, 2))
	for _, m := range []Metrics{repeated, replicated} {
		expectNear(t, "AUC's lower end", m.AUC.Lower, once.AUC.Lower, 1e-12)
		expectNear(t, "log-loss's upper end", m.LogLoss.Upper, once.LogLoss.Upper, 1e-12)
	}
}

func TestAUCIsTheMeanOverFolds(t *testing.T) {
	folds := []*UnitResult{
		{Unit: Unit{Observed, 0, 1, 1}, Test: []int{0, 1}, Positive: []bool{true, false}, Scores: map[Method][]float64{Pathways: {9, 8}}},
		{Unit: Unit{Observed, 0, 1, 2}, Test: []int{2, 3, 4}, Positive: []bool{true, false, false}, Scores: map[Method][]float64{Pathways: {1, 1, 2}}},
	}
	j := scorerOf(responseOf(folds))
	expectNear(t, "AUC", j.headline(newSampling(j, 5, nil, 1), folds, Pathways).value, (1+0.25)/2, 1e-15)
}

func TestNeighboursThatTakeTurns(t *testing.T) {
	c := groups.Build([][]int{{0, 1, 2}, {0, 1, 2, 3}, {2, 3, 4, 5}, {0, 1, 2}}, slices.Repeat([]bool{true}, 6), groups.Limits{})
	r := &Result{Final: &UnitResult{Model: &FinalModel{Penalised: &classify.Fit{}}}}
	for _, selected := range [][][]int{{{0, 3}}, {{1}}, {{0, 3}, {2}}, nil} {
		r.Folds = append(r.Folds, Fold{Outcome: &UnitResult{Selected: selected}})
	}
	want := []PathwayStability{
		{Group: 0, Frequency: 0.5, FamilyFrequency: 0.75, Neighbours: []int{1}},
		{Group: 1, Frequency: 0.25, FamilyFrequency: 0.75, Neighbours: []int{0}},
		{Group: 2, Frequency: 0.25, FamilyFrequency: 0.25, Neighbours: []int{}},
	}
	if got := r.Pathways(c); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// Newcombe (1998) works out 81 of 263.
func TestProportion(t *testing.T) {
	e := Proportion(81.0/263, 263)
	expectNear(t, "lower end", e.Lower, 0.2553, 5e-5)
	expectNear(t, "upper end", e.Upper, 0.3662, 5e-5)
}
