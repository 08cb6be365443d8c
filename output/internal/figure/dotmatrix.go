package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// DotMatrix has a dot for each row and column, with an area in proportion to the size of its value,
// and a colour for its sign. It is the one figure that grows in width, up to that of a page.
type DotMatrix struct {
	Heading
	// Up and Down name the colours, HollowName the dots that are not filled, and Unit that of the values.
	Up, Down, HollowName, Unit string
	Columns                    []string
	Rows                       []DotRow

	largest float64 // of the whole matrix, if this is a part
}

// DotRow has a cell for each column.
type DotRow struct {
	Name  string
	Cells []DotCell
}

// DotCell has no dot if its value is NaN.
type DotCell struct {
	Value  float64
	Hollow bool
}

const (
	dotRowHeight  vg.Length = 21
	largestRadius vg.Length = 9.5
)

// Split cuts the matrix into parts that have room for their columns, and one scale.
func (f DotMatrix) Split() (parts []DotMatrix) {
	const mostColumns = 24
	f.largest = f.scale()
	n := len(f.Columns)
	count := max(1, (n+mostColumns-1)/mostColumns)
	for k := range count {
		part, from, to := f, k*n/count, (k+1)*n/count
		part.Columns, part.Rows = f.Columns[from:to], nil
		for _, row := range f.Rows {
			part.Rows = append(part.Rows, DotRow{row.Name, row.Cells[from:to]})
		}
		parts = append(parts, part)
	}
	return parts
}

// scale is the value of the largest dot.
func (f DotMatrix) scale() float64 {
	for _, row := range f.Rows {
		for _, cell := range row.Cells {
			if finite(cell.Value) {
				f.largest = max(f.largest, math.Abs(cell.Value))
			}
		}
	}
	return f.largest
}

// SVG draws the matrix.
func (f DotMatrix) SVG() []byte {
	const pageWidth, widestCell, longestName, longestHead = 880, 90, 330, 170
	var names, widestHead vg.Length
	for _, row := range f.Rows {
		names = max(names, small.width(small.fit(row.Name, longestName))+keyGap)
	}
	for _, name := range f.Columns {
		widestHead = max(widestHead, small.width(small.fit(name, longestHead)))
	}
	columns := vg.Length(max(len(f.Columns), 1))
	cell, head, overhang := min(widestCell, (pageWidth-names)/columns), lineHeight, vg.Length(0)
	slanted := widestHead > cell-4
	if slanted {
		overhang = widestHead / math.Sqrt2
		cell, head = max(dotRowHeight, min(2*dotRowHeight, (pageWidth-names-overhang)/columns)), overhang+small.size
	}
	scale := f.scale()
	largest := fmt.Sprintf("%.2g (%s)", scale, f.Unit)
	keys := []key{{f.Up, dotSample(vermilion, false)}, {f.Down, dotSample(blue, false)}, {f.HollowName, dotSample(ink, true)}, {largest, func(c draw.Canvas, at vg.Point) {
		drawDot(c, vg.Point{X: at.X + sampleWidth/2, Y: at.Y}, largestRadius, paleGrey, false)
	}}}
	size := vg.Point{X: max(1.5*innerWidth, names+columns*cell+overhang), Y: head + dotRowHeight*vg.Length(len(f.Rows))}
	return f.frame(keys, size, func(c draw.Canvas) {
		top, middle := c.Max.Y-head, func(k int) vg.Length { return c.Min.X + names + cell*(vg.Length(k)+0.5) }
		for k, name := range f.Columns {
			at := vg.Point{X: middle(k), Y: top + sampleGap}
			if slanted {
				small.writeTurned(c, at, math.Pi/4, small.fit(name, longestHead))
			} else {
				small.writeAbout(c, at, ink, small.fit(name, longestHead))
			}
			c.StrokeLine2(draw.LineStyle{Color: faintGrey, Width: 1}, at.X, top, at.X, c.Min.Y)
		}
		for _, row := range f.Rows {
			y := top - dotRowHeight/2
			small.writeBefore(c, vg.Point{X: c.Min.X + names - sampleGap, Y: y - small.size/3}, ink, small.fit(row.Name, longestName))
			c.StrokeLine2(draw.LineStyle{Color: faintGrey, Width: 1}, c.Min.X+names, y, c.Min.X+names+columns*cell, y)
			for k, dot := range row.Cells {
				dot.draw(c, vg.Point{X: middle(k), Y: y}, scale)
			}
			top -= dotRowHeight
		}
	})
}

func (d DotCell) draw(c draw.Canvas, at vg.Point, scale float64) {
	const leastRadius = 2
	share, hue := inUnit(math.Abs(d.Value/scale)), vermilion
	if d.Value < 0 {
		hue = blue
	}
	if finite(share) {
		drawDot(c, at, max(leastRadius, largestRadius*vg.Length(math.Sqrt(share))), hue, d.Hollow)
	}
}
