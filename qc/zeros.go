package qc

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"

	"github.com/ladmpsap/pathway/internal/text"
)

// checkZeros finds zeros that lie orders of magnitude below every other value. Counts run all
// the way down to 1; intensities with 0 for "not quantified" do not.
func (c *checker) checkZeros() {
	const (
		gap       = 500 // times 1, or its logarithm
		mostLog   = 50  // values above this are not logarithms
		manyZeros = 0.005
	)
	var others []float64
	hasZero, zeros := make([]bool, len(c.IDs)), 0
	for g := 0; g < len(c.Rows); g += 1 + len(c.Rows)*len(c.IDs)/200_000 {
		for _, i := range c.sound {
			if v := c.Rows[g][i]; v == 0 {
				hasZero[i], zeros = true, zeros+1
			} else if !math.IsNaN(v) {
				others = append(others, c.asRead(v, i))
			}
		}
	}
	share := float64(zeros) / float64(zeros+len(others))
	if len(others) == 0 || share < manyZeros {
		return
	}
	lowest := quantile(others, 0.002)
	if logged := slices.Max(others) < mostLog; lowest >= gap || logged && lowest >= math.Log2(gap) {
		c.caution(Zeros, seq.Filter(c.sound, func(i int) bool { return hasZero[i] }), "",
			"About %s of the values are 0, and the others start near %s. Such zeros usually mean \"not measured\", and as measurements they swamp the rest. "+
				"If so, give --zeros missing.", text.Percent(share), number(lowest))
	}
}
