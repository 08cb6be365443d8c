package qc

import (
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"

	"gonum.org/v1/gonum/stat"
)

// checkScale finds samples with another spread or level. Noise widens a sample too, but spoils
// the order of its genes and does not stretch their levels; it returns those samples without a caution.
func (c *checker) checkScale(residual float64) (disordered []int) {
	everyone, least := [][]int{c.sound}, 2*c.chance()*residual
	spread := newDeparture(logs(c.spreads), everyone, c.chance()/2)
	// A shift of a whole class is a matter for checkLevel.
	shift, inClass := newDeparture(c.shifts, everyone, least), newDeparture(c.shifts, c.peers(), least)
	stretched := func(i int) bool {
		return spread.apart(i, math.Log(otherSpread)) || math.Abs(spread.by[i]) >= math.Log(extreme)
	}
	apart := seq.Filter(c.sound, func(i int) bool {
		return stretched(i) || shift.apart(i, otherLevel*residual) && inClass.apart(i, otherLevel*residual)
	})
	rest := without(c.sound, apart)
	if len(apart) == 0 || len(rest) == 0 {
		return nil
	}
	order := ranks(c.profile)
	disorder := func(i int) float64 { return 1 - stat.Correlation(order, ranks(c.valuesOf(i)), nil) }
	var usual []float64
	for _, i := range evenly(rest, 21) {
		usual = append(usual, disorder(i))
	}
	disordered = seq.Filter(apart, func(i int) bool {
		_, slope := stat.LinearRegression(c.profile, c.residuals.Row(i), nil, false)
		return disorder(i) > 2*median(usual)+c.chance() || spread.by[i] > 0 && stretched(i) && math.Abs(slope) < (otherSpread-1)/2
	})
	typical := rest[max(slices.Index(seq.Select(c.spreads, rest), median(seq.Select(c.spreads, rest))), 0)]
	c.setAside(Scale, without(apart, disordered), "samples on another scale", "{It is|They are} on another scale than the rest, as if logged or normalised otherwise",
		"Put all samples on one scale, or leave {it|them} out with %s.", func(i int) string {
			if !stretched(i) {
				return fmt.Sprintf("is shifted by %+.2g on the log scale, in a typical gene", shift.by[i])
			}
			return fmt.Sprintf("has values %s, where a typical sample has them %s", c.span(i), c.span(typical))
		})
	return disordered
}

// ranks puts missing values first.
func ranks(values []float64) []float64 {
	sorted, rank := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for k, v := range values {
		at, _ := slices.BinarySearch(sorted, v)
		rank[k] = float64(at)
	}
	return rank
}

// span gives the range of a sample's values as they were in the file.
func (c *checker) span(i int) string {
	values := c.valuesOf(i)
	return fmt.Sprintf("from %s to %s", number(c.asRead(quantile(slices.Clone(values), 0), i)), number(c.asRead(quantile(values, 1), i)))
}

func (c *checker) asRead(value float64, sample int) float64 {
	if c.AsRead == nil {
		return value
	}
	return c.AsRead(value, sample)
}
