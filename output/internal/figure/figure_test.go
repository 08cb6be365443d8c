package figure

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

// drawing is what the tests read of an SVG file.
type drawing struct {
	Title string   `xml:"title"`
	Texts []string `xml:"text"`
	Paths []path   `xml:"path"`
}

type path struct {
	Data   string `xml:"d,attr"`
	Fill   string `xml:"fill,attr"`
	Stroke string `xml:"stroke,attr"`
}

func parse(t *testing.T, svg []byte) drawing {
	t.Helper()
	var d drawing
	if err := xml.Unmarshal(svg, &d); err != nil {
		t.Fatalf("%v in %s", err, svg)
	}
	return d
}

var coordinates = regexp.MustCompile(`[ML](\S+) (-?[\d.]+)`)

// corners returns the points of the last path with a colour.
func (d drawing) corners(colour string) (xs, ys []float64) {
	for _, p := range d.Paths {
		if p.Fill != colour && p.Stroke != colour {
			continue
		}
		xs, ys = nil, nil
		for _, m := range coordinates.FindAllStringSubmatch(p.Data, -1) {
			x, _ := strconv.ParseFloat(m[1], 64)
			y, _ := strconv.ParseFloat(m[2], 64)
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	return xs, ys
}

func TestAnyInputDraws(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	values := []float64{0, 0, 1, 0.5, 0.5, 0.5 + 1e-16, 0.50001, -1, 1e-300, 5e-324, 1e300, math.MaxFloat64, math.NaN(), math.Inf(1), math.Inf(-1)}
	names := []string{"", "a", "</text><script>&", "\x00\xff\n\ufffe", "细胞周期", strings.Repeat("W", 1000)}
	v := func() float64 { return values[rng.IntN(len(values))] }
	name := func() string { return names[rng.IntN(len(names))] }
	for range 200 {
		h := Heading{name(), name()}
		chart := Chart{Heading: h, X: Axis{name(), Scale(rng.IntN(4))}, Y: Axis{name(), Scale(rng.IntN(4))}, Mark: Mark{name(), v()}}
		histogram := Histogram{Heading: h, Observed: Mark{name(), v()}}
		intervals, shares := Intervals{Heading: h, Reference: Mark{name(), v()}}, Shares{Heading: h, Label: name()}
		heatMap := HeatMap{Heading: h, Blocks: []string{name(), name()}, Low: name()}
		dots, waterfall := Dots{Heading: h, Label: name(), HollowName: name()}, Waterfall{Heading: h, Highest: name(), Lowest: name()}
		scatter, survival := Scatter{Heading: h, X: chart.X, Y: chart.Y, Kinds: []string{name(), name()}, Diagonal: name()}, Survival{Heading: h, Label: name()}
		grid := Grid{Heading: h, RowLabel: name(), ColumnLabel: name(), Columns: []string{name(), name()}}
		matrix := DotMatrix{Heading: h, Unit: name(), Columns: grid.Columns}
		intervals.Unbounded = rng.IntN(2) == 0
		for range rng.IntN(8) {
			matrix.Rows = append(matrix.Rows, DotRow{name(), []DotCell{{v(), true}, {v(), false}}})
			scatter.Spots = append(scatter.Spots, Spot{v(), v(), rng.IntN(2), name(), rng.IntN(2) == 0})
			survival.Curves = append(survival.Curves, Curve{name(), v(), []Step{{v(), v(), true}, {v(), v(), false}}, func(float64) int { return 1 }})
			grid.Rows = append(grid.Rows, GridRow{name(), []GridCell{{name(), v()}, {name(), v()}}})
			dots.Rows = append(dots.Rows, Dot{name(), name(), v(), rng.IntN(3), Lean(rng.IntN(3)), rng.IntN(2) == 0})
			waterfall.Values, waterfall.Background = append(waterfall.Values, v()), append(waterfall.Background, v())
			points := []Point{{v(), v(), v(), v()}, {v(), v(), v(), v()}}
			chart.Series = append(chart.Series, Series{name(), points[:rng.IntN(3)], rng.IntN(2) == 0})
			histogram.Draws = append(histogram.Draws, v())
			intervals.Rows = append(intervals.Rows, Interval{name(), v(), v(), v(), true})
			shares.Rows = append(shares.Rows, Share{name(), v(), v()})
			heatMap.Rows = append(heatMap.Rows, HeatRow{name(), [][]float64{nil, {v(), v()}}})
		}
		for _, f := range []interface{ SVG() []byte }{chart, histogram, intervals, shares, heatMap, dots, waterfall, scatter, survival, grid, matrix.Split()[0]} {
			svg := f.SVG()
			parse(t, svg)
			for _, bad := range []string{"NaN", "Inf", "<script", "style", " id=", "href", "url("} {
				if bytes.Contains(svg, []byte(bad)) {
					t.Fatalf("%s in the drawing of %.200v:\n%.3000s", bad, f, svg)
				}
			}
		}
	}
}

func TestChartPlacesPoints(t *testing.T) {
	d := parse(t, Chart{
		Heading: Heading{Title: "<a> & b"}, X: Axis{Scale: Log}, Y: Axis{Scale: Linear},
		Series: []Series{{Points: []Point{{X: 1, Y: 0}, {X: 10, Y: 3}, {X: 0, Y: 9}, {X: 100, Y: 4}}}},
	}.SVG())
	xs, ys := d.corners("#c3c9d1")
	if len(xs) != 3 || math.Abs((xs[1]-xs[0])/(xs[2]-xs[0])-0.5) > 0.001 || math.Abs((ys[1]-ys[0])/(ys[2]-ys[0])-0.75) > 0.001 || ys[2] > ys[0] {
		t.Errorf("the line goes through x %v and y %v", xs, ys)
	}
	if d.Title != "<a> & b" || d.Texts[0] != d.Title {
		t.Errorf("title %q and texts %q", d.Title, d.Texts)
	}
}

func TestBarsAreAsLongAsTheirShares(t *testing.T) {
	d := parse(t, Shares{Rows: []Share{{"a", 0.2, 0.6}}}.SVG())
	length := func(colour string) float64 {
		xs, _ := d.corners(colour)
		return slices.Max(xs) - slices.Min(xs)
	}
	whole := length("#e9ecf0")
	if got := fmt.Sprintf("%.2f %.2f", length("#0072b2")/whole, length("#a9d5f0")/whole); got != "0.20 0.60" || !slices.Contains(d.Texts, "20% (60%)") {
		t.Errorf("bars of %s, with texts %q", got, d.Texts)
	}
}

func TestWaterfallSortsItsBars(t *testing.T) {
	d := parse(t, Waterfall{Values: []float64{1, -2, 4}}.SVG())
	_, up := d.corners("#d55e00")
	_, down := d.corners("#0072b2")
	height := func(bar []float64) float64 { return slices.Max(bar) - slices.Min(bar) }
	if got := fmt.Sprintf("%.2f %.2f", height(up[4:])/height(up[:4]), height(down)/height(up[:4])); got != "0.25 0.50" {
		t.Errorf("the later bars are %s of the first", got)
	}
}

func TestSurvivalFallsInSteps(t *testing.T) {
	curve := Curve{Risk: 1, Steps: []Step{{1, 0.5, false}, {4, 0.25, false}}, AtRisk: func(time float64) int { return 70 - int(time) }}
	d := parse(t, Survival{Curves: []Curve{curve}}.SVG())
	d.Paths = d.Paths[:len(d.Paths)-1] // without the sample beside the numbers
	d.Paths = slices.DeleteFunc(d.Paths, func(p path) bool { return p.Data == "" })
	xs, ys := d.corners("#d55e00")
	if got := fmt.Sprintf("%d %.2f %.2f", len(xs), (xs[1]-xs[0])/(xs[4]-xs[0]), (ys[2]-ys[0])/(ys[4]-ys[0])); got != "5 0.25 0.67" || ys[1] != ys[0] || !slices.Contains(d.Texts, "67") {
		t.Errorf("corners and steps are %s, with texts %q", got, d.Texts)
	}
}

func TestScatterThinsCrowdsButKeepsTheLabelled(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(1, 1)), Scatter{Kinds: []string{"a", "b"}, Spots: []Spot{{X: 9, Y: 9, Label: "far"}}}
	for range 10_000 {
		f.Spots = append(f.Spots, Spot{X: rng.NormFloat64(), Y: rng.NormFloat64(), Kind: rng.IntN(2)})
	}
	if d := parse(t, f.SVG()); len(d.Paths) > 1000 || len(d.Paths) < 200 || !slices.Contains(d.Texts, "far") {
		t.Errorf("%d paths, with texts %q", len(d.Paths), d.Texts)
	}
}

func TestColumnsAverageNeighbours(t *testing.T) {
	got := columnLevels([]float64{-9, -9, -1, 1, 0.5, 1.5, math.NaN(), 0, 2, 2}, 2)
	if want := []int{0, 4, 6, 4, 8}; !slices.Equal(got, want) {
		t.Errorf("levels %v, want %v", got, want)
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		scale     Scale
		low, high float64
		want      string
	}{
		{Linear, 0.3, 0.7, "0.3 0.4 0.5 0.6 0.7"},
		{Linear, -0.01, 0.45, "0 0.1 0.2 0.3 0.4"},
		{Count, 0, 2, "0 1 2"},
		{Log, 0.03, 0.1, "0.04 0.06 0.08 0.1"},
		{Log, 0.015, 0.3, "0.02 0.05 0.1 0.2"},
		{Log, 0.001, 10, "0.001 0.01 0.1 1 10"},
	} {
		a := Axis{Scale: c.scale}
		var labels []string
		for _, tick := range a.ticks(a.place(c.low), a.place(c.high)) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %v to %v: %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestLongNamesKeepBothEnds(t *testing.T) {
	const room vg.Length = 150
	if got := small.fit("SHORT_UP", room); got != "SHORT_UP" {
		t.Errorf("a short name became %q", got)
	}
	for _, middle := range []string{"W", "i", "细"} {
		got := small.fit("GOBP_"+strings.Repeat(middle, 500)+"_UP", room)
		if w := small.width(got); w > room || w < room-2*small.size || !regexp.MustCompile(`^GOBP_.*….*_UP$`).MatchString(got) {
			t.Errorf("%q is %v wide", got, w)
		}
	}
}
