package figure

import (
	"image/color"
	"slices"
	"unicode"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ladmpsap/pathway/internal/text"
)

// lettering is a size and weight of the one typeface.
type lettering struct {
	size   vg.Length
	weight xfont.Weight
}

var (
	small   = lettering{11, xfont.WeightNormal}
	tiny    = lettering{9.5, xfont.WeightNormal}
	regular = lettering{12, xfont.WeightNormal}
	bold    = lettering{13, xfont.WeightBold}
)

func (l lettering) font() font.Font {
	return font.Font{Typeface: plot.DefaultFont.Typeface, Variant: "Sans", Weight: l.weight, Size: l.size}
}

func (l lettering) face() font.Face { return font.DefaultCache.Lookup(l.font(), l.size) }

// write starts s at a point on its baseline.
func (l lettering) write(c draw.Canvas, at vg.Point, in color.Color, s string) {
	c.SetColor(in)
	c.FillString(l.face(), at, s)
}

// writeBefore ends s at that point.
func (l lettering) writeBefore(c draw.Canvas, at vg.Point, in color.Color, s string) {
	at.X -= l.width(s)
	l.write(c, at, in, s)
}

// writeAbout centres s on that point.
func (l lettering) writeAbout(c draw.Canvas, at vg.Point, in color.Color, s string) {
	at.X -= l.width(s) / 2
	l.write(c, at, in, s)
}

// writeTurned starts s at that point, and runs it up at an angle.
func (l lettering) writeTurned(c draw.Canvas, at vg.Point, radians float64, s string) {
	c.Push()
	c.Translate(at)
	c.Rotate(radians)
	l.write(c, vg.Point{Y: -l.size / 3}, ink, s)
	c.Pop()
}

// width allows a full square for each character of a script that the typeface
// lacks, since the reader's system will draw it in another.
func (l lettering) width(s string) vg.Length {
	face := l.face()
	var sum vg.Length
	for _, r := range s {
		if r <= unicode.MaxLatin1 || unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic) {
			sum += face.Width(string(r))
		} else {
			sum += l.size
		}
	}
	return sum
}

// fit makes s one printable line that is no wider than room. It cuts from the middle,
// because the names of gene sets often differ only at their ends.
func (l lettering) fit(s string, room vg.Length) string {
	const (
		ellipsis  = "…"
		mostRunes = 150 // more than fit on any line
	)
	runes := []rune(text.Printable(s))
	if len(runes) <= mostRunes && l.width(string(runes)) <= room {
		return string(runes)
	}
	var head, tail []rune
	for room -= l.width(ellipsis); len(runes) > 0; {
		if len(head) <= 2*len(tail) {
			if room -= l.width(string(runes[0])); room < 0 {
				break
			}
			head, runes = append(head, runes[0]), runes[1:]
			continue
		}
		last := len(runes) - 1
		if room -= l.width(string(runes[last])); room < 0 {
			break
		}
		tail, runes = append(tail, runes[last]), runes[:last]
	}
	slices.Reverse(tail)
	return string(head) + ellipsis + string(tail)
}
