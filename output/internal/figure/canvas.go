package figure

import (
	"bytes"
	"fmt"
	"html"
	"image"
	"image/color"
	"math"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/ladmpsap/pathway/internal/text"
)

// canvas is a [vg.Canvas] that writes SVG. It stands in for vgsvg, whose style
// attributes a strict Content-Security-Policy forbids, and which names one font with
// no fallback. In SVG y grows downwards, so each is written negated.
type canvas struct {
	out bytes.Buffer
	pen
	saved []pen
}

type pen struct {
	color  color.Color
	width  vg.Length
	dashes []vg.Length
	offset vg.Length
	groups int // transforms that are open since the last Push
}

func newCanvas(title string, w, h vg.Length) *canvas {
	c := &canvas{}
	vg.Initialize(c)
	// The three fonts have the same widths, and nearly every system has one.
	fmt.Fprintf(&c.out, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%[1]s" height="%[2]s" viewBox="0 -%[2]s %[1]s %[2]s"`+
		` font-family="Arial,Helvetica,'Liberation Sans',sans-serif" stroke-linejoin="round">`+"\n<title>%[3]s</title>\n",
		number(w), number(h), escape(title))
	c.SetColor(color.White)
	c.Fill(box(0, 0, w, h))
	return c
}

func (c *canvas) finish() []byte {
	c.out.WriteString(strings.Repeat("</g>", c.groups) + "</svg>\n")
	return c.out.Bytes()
}

// escape also replaces the characters that XML does not allow.
func escape(s string) string { return html.EscapeString(text.Printable(s)) }

func number(v vg.Length) string {
	return strconv.FormatFloat(math.Round(10*float64(v))/10+0, 'f', -1, 64) // adding 0 turns -0 into 0
}

func point(p vg.Point) string { return number(p.X) + " " + number(-p.Y) }

func (c *canvas) hex() string {
	r, g, b, _ := c.color.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

func (c *canvas) SetLineWidth(w vg.Length) { c.width = w }

func (c *canvas) SetLineDash(dashes []vg.Length, offset vg.Length) {
	c.dashes, c.offset = dashes, offset
}

func (c *canvas) SetColor(to color.Color) {
	c.color = to
	if to == nil {
		c.color = color.Black
	}
}

func (c *canvas) transform(format string, args ...any) {
	fmt.Fprintf(&c.out, `<g transform="`+format+`">`, args...)
	c.groups++
}

func (c *canvas) Rotate(radians float64) { c.transform("rotate(%.4g)", -radians*180/math.Pi) }
func (c *canvas) Translate(by vg.Point)  { c.transform("translate(%s)", point(by)) }
func (c *canvas) Scale(x, y float64)     { c.transform("scale(%g %g)", x, y) }

func (c *canvas) Push() {
	c.saved = append(c.saved, c.pen)
	c.groups = 0
}

func (c *canvas) Pop() {
	c.out.WriteString(strings.Repeat("</g>", c.groups))
	last := len(c.saved) - 1
	c.pen, c.saved = c.saved[last], c.saved[:last]
}

func (c *canvas) Stroke(p vg.Path) {
	if c.width <= 0 {
		return
	}
	fmt.Fprintf(&c.out, `<path d="%s" fill="none" stroke="%s" stroke-width="%s"`, pathData(p), c.hex(), number(c.width))
	if len(c.dashes) > 0 {
		dashes := make([]string, len(c.dashes))
		for k, d := range c.dashes {
			dashes[k] = number(d)
		}
		fmt.Fprintf(&c.out, ` stroke-dasharray="%s" stroke-dashoffset="%s"`, strings.Join(dashes, " "), number(c.offset))
	}
	c.out.WriteString("/>\n")
}

func (c *canvas) Fill(p vg.Path) {
	if len(p) > 0 {
		fmt.Fprintf(&c.out, `<path d="%s" fill="%s"/>`+"\n", pathData(p), c.hex())
	}
}

// FillString fixes the text's length, so that it keeps to its room in whatever font the reader has.
func (c *canvas) FillString(f font.Face, at vg.Point, s string) {
	weight := ""
	if f.Font.Weight == xfont.WeightBold {
		weight = ` font-weight="bold"`
	}
	fmt.Fprintf(&c.out, `<text x="%s" y="%s" textLength="%s" font-size="%s"%s fill="%s">%s</text>`+"\n",
		number(at.X), number(-at.Y), number(lettering{f.Font.Size, f.Font.Weight}.width(s)), number(f.Font.Size), weight, c.hex(), escape(s))
}

// DrawImage draws nothing: the figures hold only lines, arcs and text.
func (*canvas) DrawImage(vg.Rectangle, image.Image) {}

func pathData(p vg.Path) string {
	var d strings.Builder
	for _, step := range p {
		switch step.Type {
		case vg.MoveComp:
			d.WriteString("M" + point(step.Pos))
		case vg.LineComp:
			d.WriteString("L" + point(step.Pos))
		case vg.ArcComp:
			d.WriteString(arcData(step))
		case vg.CloseComp:
			d.WriteString("Z")
		}
	}
	return d.String()
}

// arcData goes in two halves, since one SVG arc cannot make a whole circle.
func arcData(arc vg.PathComp) string {
	at := func(share float64) string {
		sin, cos := math.Sincos(arc.Start + share*arc.Angle)
		return point(arc.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(arc.Radius)))
	}
	sweep := 0
	if arc.Angle < 0 {
		sweep = 1
	}
	half := fmt.Sprintf("A%[1]s %[1]s 0 0 %[2]d ", number(arc.Radius), sweep)
	return "L" + at(0) + half + at(0.5) + half + at(1)
}
