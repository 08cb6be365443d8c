package figure

import (
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Waterfall is a bar for each value, from the highest to the lowest. A line shows the bars
// that an even sample of the background would give.
type Waterfall struct {
	Heading
	Label              string // of the values
	Values, Background []float64
	// UpName and DownName are those of the bars above and below 0.
	UpName, DownName, BackgroundName string
	// Highest and Lowest are notes for the two ends.
	Highest, Lowest string
}

// SVG draws the bars.
func (f Waterfall) SVG() []byte {
	const height = 150
	axis := Axis{f.Label, Linear}
	descending := func(values []float64) []float64 {
		values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !finite(axis.place(v)) })
		slices.Sort(values)
		slices.Reverse(values)
		return values
	}
	values, background := descending(f.Values), descending(f.Background)
	expected := &plotter.Line{LineStyle: draw.LineStyle{Color: ink, Width: 1.2}}
	shown := append([]float64{0}, values...)
	for k := 0; k < len(values) && len(background) > 0; k++ {
		v := background[(2*k+1)*len(background)/(2*len(values))]
		expected.XYs, shown = append(expected.XYs, plotter.XY{X: float64(k) + 0.5, Y: v}), append(shown, v)
	}
	p := newPlot()
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) { drawBars(c, x, y, values) }), expected)
	p.HideX()
	p.X.Min, p.X.Max = 0, float64(max(len(values), 1))
	// The notes stand in room that no bar reaches.
	low, high := axis.span(shown)
	room := (high - low) / 7
	axis.apply(&p.Y, height, []float64{low - room, high + room})
	p.Add(painter(func(c draw.Canvas, _, _ func(float64) vg.Length) {
		small.write(c, vg.Point{X: c.Min.X, Y: c.Max.Y - small.size}, vermilion, small.fit(f.Highest, c.Size().X))
		small.writeBefore(c, vg.Point{X: c.Max.X, Y: c.Min.Y + 2}, blue, small.fit(f.Lowest, c.Size().X))
	}))
	return f.render([]key{swatch(f.UpName, vermilion), swatch(f.DownName, blue), {f.BackgroundName, lineSample(expected.LineStyle)}}, p, height)
}

func drawBars(c draw.Canvas, x, y func(float64) vg.Length, values []float64) {
	var up, down vg.Path
	var gap vg.Length
	if x(1)-x(0) > 4 {
		gap = 1
	}
	for k, v := range values {
		if bar := box(x(float64(k)), y(0), x(float64(k+1))-gap, y(v)); v > 0 {
			up = append(up, bar...)
		} else {
			down = append(down, bar...)
		}
	}
	fill(c, vermilion, up)
	fill(c, blue, down)
}
