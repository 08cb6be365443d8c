package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// HeatColumns is the most values that a row of a heat map shows singly. In a longer
// row, each column is the mean of some neighbours.
const HeatColumns = 160

// HeatMap shows rows of standard scores, with the columns in named blocks.
type HeatMap struct {
	Heading
	Blocks []string
	// Low and High say what the ends of the scale mean.
	Low, High string
	Rows      []HeatRow
	// ShortNames puts each name beside its row, and not above it.
	ShortNames bool
}

// HeatRow has the values of each block. All rows are of one shape.
type HeatRow struct {
	Name   string
	Values [][]float64
}

// heat runs from -2 to 2 in steps of a half, from blue to orange.
var heat = [...]color.RGBA{
	rgb(0x08508a), rgb(0x2f83bd), rgb(0x78b3db), rgb(0xbfdbee), rgb(0xf1f1ef),
	rgb(0xfbdcae), rgb(0xf4b25c), rgb(0xde7f1a), rgb(0xa84e00),
}

func heatLevel(v float64) int {
	if math.IsNaN(v) {
		v = 0
	}
	return len(heat)/2 + int(math.Round(2*max(-2, min(v, 2))))
}

// SVG draws the heat map.
func (h HeatMap) SVG() []byte {
	const headHeight, scaleHeight = 22, 46
	p := newRows(len(h.Rows))
	p.HideX()
	p.X.Min, p.X.Max, p.X.Padding = 0, 1, 0
	p.Add(painter(func(c draw.Canvas, _, _ func(float64) vg.Length) {
		blocks := h.split(c)
		for b, block := range blocks {
			regular.write(c, vg.Point{X: block.Min.X, Y: c.Max.Y - regular.size}, ink, regular.fit(h.Blocks[b], block.Size().X))
			fill(c, ink, box(block.Min.X, c.Max.Y-17, block.Max.X, c.Max.Y-16))
		}
		h.drawRows(c, blocks, c.Max.Y-headHeight)
		h.drawScale(c)
	}))
	return h.render(nil, p, headHeight+h.rowHeight()*vg.Length(len(h.Rows))+scaleHeight)
}

// stripGap sets a strip apart from the next name, so that each name goes with the strip below it.
const stripGap = 9

// nameWidth is the room for a short name.
const nameWidth = 74

// rowHeight is greater when there are few rows.
func (h HeatMap) rowHeight() vg.Length {
	if h.ShortNames {
		return small.size + 2
	}
	return max(rowHeight+stripGap, min(chartHeight/vg.Length(max(len(h.Rows), 1)), 50))
}

// split shares half of the width by the blocks' sizes, and half evenly, for their names.
func (h HeatMap) split(c draw.Canvas) (blocks []draw.Canvas) {
	if h.ShortNames {
		c.Min.X += nameWidth
	}
	n := float64(len(h.Blocks))
	sizes, gap := slices.Repeat([]float64{1}, len(h.Blocks)), min(6, c.Size().X/vg.Length(8*n))
	for b := 0; len(h.Rows) > 0 && b < len(sizes); b++ {
		sizes[b] = float64(max(len(h.Rows[0].Values[b]), 1))
	}
	block, room := c, c.Size().X-gap*vg.Length(n-1)
	for _, size := range sizes {
		block.Max.X = block.Min.X + room*vg.Length(size/floats.Sum(sizes)+1/n)/2
		blocks = append(blocks, block)
		block.Min.X = block.Max.X + gap
	}
	return blocks
}

// drawRows keeps the file small: it joins neighbours of one colour, and writes one
// path for each colour.
func (h HeatMap) drawRows(c draw.Canvas, blocks []draw.Canvas, top vg.Length) {
	var cells [len(heat)]vg.Path
	for _, row := range h.Rows {
		baseline := top - small.size
		room, low, high := c.Size().X, top-h.rowHeight()+stripGap, baseline-3
		if h.ShortNames {
			room, low, high = nameWidth-sampleGap, top-h.rowHeight(), top-1
		}
		small.write(c, vg.Point{X: c.Min.X, Y: baseline}, ink, small.fit(row.Name, room))
		// Both blocks are smoothed alike, or the smaller would look the noisier.
		perColumn := 1 + (len(slices.Concat(row.Values...))-1)/HeatColumns
		for b, block := range blocks {
			levels := columnLevels(row.Values[b], perColumn)
			edge := func(k int) vg.Length { return block.X(float64(k) / float64(len(levels))) }
			for from, to := 0, 1; from < len(levels); to++ {
				if to == len(levels) || levels[to] != levels[from] {
					cells[levels[from]] = append(cells[levels[from]], box(edge(from), low, edge(to), high)...)
					from = to
				}
			}
		}
		top -= h.rowHeight()
	}
	for level, path := range cells {
		fill(c, heat[level], path)
	}
}

func columnLevels(values []float64, perColumn int) []int {
	n := len(values)
	levels := make([]int, (n+perColumn-1)/perColumn)
	for k := range levels {
		levels[k] = heatLevel(stat.Mean(values[k*n/len(levels):(k+1)*n/len(levels)], nil))
	}
	return levels
}

func (h HeatMap) drawScale(c draw.Canvas) {
	const step vg.Length = 13
	left, y := c.Center().X-step*vg.Length(len(heat))/2, c.Min.Y+20
	right := left + step*vg.Length(len(heat))
	for level, hue := range heat {
		x := left + step*vg.Length(level)
		fill(c, hue, box(x, y-1, x+step, y+9))
	}
	room := left - c.Min.X - sampleGap
	small.writeBefore(c, vg.Point{X: left - sampleGap, Y: y}, ink, small.fit(h.Low, room))
	small.write(c, vg.Point{X: right + sampleGap, Y: y}, ink, small.fit(h.High, room))
	small.write(c, vg.Point{X: left, Y: y - 14}, grey, "-2 SD")
	small.writeBefore(c, vg.Point{X: right, Y: y - 14}, grey, "+2 SD")
}
