package crossval

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/ladmpsap/pathway/classify"
)

// Curve is the Kaplan-Meier estimate for one risk group.
type Curve struct {
	// Group counts from 0, which has the lowest risk.
	Group   int
	Samples []int
	// Steps has one for each distinct time, in order.
	Steps []Step
}

// Step is a time at which samples had their event, or were censored.
type Step struct {
	Time float64
	// AtRisk counts the samples that reached this time.
	AtRisk, Events, Censored int
	// Survival is the chance of no event up to and including this time. Its interval is Greenwood's,
	// on the scale of log(-log).
	Survival Estimate
}

// AtRisk counts the group's samples that reached the given time.
func (c Curve) AtRisk(time float64) int {
	if k := sort.Search(len(c.Steps), func(k int) bool { return c.Steps[k].Time >= time }); k < len(c.Steps) {
		return c.Steps[k].AtRisk
	}
	return 0
}

// KaplanMeier divides the samples into groups of equal size by their risk, which is one model's
// scores or a [Result.HeldOut], and returns the curve of each. Equal risks stay together, so groups
// can differ in size, and one that is empty is left out.
func KaplanMeier(s classify.Survival, risk []float64, groups int) []Curve {
	curves := make([]Curve, max(groups, 1))
	for i, q := range quantiles(risk) {
		g := int(q * float64(len(curves)))
		curves[g].Samples = append(curves[g].Samples, i)
	}
	for g := range curves {
		curves[g].Group, curves[g].Steps = g, steps(s, curves[g].Samples)
	}
	return slices.DeleteFunc(curves, func(c Curve) bool { return c.Samples == nil })
}

func steps(s classify.Survival, samples []int) (steps []Step) {
	order := slices.SortedFunc(slices.Values(samples), func(i, j int) int { return cmp.Compare(s.Time[i], s.Time[j]) })
	for k, i := range order {
		if k == 0 || s.Time[i] > s.Time[order[k-1]] {
			steps = append(steps, Step{Time: s.Time[i], AtRisk: len(order) - k})
		}
		if last := &steps[len(steps)-1]; s.Event[i] {
			last.Events++
		} else {
			last.Censored++
		}
	}
	alive, variance := 1.0, 0.0 // of log alive
	for k, step := range steps {
		n, d := float64(step.AtRisk), float64(step.Events)
		alive, variance = alive*(1-d/n), variance+d/(n*(n-d))
		power := 1.0
		if alive > 0 && alive < 1 {
			power = math.Exp(normalQuantile * math.Sqrt(variance) / -math.Log(alive))
		}
		steps[k].Survival = Estimate{alive, math.Pow(alive, power), math.Pow(alive, 1/power)}
	}
	return steps
}
