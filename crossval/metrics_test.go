package crossval

import (
	"math"
	"reflect"
	"slices"
	"testing"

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
	const t6 = 2.446912 // Student's 97.5% point, from a table
	wilson := func(p, n float64) (lower, upper float64) {
		// The roots of (x - p)² = t² x (1 - x) / n.
		a, b := 1+t6*t6/n, -2*p-t6*t6/n
		root := math.Sqrt(b*b - 4*a*p*p)
		return (-b - root) / (2 * a), (-b + root) / (2 * a)
	}
	m := Evaluate(workedScores, workedPositive, 0)

	// The sample variance of a mean of seven is p(1-p)/6.
	lower, upper := wilson(2.0/7, 6)
	expectNear(t, "error's lower end", m.Error.Lower, lower, 1e-6)
	expectNear(t, "error's upper end", m.Error.Upper, upper, 1e-6)

	// In 24ths, the AUC is 19. The positives' shares are 21, 21 and 15, and the
	// negatives' 8, 20, 24 and 24.
	variance := ((4+4+16)/9.0 + (121+1+25+25)/16.0) / (24 * 24) * 7 / 6
	lower, upper = wilson(19.0/24, 19.0*5/(24*24)/variance)
	expectNear(t, "AUC's lower end", m.AUC.Lower, lower, 1e-6)
	expectNear(t, "AUC's upper end", m.AUC.Upper, upper, 1e-6)

	perfect := Evaluate([]float64{1, 1, 1, -1, -1, -1, -1}, workedPositive, 0)
	lower, _ = wilson(1, 3*4/2.25)
	expectNear(t, "a perfect AUC's lower end", perfect.AUC.Lower, lower, 1e-6)
}

func TestRepeatsAndReplicatesDoNotNarrowIntervals(t *testing.T) {
	var batch, copies []prediction
	var names []string
	for i, score := range workedScores {
		batch = append(batch, prediction{i, workedPositive[i], score, score})
		copies = append(copies, prediction{i + 7, workedPositive[i], score, score})
		names = append(names, string(rune('a'+i)))
	}
	once := newSampling(workedPositive, nil, 1).metrics([][]prediction{batch})
	repeated := newSampling(workedPositive, nil, 1).metrics([][]prediction{batch, batch, batch})
	replicated := newSampling(slices.Repeat(workedPositive, 2), slices.Repeat(names, 2), 1).metrics([][]prediction{slices.Concat(batch, copies)})
	for _, m := range []Metrics{repeated, replicated} {
		expectNear(t, "AUC's lower end", m.AUC.Lower, once.AUC.Lower, 1e-12)
		expectNear(t, "log-loss's upper end", m.LogLoss.Upper, once.LogLoss.Upper, 1e-12)
	}
}

func TestAUCIsTheMeanOverFolds(t *testing.T) {
	folds := []*Outcome{
		{Unit: Unit{Observed, 0, 1, 1}, Test: []int{0, 1}, Positive: []bool{true, false}, Scores: map[Method][]float64{Pathways: {9, 8}}},
		{Unit: Unit{Observed, 0, 1, 2}, Test: []int{2, 3, 4}, Positive: []bool{true, false, false}, Scores: map[Method][]float64{Pathways: {1, 1, 2}}},
	}
	expectNear(t, "AUC", newSampling(classes(folds), nil, 1).auc(batches(folds, Pathways)).value, (1+0.25)/2, 1e-15)
}

func TestNeighboursThatTakeTurns(t *testing.T) {
	c := groups.Build([][]int{{0, 1, 2}, {0, 1, 2, 3}, {2, 3, 4, 5}, {0, 1, 2}}, slices.Repeat([]bool{true}, 6), groups.Limits{})
	r := &Result{Final: &Outcome{Model: &FinalModel{Penalised: &classify.Fit{}}}}
	for _, selected := range [][][]int{{{0, 3}}, {{1}}, {{0, 3}, {2}}, nil} {
		r.Folds = append(r.Folds, Fold{Outcome: &Outcome{Selected: selected}})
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
