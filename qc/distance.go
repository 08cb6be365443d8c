package qc

import (
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/vec"
)

// distances gives each sound sample's root mean square distance from the nearest median: that
// of all samples, or of a class. So neither a distinct class nor a wrong label makes an outlier.
func (c *checker) distances() []float64 {
	x, centres := c.residuals, [][]float64{make([]float64, c.residuals.Cols)}
	for _, class := range c.classesOf(c.sound) {
		if len(class) >= leastSize && len(class) < len(c.sound) {
			centres = append(centres, columnMedians(x, class))
		}
	}
	distances, difference := slices.Repeat([]float64{math.Inf(1)}, x.Rows), make([]float64, x.Cols)
	for _, i := range c.sound {
		for _, centre := range centres {
			floats.SubTo(difference, x.Row(i), centre)
			distances[i] = min(distances[i], vec.Norm(difference)/math.Sqrt(float64(x.Cols)))
		}
	}
	return distances
}

// columnMedians takes no more rows than a steady median needs.
func columnMedians(x gemm.Matrix, rows []int) []float64 {
	spaced := evenly(rows, 200)
	medians, values := make([]float64, x.Cols), make([]float64, len(spaced))
	for g := range medians {
		for k, i := range spaced {
			values[k] = x.At(i, g)
		}
		medians[g] = quantile(values, 0.5)
	}
	return medians
}

func (c *checker) checkDistance(distances []float64, disordered []int) {
	// Tumours scatter more than normal tissue, so a sample must be far by both measures.
	overall, own := newDeparture(logs(distances), [][]int{c.sound}, c.chance()), newDeparture(logs(distances), c.peers(), c.chance())
	times := func(i int) float64 { return math.Exp(min(overall.by[i], own.by[i])) }
	far := seq.Filter(c.sound, func(i int) bool {
		// Less distance will do for a sample that is unlike the others in a second way.
		return times(i) >= distant && own.above(i, 0) || times(i) >= extreme*math.Exp(c.chance()) ||
			times(i) >= math.Sqrt(distant) && (slices.Contains(disordered, i) || c.unrelated(i))
	})
	// Many far samples are another kind of sample, and with a median of 0 all that differ are far.
	if len(far) > 2 && 4*len(far) > len(c.sound) || median(seq.Select(distances, c.sound)) == 0 {
		far = nil
	}
	c.setAside(Outlier, far, "outlying samples", "{It lies|They lie} far from all the others",
		"Check what {it is|they are}; if {it is|they are} faulty, leave {it|them} out with %s.", func(i int) string {
			return fmt.Sprintf("is %s times as far from the centre as a typical sample", number(math.Exp(overall.by[i])))
		})
}

// unrelated reports whether a sample hardly follows the genes' levels, though the others do.
func (c *checker) unrelated(i int) bool {
	likeness := func(i int) float64 {
		return stat.Correlation(c.profile, floats.AddTo(make([]float64, len(c.profile)), c.profile, c.residuals.Row(i)), nil)
	}
	if likeness(i) > 0.3 {
		return false
	}
	var usual []float64
	for _, j := range evenly(c.sound, 21) {
		usual = append(usual, likeness(j))
	}
	return median(usual) > 0.6+4*c.chance()
}
