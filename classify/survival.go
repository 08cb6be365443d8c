package classify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// Survival is each sample's time to an event, or to the end of its follow-up. A score is the log
// of a relative hazard, and has no intercept. The loss is Cox's, with Breslow's rule for ties:
//
//	Σ_events (log Σ_{t_k ≥ t_i} exp u_k - u_i) / n.
type Survival struct {
	Time []float64 `json:"time"`
	// Event is false for a sample that was censored.
	Event []bool `json:"event"`
}

// Kind returns [KindSurvival].
func (s Survival) Kind() Kind { return KindSurvival }

// Outcome returns the response as plain data.
func (s Survival) Outcome() outcome.Outcome {
	return outcome.Outcome{Kind: outcome.Survival, Time: s.Time, Event: s.Event}
}

// Len returns the number of samples.
func (s Survival) Len() int { return len(s.Time) }

// Outputs returns 1.
func (s Survival) Outputs() int { return 1 }

// Select returns the response of the given samples.
func (s Survival) Select(samples []int) Response {
	return Survival{seq.Select(s.Time, samples), seq.Select(s.Event, samples)}
}

func (s Survival) check(weight ClassWeight) error {
	if len(s.Event) != len(s.Time) {
		return fmt.Errorf("classify: %d events for %d times", len(s.Event), len(s.Time))
	}
	if i := slices.IndexFunc(s.Time, func(t float64) bool { return !(t >= 0 && t <= maxValue) }); i >= 0 {
		return &ResponseError{fmt.Sprintf("a sample's time is %g", s.Time[i]), "give times of 0 or more"}
	}
	if !slices.Contains(s.Event, true) {
		return &ResponseError{"no sample has an event", "check which value stands for the event"}
	}
	return checkNoPositives(weight)
}

func (s Survival) objective(ClassWeight) (objective, error) {
	first := math.Inf(1)
	for i, t := range s.Time {
		if s.Event[i] {
			first = min(first, t)
		}
	}
	for i, t := range s.Time {
		if t > first || t == first && !s.Event[i] {
			return objective{loss.Cox(s.Time, s.Event), 0, 1}, nil
		}
	}
	return objective{}, &ResponseError{"no training sample outlives an event", "add samples with events, or with longer follow-up"}
}

// Baseline is Breslow's estimate of the cumulative hazard at a score of 0.
type Baseline struct {
	// Times are those of the training samples' events, in order. LogHazards holds the log of the
	// cumulative hazard from each of them on.
	Times      []float64 `json:"times"`
	LogHazards []float64 `json:"log_hazards"`
	// FollowUp is the longest time of any training sample.
	FollowUp float64 `json:"follow_up"`
}

// Survival returns the chance that a sample with the given score has no event up to and including
// the given time. It is NaN beyond the follow-up, of which the training samples say nothing.
func (b *Baseline) Survival(score, time float64) float64 {
	if !(time <= b.FollowUp) {
		return math.NaN()
	}
	passed := sort.Search(len(b.Times), func(k int) bool { return b.Times[k] > time })
	if passed == 0 {
		return 1
	}
	return math.Exp(-math.Exp(b.LogHazards[passed-1] + score))
}

func (s Survival) describe(m *Model, _ ClassWeight, scores []float64) {
	events := slices.DeleteFunc(seq.Indices(s.Len()), func(i int) bool { return !s.Event[i] })
	slices.SortStableFunc(events, func(i, j int) int { return cmp.Compare(s.Time[i], s.Time[j]) })
	b, risks, sum := &Baseline{FollowUp: slices.Max(s.Time)}, loss.LogRisks(s.Time, scores), math.Inf(-1)
	for k, i := range events {
		sum = floats.LogSumExp([]float64{sum, -risks[i]})
		if k+1 == len(events) || s.Time[events[k+1]] > s.Time[i] {
			b.Times, b.LogHazards = append(b.Times, s.Time[i]), append(b.LogHazards, sum)
		}
	}
	m.Baseline = b
}

func checkSurvivalModel(m *Model) error {
	b := m.Baseline
	if b == nil || len(b.Times) == 0 || len(b.Times) != len(b.LogHazards) {
		return errors.New("it needs a baseline, with a hazard for each time")
	}
	if !slices.IsSorted(b.Times) || !slices.IsSorted(b.LogHazards) || b.FollowUp < slices.Max(b.Times) {
		return errors.New("its baseline's times and hazards must rise, and end within the follow-up")
	}
	return nil
}
