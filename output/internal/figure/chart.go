package figure

import (
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const chartHeight vg.Length = 250

// Chart is lines over two axes.
type Chart struct {
	Heading
	X, Y Axis
	// Earlier series are drawn over later ones.
	Series []Series
	// Diagonal, if not empty, draws the line y = x from 0 to 1 under that name.
	Diagonal string
	// Mark, if it has a name, is a vertical line.
	Mark Mark
}

// Series is one line. The first [Styles] of a chart that have names each get a
// style and a place in the legend; the others are grey.
type Series struct {
	Name   string
	Points []Point
	// Bars draws a dot and a range at each point.
	Bars bool
}

// Point is a place on a line. Low and High bound Y in a series with bars.
type Point struct{ X, Y, Low, High float64 }

// Mark is a named value on the horizontal axis.
type Mark struct {
	Name string
	At   float64
}

// Styles is the number of lines that a chart can tell apart.
const Styles = len(lineStyles)

// The dashes keep the lines apart on a page without colour.
var lineStyles = [...]draw.LineStyle{
	{Color: blue, Width: 2.2},
	{Color: orange, Width: 1.8, Dashes: []vg.Length{6, 2}},
	{Color: green, Width: 1.8, Dashes: []vg.Length{2, 2}},
	{Color: purple, Width: 1.8, Dashes: []vg.Length{7, 2, 2, 2}},
	{Color: vermilion, Width: 1.2},
	{Color: ink, Width: 1.2, Dashes: []vg.Length{1, 2}},
}

var (
	unnamedLine   = draw.LineStyle{Color: paleGrey, Width: 0.8}
	referenceLine = draw.LineStyle{Color: grey, Width: 0.8, Dashes: []vg.Length{4, 3}}
)

// SVG draws the chart.
func (ch Chart) SVG() []byte {
	p := newPlot()
	var keys []key
	var xs, ys []float64
	styles := make([]draw.LineStyle, len(ch.Series))
	for k, s := range ch.Series {
		styles[k] = unnamedLine
		if s.Name != "" && len(keys) < Styles {
			styles[k] = lineStyles[len(keys)]
			keys = append(keys, key{s.Name, lineSample(styles[k])})
		}
	}
	if ch.Diagonal != "" {
		p.Add(&plotter.Line{XYs: plotter.XYs{{X: 0, Y: 0}, {X: 1, Y: 1}}, LineStyle: referenceLine})
		keys = append(keys, key{ch.Diagonal, lineSample(referenceLine)})
	}
	if at := ch.X.place(ch.Mark.At); ch.Mark.Name != "" && finite(at) {
		p.Add(vertical(at, referenceLine))
		keys, xs = append(keys, key{ch.Mark.Name, lineSample(referenceLine)}), append(xs, at)
	}
	for k, s := range slices.Backward(ch.Series) {
		points := ch.placed(s)
		line := &plotter.Line{LineStyle: styles[k]}
		for _, at := range points {
			line.XYs = append(line.XYs, plotter.XY{X: at.X, Y: at.Y})
			xs, ys = append(xs, at.X), append(ys, at.Y, at.Low, at.High)
		}
		p.Add(line)
		if s.Bars {
			p.Add(bars(points, styles[k]))
		}
	}
	ch.X.apply(&p.X, innerWidth-2*axisHeight, xs)
	ch.Y.apply(&p.Y, chartHeight-axisHeight, ys)
	return ch.render(keys, p, chartHeight)
}

// placed returns those points of s that have a place on the axes, at that place.
func (ch Chart) placed(s Series) []Point {
	var points []Point
	for _, p := range s.Points {
		p = Point{ch.X.place(p.X), ch.Y.place(p.Y), ch.Y.place(p.Low), ch.Y.place(p.High)}
		if !s.Bars || !finite(p.Low, p.High) {
			p.Low, p.High = p.Y, p.Y
		}
		if finite(p.X, p.Y) {
			points = append(points, p)
		}
	}
	return points
}

func vertical(at float64, style draw.LineStyle) painter {
	return func(c draw.Canvas, x, _ func(float64) vg.Length) {
		c.StrokeLine2(style, x(at), c.Min.Y, x(at), c.Max.Y)
	}
}

func bars(points []Point, style draw.LineStyle) painter {
	return func(c draw.Canvas, x, y func(float64) vg.Length) {
		for _, p := range points {
			c.StrokeLine2(draw.LineStyle{Color: style.Color, Width: 0.8}, x(p.X), y(p.Low), x(p.X), y(p.High))
			c.DrawGlyphNoClip(dot(style.Color), vg.Point{X: x(p.X), Y: y(p.Y)})
		}
	}
}
