package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Histogram sets an observed value against draws from a null hypothesis. The axis runs
// from -1 to 1 at most, and always shows Chance.
type Histogram struct {
	Heading
	Label     string // of the values
	Draws     []float64
	DrawsName string
	Observed  Mark
	Chance    float64
}

// SVG draws the histogram.
func (h Histogram) SVG() []byte {
	const bins, height = 30, 170
	draws := slices.DeleteFunc(slices.Clone(h.Draws), math.IsNaN)
	low, high := tenthsAround(append(draws, h.Observed.At, h.Chance))
	step, counts := (high-low)/bins, make([]float64, bins)
	for _, v := range draws {
		counts[min(int((inScore(v)-low)/step), bins-1)]++
	}
	p := newPlot()
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		for k, n := range counts {
			if n > 0 {
				fill(c, paleGrey, box(x(low+float64(k)*step)+0.4, y(0), x(low+float64(k+1)*step)-0.4, y(n)))
			}
		}
	}))
	if finite(h.Observed.At) {
		p.Add(vertical(inScore(h.Observed.At), lineStyles[0]))
	}
	Axis{h.Label, Linear}.apply(&p.X, innerWidth-2*axisHeight, []float64{low, high})
	Axis{"Draws", Count}.apply(&p.Y, height-axisHeight, counts)
	return h.render([]key{swatch(h.DrawsName, paleGrey), {h.Observed.Name, lineSample(lineStyles[0])}}, p, height)
}
