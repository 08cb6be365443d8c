package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Grid is a table with shaded cells.
type Grid struct {
	Heading
	RowLabel, ColumnLabel string
	Columns               []string
	Rows                  []GridRow
}

// GridRow has a cell for each column.
type GridRow struct {
	Name  string
	Cells []GridCell
}

// GridCell is shaded by a share from 0 to 1.
type GridCell struct {
	Text  string
	Share float64
}

var shades = [...]color.RGBA{rgb(0xf6f8fa), rgb(0xdfecf6), rgb(0xbfdbee), rgb(0x78b3db), rgb(0x1f73ad), rgb(0x08508a)}

// gridLayout is the size of the names at the left, of a cell, and of the columns' names.
type gridLayout struct {
	names, head vg.Length
	cell        vg.Point
	upright     bool // the columns' names are turned, to fit
}

func (g Grid) layout() gridLayout {
	const leastCell, longestHead = 40, 130
	columns, rows := vg.Length(max(len(g.Columns), 1)), vg.Length(max(len(g.Rows), 1))
	l := gridLayout{names: small.width(g.RowLabel), head: lineHeight}
	for _, row := range g.Rows {
		l.names = max(l.names, small.width(small.fit(row.Name, innerWidth)))
	}
	l.names = min(l.names+sampleGap+1, max(innerWidth/3, min(innerWidth-leastCell*columns, innerWidth*2/3)))
	l.cell = vg.Point{X: (innerWidth - l.names) / columns, Y: max(20, min(200/rows, 44))}
	var widest vg.Length
	for _, name := range g.Columns {
		widest = max(widest, small.width(small.fit(name, longestHead)))
	}
	if l.upright = widest > l.cell.X-4; l.upright {
		l.head = widest + sampleGap + 1
	}
	return l
}

// SVG draws the grid.
func (g Grid) SVG() []byte {
	l, p := g.layout(), newRows(len(g.Rows))
	p.HideX()
	p.X.Min, p.X.Max, p.X.Padding = 0, 1, 0
	p.Add(painter(func(c draw.Canvas, _, _ func(float64) vg.Length) {
		left, top := c.Max.X-l.cell.X*vg.Length(len(g.Columns)), c.Max.Y-lineHeight-l.head
		middle := func(k int) vg.Length { return left + l.cell.X*(vg.Length(k)+0.5) }
		small.writeAbout(c, vg.Point{X: (left + c.Max.X) / 2, Y: c.Max.Y - small.size}, grey, small.fit(g.ColumnLabel, c.Max.X-left))
		small.writeBefore(c, vg.Point{X: left - sampleGap, Y: top + sampleGap}, grey, small.fit(g.RowLabel, l.names-sampleGap))
		for k, name := range g.Columns {
			l.writeHead(c, vg.Point{X: middle(k), Y: top + sampleGap}, name)
		}
		for _, row := range g.Rows {
			baseline := top - l.cell.Y/2 - small.size/3
			small.writeBefore(c, vg.Point{X: left - sampleGap, Y: baseline}, ink, small.fit(row.Name, l.names-sampleGap))
			for k, cell := range row.Cells {
				shade, letters := cell.colours()
				fill(c, shade, box(middle(k)-l.cell.X/2+1, top-l.cell.Y+1, middle(k)+l.cell.X/2-1, top-1))
				small.writeAbout(c, vg.Point{X: middle(k), Y: baseline}, letters, small.fit(cell.Text, l.cell.X))
			}
			top -= l.cell.Y
		}
	}))
	return g.render(nil, p, lineHeight+l.head+l.cell.Y*vg.Length(len(g.Rows))+margin)
}

func (l gridLayout) writeHead(c draw.Canvas, at vg.Point, name string) {
	if !l.upright {
		small.writeAbout(c, at, ink, small.fit(name, l.cell.X))
		return
	}
	small.writeTurned(c, at, math.Pi/2, small.fit(name, l.head-sampleGap))
}

func (cell GridCell) colours() (shade, letters color.Color) {
	level := 0
	if cell.Share > 0 {
		level = int(math.Ceil(inUnit(cell.Share) * float64(len(shades)-1)))
	}
	if level >= len(shades)-2 {
		return shades[level], color.White
	}
	return shades[level], ink
}
