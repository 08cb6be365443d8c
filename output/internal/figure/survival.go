package figure

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ladmpsap/pathway/internal/text"
)

// Survival is falling steps over time, with the numbers at risk beneath the axis.
type Survival struct {
	Heading
	Label  string // of the times
	Curves []Curve
}

// Curve is one group's.
type Curve struct {
	Name string
	// Risk, from 0 to 1, chooses the colour.
	Risk   float64
	Steps  []Step
	AtRisk func(time float64) int
}

// Step is the share that is left from a time on.
type Step struct {
	Time, Share float64
	Censored    bool
}

func (c Curve) style() draw.LineStyle {
	switch {
	case c.Risk < 1.0/3:
		return draw.LineStyle{Color: blue, Width: 1.8}
	case c.Risk > 2.0/3:
		return draw.LineStyle{Color: vermilion, Width: 1.8}
	}
	return draw.LineStyle{Color: grey, Width: 1.2}
}

// SVG draws the curves.
func (f Survival) SVG() []byte {
	p, axis, times := newPlot(), Axis{f.Label, Linear}, []float64{0}
	var keys []key
	for _, curve := range f.Curves {
		keys = append(keys, key{curve.Name, lineSample(curve.style())})
		for _, step := range curve.Steps {
			times = append(times, 1.04*axis.place(step.Time)) // leaves room for the last number at risk
		}
	}
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		baseline := c.Min.Y - axisHeight - lineHeight
		small.write(c, vg.Point{X: margin, Y: baseline}, grey, "Number at risk")
		for _, curve := range f.Curves {
			curve.draw(c, axis, x, y)
			baseline -= lineHeight
			lineSample(curve.style())(c, vg.Point{X: margin, Y: baseline + small.size/3})
			for _, tick := range axis.ticks(axis.span(times)) {
				small.writeAbout(c, vg.Point{X: x(tick.Value), Y: baseline}, ink, text.Int(curve.AtRisk(tick.Value)))
			}
		}
	}))
	axis.apply(&p.X, innerWidth-2*axisHeight, times)
	Axis{"Without the event", Percent}.apply(&p.Y, chartHeight-axisHeight, nil)
	return f.renderAbove(keys, p, chartHeight, lineHeight*vg.Length(1+len(f.Curves))+margin)
}

// draw leaves out the corners and ticks that lie too close to the last to be seen.
func (c Curve) draw(to draw.Canvas, axis Axis, x, y func(float64) vg.Length) {
	const unseen, tickHeight = 0.4, 3
	line, lastTick := []vg.Point{{X: x(0), Y: y(1)}}, x(0)-1
	var ticks vg.Path
	for k, step := range c.Steps {
		if !finite(axis.place(step.Time), inUnit(step.Share)) {
			continue
		}
		at, last := vg.Point{X: x(step.Time), Y: y(inUnit(step.Share))}, line[len(line)-1]
		if last.Y-at.Y > unseen || k == len(c.Steps)-1 {
			line = append(line, vg.Point{X: at.X, Y: last.Y}, at)
		}
		if step.Censored && at.X-lastTick >= 1 {
			ticks.Move(at)
			ticks.Line(vg.Point{X: at.X, Y: at.Y + tickHeight})
			lastTick = at.X
		}
	}
	to.StrokeLines(c.style(), line)
	to.SetLineWidth(0.7)
	to.Stroke(ticks)
}
