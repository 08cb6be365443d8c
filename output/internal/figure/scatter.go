package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ladmpsap/pathway/internal/seq"
)

// Scatter is spots of a few kinds over two axes.
type Scatter struct {
	Heading
	X, Y Axis
	// Kinds are named in the legend.
	Kinds []string
	// ByLean says that the kinds are those of [Lean], and have their colours.
	ByLean bool
	Spots  []Spot
	// Diagonal, if not empty, gives both axes one range, and draws the line y = x under that name.
	Diagonal string
}

// Spot is one point. Its label is written where there is room, the earlier spots' first, and the ringed ones' before all.
type Spot struct {
	X, Y   float64
	Kind   int
	Label  string
	Ringed bool
}

// Five hues and four shapes tell twenty kinds apart.
var (
	spotHues   = []color.Color{vermilion, blue, green, orange, purple}
	spotShapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, diamond{}}
)

type diamond struct{}

// DrawGlyph implements [draw.GlyphDrawer].
func (diamond) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := 1.2 * style.Radius
	c.FillPolygon(style.Color, []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X, Y: at.Y + r}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y - r}})
}

func (s Scatter) glyph(kind int, radius vg.Length) draw.GlyphStyle {
	if s.ByLean {
		return draw.GlyphStyle{Color: [...]color.Color{Neither: paleGrey, Up: vermilion, Down: blue}[kind], Radius: radius, Shape: spotShapes[0]}
	}
	if len(s.Kinds) == 1 {
		return draw.GlyphStyle{Color: blue, Radius: radius, Shape: spotShapes[0]}
	}
	return draw.GlyphStyle{Color: spotHues[kind%len(spotHues)], Radius: radius, Shape: spotShapes[kind%len(spotShapes)]}
}

// SVG draws the spots.
func (s Scatter) SVG() []byte {
	p := newPlot()
	var keys []key
	for k, name := range s.Kinds {
		keys = append(keys, key{name, func(c draw.Canvas, at vg.Point) {
			c.DrawGlyphNoClip(s.glyph(k, 4), vg.Point{X: at.X + sampleWidth - 4, Y: at.Y})
		}})
	}
	var spots []Spot
	var xs, ys []float64
	for _, spot := range s.Spots {
		if spot.X, spot.Y = s.X.place(spot.X), s.Y.place(spot.Y); finite(spot.X, spot.Y) {
			spots, xs, ys = append(spots, spot), append(xs, spot.X), append(ys, spot.Y)
		}
	}
	if s.Diagonal != "" {
		xs = append(xs, ys...)
		low, high := s.X.span(xs)
		p.Add(&plotter.Line{XYs: plotter.XYs{{X: low, Y: low}, {X: high, Y: high}}, LineStyle: referenceLine})
		keys, ys = append(keys, key{s.Diagonal, lineSample(referenceLine)}), xs
	}
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		s.drawSpots(c, spots, x, y)
		drawLabels(c, spots, x, y)
	}))
	s.X.apply(&p.X, innerWidth-2*axisHeight, s.X.padded(xs))
	s.Y.apply(&p.Y, chartHeight-axisHeight, s.Y.padded(ys))
	return s.render(keys, p, chartHeight)
}

// padded returns the ends of a range in which no spot touches the edge.
func (a Axis) padded(places []float64) []float64 {
	low, high := a.span(places)
	return []float64{low - (high-low)/30, high + (high-low)/30}
}

// drawSpots keeps the file small: among many, it leaves out a spot that another would mostly hide.
func (s Scatter) drawSpots(c draw.Canvas, spots []Spot, x, y func(float64) vg.Length) {
	const many, cell = 400, 5
	radius, taken := vg.Length(3.2), map[[2]int]bool{}
	if len(spots) > many/2 {
		radius = 2.2
	}
	for _, spot := range spots {
		at := vg.Point{X: x(spot.X), Y: y(spot.Y)}
		if place := [2]int{int(at.X / cell), int(at.Y / cell)}; len(spots) <= many || !taken[place] || spot.Label != "" {
			taken[place] = true
			c.DrawGlyphNoClip(s.glyph(spot.Kind, radius), at)
		}
	}
}

// drawLabels tries each side of a spot, for a place that covers no other label and no labelled spot.
func drawLabels(c draw.Canvas, spots []Spot, x, y func(float64) vg.Length) {
	const ring, mostRinged, mostNamed = 6, 200, 32
	spots = slices.Concat(seq.Filter(spots, func(s Spot) bool { return s.Ringed }), seq.Filter(spots, func(s Spot) bool { return !s.Ringed && s.Label != "" }))
	spots = spots[:min(len(spots), mostRinged)]
	var taken []vg.Rectangle
	for k, spot := range spots {
		at := vg.Point{X: x(spot.X), Y: y(spot.Y)}
		if spot.Ringed {
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: ink, Radius: ring, Shape: draw.RingGlyph{}}, at)
		}
		if k < mostNamed {
			taken = append(taken, vg.Rectangle{Min: at.Sub(vg.Point{X: 3, Y: 3}), Max: at.Add(vg.Point{X: 3, Y: 3})})
		}
	}
	for _, spot := range spots[:min(len(spots), mostNamed)] {
		label := tiny.fit(spot.Label, c.Size().X/3)
		size := vg.Point{X: tiny.width(label), Y: tiny.size}
		for _, offset := range []vg.Point{{X: ring + 1, Y: -size.Y / 3}, {X: -ring - 1 - size.X, Y: -size.Y / 3}, {X: -size.X / 2, Y: ring}, {X: -size.X / 2, Y: -ring - size.Y}} {
			corner := vg.Point{X: x(spot.X), Y: y(spot.Y)}.Add(offset)
			room := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			overlaps := func(r vg.Rectangle) bool {
				return r.Min.X < room.Max.X && room.Min.X < r.Max.X && r.Min.Y < room.Max.Y && room.Min.Y < r.Max.Y
			}
			if c.Contains(room.Min) && c.Contains(room.Max) && !slices.ContainsFunc(taken, overlaps) {
				tiny.write(c, corner, ink, label)
				taken = append(taken, room)
				break
			}
		}
	}
}
