package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lean says which way something points, and so gives it a colour.
type Lean int

// The leans.
const (
	Neither Lean = iota
	Up
	Down
)

var leanColours = [...]color.Color{Neither: grey, Up: vermilion, Down: blue}

// Dots is a dot for each row, with an area that grows with the row's size.
type Dots struct {
	Heading
	Label string // of the values
	// Leans names each colour, and HollowName the dots that are not filled.
	Leans      [len(leanColours)]string
	HollowName string
	Rows       []Dot
}

// Dot is one row.
type Dot struct {
	Name, Note string
	Value      float64
	Size       int
	Lean       Lean
	Hollow     bool
}

// SVG draws the dots.
func (f Dots) SVG() []byte {
	p, axis := newRows(len(f.Rows)), Axis{f.Label, Linear}
	shown, largest, hollow := []float64{0}, 1, ""
	var names [len(leanColours)]string
	for _, row := range f.Rows {
		shown, largest, names[row.Lean] = append(shown, 1.05*axis.place(row.Value)), max(largest, row.Size), f.Leans[row.Lean]
		if row.Hollow {
			hollow = f.HollowName
		}
	}
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		for k, row := range f.Rows {
			if finite(axis.place(row.Value)) {
				row.draw(c, x, y(-float64(k)), 2.5+4*vg.Length(math.Sqrt(float64(max(row.Size, 0))/float64(largest))))
			}
		}
	}))
	axis.apply(&p.X, innerWidth, shown)
	keys := []key{
		{names[Up], dotSample(vermilion, false)}, {names[Down], dotSample(blue, false)}, {names[Neither], dotSample(grey, false)}, {hollow, dotSample(ink, true)},
	}
	return f.render(keys, p, axisHeight+(rowHeight+2)*vg.Length(max(len(f.Rows), 1)))
}

func (row Dot) draw(c draw.Canvas, x func(float64) vg.Length, top, radius vg.Length) {
	baseline := writeRowLabels(c, top, row.Name, row.Note)
	at := vg.Point{X: x(row.Value), Y: baseline - 10}
	c.StrokeLine2(draw.LineStyle{Color: paleGrey, Width: 1}, x(0), at.Y, at.X, at.Y)
	drawDot(c, at, radius, leanColours[row.Lean], row.Hollow)
}

func drawDot(c draw.Canvas, at vg.Point, radius vg.Length, hue color.Color, hollow bool) {
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: hue, Radius: radius, Shape: draw.CircleGlyph{}}, at)
	if hollow {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: color.White, Radius: radius - 1.2, Shape: draw.CircleGlyph{}}, at)
	}
}
