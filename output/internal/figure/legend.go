package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	sampleWidth vg.Length = 22
	sampleGap   vg.Length = 5
	keyGap      vg.Length = 12
)

// key is an entry of a legend. The legend stands above the plot, where it hides no data.
type key struct {
	name   string
	sample draw.LineStyle
}

func swatch(name string, of color.Color) key { return key{name, draw.LineStyle{Color: of, Width: 9}} }

func (k key) width() vg.Length { return sampleWidth + sampleGap + small.width(k.name) }

// flow breaks the keys that have names into lines.
func flow(keys []key) [][]key {
	var lines [][]key
	used := innerWidth
	for _, k := range keys {
		if k.name == "" {
			continue
		}
		k.name = small.fit(k.name, innerWidth-sampleWidth-sampleGap)
		if used+k.width() > innerWidth {
			lines, used = append(lines, nil), 0
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], k)
		used += k.width() + keyGap
	}
	return lines
}

func drawKeys(c draw.Canvas, at vg.Point, keys []key) {
	for _, k := range keys {
		middle := at.Y + small.size/3
		c.StrokeLine2(k.sample, at.X, middle, at.X+sampleWidth, middle)
		small.write(c, vg.Point{X: at.X + sampleWidth + sampleGap, Y: at.Y}, ink, k.name)
		at.X += k.width() + keyGap
	}
}
