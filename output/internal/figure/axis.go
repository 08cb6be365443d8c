package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Scale says how an axis places and labels values.
type Scale int

// The scales.
const (
	Linear  Scale = iota // fitted to the data
	Log                  // fitted to the data above 0
	Percent              // from 0 to 1, labelled 0% to 100%
	Count                // from 0, labelled at whole numbers
)

// Axis is one dimension of a chart.
type Axis struct {
	Label string
	Scale Scale
}

// place returns where v lies along the axis. It is not finite if v has no place.
func (a Axis) place(v float64) float64 {
	switch a.Scale {
	case Log:
		return math.Log10(v)
	case Percent:
		return inUnit(v)
	case Count:
		v = max(v, 0)
	}
	if math.Abs(v) > 1e100 { // the arithmetic of the layout would overflow
		return math.NaN()
	}
	return v
}

// inUnit brings v between 0 and 1, unless it is NaN.
func inUnit(v float64) float64 { return max(0, min(v, 1)) }

// span gives a range that holds the finite places, and is never empty.
func (a Axis) span(places []float64) (low, high float64) {
	if a.Scale == Percent {
		return 0, 1
	}
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range places {
		if finite(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	switch size := max(math.Abs(low), math.Abs(high)); {
	case !finite(high - low):
		return 0, 1
	case a.Scale == Count:
		return 0, max(high, 1)
	case high-low <= 1e-4*size+1e-12:
		// What differences there are come from rounding.
		room := max(size/10, 0.1)
		return low - room, high + room
	}
	return low, high
}

// inScore brings v between -1 and 1, where a headline metric lies unless it is hopeless.
func inScore(v float64) float64 { return max(-1, min(v, 1)) }

// tenthsAround gives the part of the range from -1 to 1 that holds the values. It reaches
// below 0 only for a value that does.
func tenthsAround(values []float64) (low, high float64) {
	const room = 0.02
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) == 0 {
		return 0, 1
	}
	least := inScore(slices.Min(values))
	low, high = inScore(math.Floor(10*(least-room))/10), inScore(math.Ceil(10*(inScore(slices.Max(values))+room))/10)
	if least >= 0 {
		low = max(low, 0)
	}
	return low, high
}

// roundTicks are at most seven multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high, leastStep float64) (values []float64) {
	rough := max((high-low)/6.5, leastStep)
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	step := 10 * power
	for _, m := range []float64{5, 2, 1} {
		if m*power >= rough {
			step = m * power
		}
	}
	const slack = 1e-9 // keeps a tick at either end from being lost to rounding
	for k := math.Ceil(low/step - slack); k <= high/step+slack; k++ {
		values = append(values, max(low, min(k*step, high))+0) // adding 0 turns -0 into 0
	}
	return values
}

// logTicks returns round values between 10^low and 10^high.
func logTicks(low, high float64) (values []float64) {
	switch decades := high - low; {
	case decades < 0.7:
		return roundTicks(math.Pow(10, low), min(math.Pow(10, high), math.MaxFloat64), 0)
	case decades > 2.5:
		for _, exponent := range roundTicks(low, high, 1) {
			values = append(values, math.Pow(10, exponent))
		}
		return values
	}
	for exponent := math.Floor(low); exponent <= high; exponent++ {
		for _, m := range []float64{1, 2, 5} {
			if at := exponent + math.Log10(m); low <= at && at <= high {
				values = append(values, m*math.Pow(10, exponent))
			}
		}
	}
	return values
}

func (a Axis) ticks(low, high float64) (ticks plot.ConstantTicks) {
	var values []float64
	switch a.Scale {
	case Log:
		values = logTicks(low, high)
	case Percent:
		values = []float64{0, 0.25, 0.5, 0.75, 1}
	case Count:
		values = roundTicks(low, high, 1)
	default:
		values = roundTicks(low, high, 0)
	}
	for _, v := range values {
		label := strconv.FormatFloat(v, 'g', 6, 64)
		if a.Scale == Percent {
			label = strconv.Itoa(int(100*v)) + "%"
		}
		if finite(a.place(v)) {
			ticks = append(ticks, plot.Tick{Value: a.place(v), Label: label})
		}
	}
	return ticks
}

// apply sets up an axis of about the given length, to hold the places.
func (a Axis) apply(to *plot.Axis, length vg.Length, places []float64) {
	to.Min, to.Max = a.span(places)
	to.Tick.Marker = a.ticks(to.Min, to.Max)
	to.Label.Text, to.Label.Padding = regular.fit(a.Label, length), 7
	to.Label.TextStyle.Font, to.Label.TextStyle.Color = regular.font(), ink
	to.Tick.Label.Font, to.Tick.Label.Color = small.font(), grey
	to.LineStyle = draw.LineStyle{Color: grey, Width: 0.7}
	to.Tick.LineStyle, to.Tick.Length = to.LineStyle, 4
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.X.Tick.Label.YAlign -= 0.2 // clear of the ticks
	return p
}

// newRows returns a plot in which row k lies between y = -k and y = -k-1.
func newRows(rows int) *plot.Plot {
	p := newPlot()
	p.HideY()
	p.Y.Min, p.Y.Max, p.Y.Padding = -float64(max(rows, 1)), 0, 0
	return p
}
