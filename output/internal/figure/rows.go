package figure

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ladmpsap/pathway/internal/text"
)

// rowHeight holds a name with a bar beneath it. Names go above and not beside,
// because those of gene sets are long.
const rowHeight vg.Length = 29

// Intervals compares estimates.
type Intervals struct {
	Heading
	Label     string // of the values
	Rows      []Interval
	Reference Mark
	// Unbounded fits the axis to the intervals. Otherwise they lie between -1 and 1.
	Unbounded bool
}

// Interval is an estimate with its bounds.
type Interval struct {
	Name             string
	Value, Low, High float64
	// Subject sets it apart from those that it is compared with.
	Subject bool
}

// SVG draws the intervals.
func (f Intervals) SVG() []byte {
	p := newRows(len(f.Rows))
	var names plot.ConstantTicks
	axis, place, shown := Axis{f.Label, Linear}, inScore, []float64{f.Reference.At}
	if f.Unbounded {
		place = axis.place
	}
	for k, row := range f.Rows {
		names = append(names, plot.Tick{Value: -float64(k) - 0.5, Label: regular.fit(row.Name, innerWidth/3)})
		shown = append(shown, place(row.Value), place(row.Low), place(row.High))
	}
	p.Y.Tick.Marker, p.Y.Padding = names, 6
	p.Y.Tick.Label.Font, p.Y.Tick.Label.Color = regular.font(), ink
	if finite(place(f.Reference.At)) {
		p.Add(vertical(place(f.Reference.At), referenceLine))
	}
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		for k, row := range f.Rows {
			if finite(row.Value, place(row.Value), place(row.Low), place(row.High)) {
				row.draw(c, func(v float64) vg.Length { return x(place(v)) }, y(-float64(k)-0.5))
			}
		}
	}))
	if !f.Unbounded {
		low, high := tenthsAround(append(shown, 1))
		shown = []float64{low, high}
	}
	axis.apply(&p.X, innerWidth*2/3, shown)
	return f.render([]key{{f.Reference.Name, lineSample(referenceLine)}}, p, max(chartHeight, axisHeight+rowHeight*vg.Length(len(f.Rows))))
}

func (row Interval) draw(c draw.Canvas, x func(float64) vg.Length, y vg.Length) {
	hue := grey
	if row.Subject {
		hue = blue
	}
	c.StrokeLine2(draw.LineStyle{Color: hue, Width: 2}, x(row.Low), y, x(row.High), y)
	c.DrawGlyphNoClip(dot(hue), vg.Point{X: x(row.Value), Y: y})
	const dotRoom = 4 // beyond the end of the axis
	label := small.fit(text.Decimal(row.Value), innerWidth/4)
	at := vg.Point{X: min(x(row.Value)-small.width(label)/2, c.Max.X+dotRoom-small.width(label)), Y: y + 7}
	fill(c, color.White, box(at.X, at.Y-2, at.X+small.width(label), at.Y+small.size)) // over the reference line
	small.write(c, at, ink, label)
}

// Shares is a bar for each row, which a paler one may extend.
type Shares struct {
	Heading
	Label                string // of the values
	ShareName, WiderName string
	Rows                 []Share
}

// Share is one row. Both numbers lie between 0 and 1.
type Share struct {
	Name         string
	Share, Wider float64
}

// SVG draws the bars.
func (f Shares) SVG() []byte {
	p := newRows(len(f.Rows))
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		for k, row := range f.Rows {
			row.Share, row.Wider = inUnit(row.Share), inUnit(row.Wider)
			if finite(row.Share, row.Wider) {
				row.draw(c, x, y(-float64(k)))
			}
		}
	}))
	Axis{f.Label, Percent}.apply(&p.X, innerWidth, nil)
	p.Y.Padding = 5 // for the left half of "0%"
	keys := []key{swatch(f.ShareName, blue), swatch(f.WiderName, paleBlue)}
	return f.render(keys, p, axisHeight+rowHeight*vg.Length(max(len(f.Rows), 1)))
}

func (row Share) draw(c draw.Canvas, x func(float64) vg.Length, top vg.Length) {
	label := text.Percent(row.Share)
	if row.Wider > row.Share {
		label += " (" + text.Percent(row.Wider) + ")"
	}
	baseline := writeRowLabels(c, top, row.Name, label)
	bar := func(to float64) vg.Path { return box(x(0), baseline-13, x(to), baseline-4) }
	fill(c, faintGrey, bar(1))
	fill(c, paleBlue, bar(row.Wider))
	fill(c, blue, bar(row.Share))
}

// writeRowLabels writes a row's name on the left and a note on the right, and returns their baseline.
func writeRowLabels(c draw.Canvas, top vg.Length, name, note string) vg.Length {
	baseline := top - small.size
	note = small.fit(note, c.Size().X/2)
	small.write(c, vg.Point{X: c.Min.X, Y: baseline}, ink, small.fit(name, c.Size().X-small.width(note)-keyGap))
	small.writeBefore(c, vg.Point{X: c.Max.X, Y: baseline}, grey, note)
	return baseline
}
