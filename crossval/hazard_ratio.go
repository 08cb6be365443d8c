package crossval

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// HazardRatio fits Cox's model to one variable, and returns the hazard ratio for a rise of 1 in it, with
// Wald's interval. Tied events follow Efron's rule, as in R's coxph. It reports false if there is no finite
// estimate, as when x is constant or ranks all events perfectly.
func HazardRatio(s classify.Survival, x []float64) (Estimate, bool) {
	if len(x) < 2 || slices.Min(x) == slices.Max(x) {
		return Estimate{}, false
	}
	mean, sd := stat.MeanStdDev(x, nil)
	c := univariateCox{event: s.Event}
	for _, v := range x {
		c.z = append(c.z, (v-mean)/sd)
	}
	latestFirst := slices.SortedFunc(slices.Values(seq.Indices(len(x))), func(i, j int) int { return cmp.Compare(s.Time[j], s.Time[i]) })
	c.tied = seq.Partition(latestFirst, func(i int) float64 { return s.Time[i] })

	// The slope falls with β, so bisection finds its root. Beyond the bound, the slope is lost in rounding.
	const bound, negligible = 20, 1e-9
	slope := func(beta float64) float64 { first, _ := c.derivatives(beta); return first }
	low, high := -1.0*bound, 1.0*bound
	if !(slope(low) > negligible && slope(high) < -negligible) {
		return Estimate{}, false
	}
	for high-low > 1e-12 {
		if middle := (low + high) / 2; slope(middle) > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	_, information := c.derivatives(low)
	half := distuv.UnitNormal.Quantile(0.975) / math.Sqrt(information)
	e := Estimate{math.Exp(low / sd), math.Exp((low - half) / sd), math.Exp((low + half) / sd)}
	return e, e.Lower > 0 && e.Upper <= math.MaxFloat64
}

// univariateCox has a standardised variable z, and the samples of each time, from the last to the first.
type univariateCox struct {
	z     []float64
	event []bool
	tied  [][]int
}

// derivatives returns the slope of the log partial likelihood, Σ_events (z - E z), and the information,
// Σ_events Var z. The moments are over the risk set, with the weights exp βz. For the k-th of d tied
// events, counted from 0, each of those d has only 1 - k/d of its weight.
func (c univariateCox) derivatives(beta float64) (slope, information float64) {
	var atRisk [3]float64 // Σ weight · (1, z, z²), in units of exp(top)
	top := math.Inf(-1)
	for _, samples := range c.tied {
		before := top
		for _, i := range samples {
			top = max(top, beta*c.z[i])
		}
		for power := range atRisk {
			atRisk[power] *= math.Exp(before - top)
		}
		var dying [3]float64
		var d float64
		for _, i := range samples {
			z, w, event := c.z[i], math.Exp(beta*c.z[i]-top), indicator(c.event[i])
			for power, term := range [3]float64{w, w * z, w * z * z} {
				atRisk[power], dying[power] = atRisk[power]+term, dying[power]+event*term
			}
			slope, d = slope+event*z, d+event
		}
		for k := 0.0; k < d; k++ {
			moment := func(power int) float64 { return (atRisk[power] - k/d*dying[power]) / (atRisk[0] - k/d*dying[0]) }
			slope, information = slope-moment(1), information+moment(2)-square(moment(1))
		}
	}
	return slope, information
}
