package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	sampleWidth vg.Length = 20
	sampleGap   vg.Length = 5
	keyGap      vg.Length = 12
)

// key is an entry of a legend. The legend stands above the plot, where it hides no data.
type key struct {
	name string
	// sample draws from a point to sampleWidth on its right.
	sample func(draw.Canvas, vg.Point)
}

func lineSample(style draw.LineStyle) func(draw.Canvas, vg.Point) {
	return func(c draw.Canvas, at vg.Point) { c.StrokeLine2(style, at.X, at.Y, at.X+sampleWidth, at.Y) }
}

func dotSample(hue color.Color, hollow bool) func(draw.Canvas, vg.Point) {
	const radius = 4
	return func(c draw.Canvas, at vg.Point) {
		drawDot(c, vg.Point{X: at.X + sampleWidth - radius, Y: at.Y}, radius, hue, hollow)
	}
}

func swatch(name string, of color.Color) key {
	return key{name, lineSample(draw.LineStyle{Color: of, Width: 9})}
}

func (k key) width() vg.Length { return sampleWidth + sampleGap + small.width(k.name) }

// flow breaks the keys that have names into lines.
func flow(keys []key, room vg.Length) [][]key {
	var lines [][]key
	used := room
	for _, k := range keys {
		if k.name == "" {
			continue
		}
		k.name = small.fit(k.name, room-sampleWidth-sampleGap)
		if used+k.width() > room {
			lines, used = append(lines, nil), 0
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], k)
		used += k.width() + keyGap
	}
	return lines
}

func drawKeys(c draw.Canvas, at vg.Point, keys []key) {
	for _, k := range keys {
		k.sample(c, vg.Point{X: at.X, Y: at.Y + small.size/3})
		small.write(c, vg.Point{X: at.X + sampleWidth + sampleGap, Y: at.Y}, ink, k.name)
		at.X += k.width() + keyGap
	}
}
