// Package figure draws the report's charts as SVG, with gonum/plot.
//
// All figures but the dot matrix have one width, which is legible on a phone and fits twice
// across a page. A figure's bytes are both a valid file and safe to put inside HTML: they hold no
// id, style, script or reference. Drawing cannot fail: values that are not finite
// are left out, and text that is too long is shortened.
package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	width      vg.Length = 400
	margin     vg.Length = 6
	innerWidth           = width - 2*margin
	lineHeight vg.Length = 17
	// axisHeight is about what a horizontal axis takes, with its labels.
	axisHeight vg.Length = 42
)

// The hues are Okabe and Ito's, which stay apart under the common kinds of colour blindness.
var (
	blue      = rgb(0x0072b2)
	orange    = rgb(0xe69f00)
	green     = rgb(0x009e73)
	purple    = rgb(0xcc79a7)
	vermilion = rgb(0xd55e00)
	paleBlue  = rgb(0xa9d5f0)

	ink       = rgb(0x1c2430)
	grey      = rgb(0x6b7480)
	paleGrey  = rgb(0xc3c9d1)
	faintGrey = rgb(0xe9ecf0)
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// Heading stands above a figure, so that it explains itself away from the report.
type Heading struct {
	Title string
	// Caution, if not empty, is a line of warning.
	Caution string
}

// render draws the heading, the legend and then a plot of the given height.
func (h Heading) render(keys []key, p *plot.Plot, plotHeight vg.Length) []byte {
	return h.renderAbove(keys, p, plotHeight, 0)
}

// renderAbove leaves room at the foot, for the plot's painters to write in.
func (h Heading) renderAbove(keys []key, p *plot.Plot, plotHeight, foot vg.Length) []byte {
	return h.frame(keys, vg.Point{X: innerWidth, Y: plotHeight + foot}, func(c draw.Canvas) { p.Draw(draw.Crop(c, 0, 0, foot, 0)) })
}

// frame draws the heading and the legend above a body of the given size.
func (h Heading) frame(keys []key, size vg.Point, body func(draw.Canvas)) []byte {
	legend := flow(keys, size.X)
	height := 2*margin + lineHeight*vg.Length(1+len(legend)) + 1.5*margin + size.Y
	if h.Caution != "" {
		height += lineHeight
	}
	svg := newCanvas(h.Title, size.X+2*margin, height)
	c := draw.NewCanvas(svg, size.X+2*margin, height)
	at := vg.Point{X: margin, Y: height - margin - bold.size}
	bold.write(c, at, ink, bold.fit(h.Title, size.X))
	if h.Caution != "" {
		at.Y -= lineHeight
		bold.write(c, at, vermilion, bold.fit(h.Caution, size.X))
	}
	for _, line := range legend {
		at.Y -= lineHeight
		drawKeys(c, at, line)
	}
	body(draw.Crop(c, margin, -margin, margin, margin+size.Y-height))
	return svg.finish()
}

// painter draws with x and y, which turn data into places on c.
type painter func(c draw.Canvas, x, y func(float64) vg.Length)

// Plot implements [plot.Plotter].
func (paint painter) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	paint(c, x, y)
}

func box(x0, y0, x1, y1 vg.Length) vg.Path {
	return vg.Rectangle{Min: vg.Point{X: x0, Y: y0}, Max: vg.Point{X: x1, Y: y1}}.Path()
}

func fill(c draw.Canvas, with color.Color, path vg.Path) {
	c.SetColor(with)
	c.Fill(path)
}

func dot(of color.Color) draw.GlyphStyle {
	return draw.GlyphStyle{Color: of, Radius: 3.5, Shape: draw.CircleGlyph{}}
}

func finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}
