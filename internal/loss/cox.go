package loss

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

// cox keeps its samples from the last time to the first, so that a risk set is all the places
// up to the last of its time.
type cox struct {
	order    []int     // the sample at each place
	deaths   []float64 // the events at a time, at the last of its places
	events   []event
	happened []float64 // 1 for a sample with an event
	share    float64   // 1/n

	visited, trial hazards
	at             Point
	wrong, weights []float64 // q and 1/n, for each event
	means          []float64 // scratch
}

type event struct {
	sample int
	end    int // the last place of its risk set
}

// hazards are sums of exp(u) along the places. Each is in units of exp(top) at its own place, so
// that no risk set underflows, however far apart the scores are.
type hazards struct {
	top     []float64 // the highest score so far
	rescale []float64 // from the unit of the place before
	own     []float64 // exp(u)
	atRisk  []float64 // Σ own, so far
	hazard  []float64 // Σ deaths / atRisk, from here on: Breslow's cumulative hazard
}

// Cox returns minus the partial log-likelihood over n, with Breslow's rule for ties:
//
//	Σ_events (log Σ_{t_k ≥ t_i} exp u_k - u_i) / n.
func Cox(time []float64, happened []bool) Function {
	n := len(time)
	l := &cox{order: latestFirst(time), deaths: make([]float64, n), happened: make([]float64, n), share: 1 / float64(n), at: newPoint(n), means: make([]float64, n)}
	for place, end := n-1, n-1; place >= 0; place-- {
		i := l.order[place]
		if time[i] != time[l.order[end]] {
			end = place
		}
		if happened[i] {
			l.events, l.happened[i] = append(l.events, event{i, end}), 1
			l.deaths[end]++
		}
	}
	l.wrong, l.weights = make([]float64, len(l.events)), slices.Repeat([]float64{l.share}, len(l.events))
	l.at.Mass = float64(len(l.events)) * l.share
	for _, to := range []*hazards{&l.visited, &l.trial} {
		*to = hazards{vec.Make(n), vec.Make(n), vec.Make(n), vec.Make(n), vec.Make(n)}
	}
	return l
}

func latestFirst(time []float64) []int {
	order := seq.Indices(len(time))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(time[j], time[i]) })
	return order
}

// Form counts, for its bound, the risk sets that hold a sample. One that is in none has no
// curvature, but needs a step all the same.
func (l *cox) Form() Form {
	bounds, sets := make([]float64, len(l.order)), 0.0
	for place, i := range slices.Backward(l.order) {
		sets += l.deaths[place]
		bounds[i] = max(sets, 1) * l.share
	}
	return Form{Outputs: 1, Relative: true, Shares: evenShares(len(l.order)), Bounds: bounds, Stiffness: 4 * l.at.Mass}
}

func (l *cox) sum(u []float64, h hazards) {
	top := u[l.order[0]]
	for place, i := range l.order {
		h.rescale[place] = 1
		if u[i] > top {
			h.rescale[place], top = math.Exp(top-u[i]), u[i]
		}
		h.top[place], h.own[place] = top, u[i]-top
	}
	exponentiate(h.own)
	var atRisk, hazard float64
	for place, own := range h.own {
		atRisk = atRisk*h.rescale[place] + own
		h.atRisk[place] = atRisk
	}
	for place, deaths := range slices.Backward(l.deaths) {
		h.hazard[place] = hazard + deaths/h.atRisk[place]
		hazard = h.hazard[place] * h.rescale[place]
	}
}

func (l *cox) Gradient(dst, u []float64) { l.gradient(dst, u, l.trial) }

// gradient is a sample's expected events less its observed ones, over n.
func (l *cox) gradient(dst, u []float64, h hazards) {
	l.sum(u, h)
	for place, i := range l.order {
		dst[i] = (h.own[place]*h.hazard[place] - l.happened[i]) * l.share
	}
}

// Evaluate takes the expected events over n for the curvature: Σ diag p over the events, whose
// Hessians are diag p - p p'.
func (l *cox) Evaluate(u []float64) Point {
	h := l.visited
	l.gradient(l.at.Gradient, u, h)
	for place, i := range l.order {
		l.at.Curvature[i] = h.own[place] * h.hazard[place] * l.share
	}
	return l.at
}

// surprise is -log of the chance that the event fell on its own sample.
func (l *cox) surprise(u []float64, e event) float64 {
	return max(0, math.Log(l.visited.atRisk[e.end])+(l.visited.top[e.end]-u[e.sample]))
}

func (l *cox) Value(u []float64) float64 {
	var sum float64
	for _, e := range l.events {
		sum += l.surprise(u, e)
	}
	return sum * l.share
}

// Divergence scales each event's gradient on its own, which gives a bound.
func (l *cox) Divergence(u []float64, s float64) float64 {
	for k, e := range l.events {
		l.wrong[k] = -math.Expm1(-l.surprise(u, e))
	}
	return divergence(l.weights, l.wrong, s, func(k int) float64 { return math.Expm1(l.surprise(u, l.events[k])) })
}

// HessianProduct is Σ p_i (v_i - p'v) / n over the events.
func (l *cox) HessianProduct(dst, v []float64) {
	h := l.visited
	var sum, pull float64
	for place, i := range l.order {
		sum = sum*h.rescale[place] + h.own[place]*v[i]
		l.means[place] = sum / h.atRisk[place]
	}
	for place, i := range slices.Backward(l.order) {
		pull += l.deaths[place] * l.means[place] / h.atRisk[place]
		dst[i] = h.own[place] * (h.hazard[place]*v[i] - pull) * l.share
		pull *= h.rescale[place]
	}
}

func (l *cox) Step(u, movement []float64) float64 { return backtrack(l, u, movement) }

// LogRisks returns, for each sample, log Σ exp u_k over those at risk at its time.
func LogRisks(time, u []float64) []float64 {
	l := Cox(time, slices.Repeat([]bool{true}, len(time))).(*cox)
	l.sum(u, l.visited)
	risks := make([]float64, len(time))
	for _, e := range l.events {
		risks[e.sample] = math.Log(l.visited.atRisk[e.end]) + l.visited.top[e.end]
	}
	return risks
}
