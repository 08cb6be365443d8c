package values

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
)

// Transform is a change of scale.
type Transform string

// The transforms.
const (
	Auto   Transform = "auto"
	None   Transform = "none"
	Log2   Transform = "log2"
	LogCPM Transform = "logcpm"
)

// AsRequested is the reason for a transform that the user named.
const AsRequested = "as requested"

// Origin is what is known of the values besides themselves.
type Origin struct {
	File        string
	Counts      bool // the format holds read counts
	Intensities bool // the values are those of an array or a mass spectrometer
	Model       bool // the transform that is asked for is that of a trained model
}

// A Scale is what the values were found to be, and what is done to them.
type Scale struct {
	Transform Transform // never Auto
	Reason    string
	Min, Max  float64
	Missing   int
	Counts    bool // the values are read counts, whatever is done to them
}

// Scale settles the transform once the whole matrix has passed.
func (s *Survey) Scale(asked Transform, from Origin, warnings *notice.Warnings) Scale {
	c := &s.census
	suggested, reason := c.choose(from.Counts, from.Intensities)
	scale := Scale{Transform: suggested, Reason: reason, Missing: c.missing}
	if c.min <= c.max {
		scale.Min, scale.Max = c.min, c.max
	}
	switch {
	case asked == Auto:
		if suggested == None && c.large > 0 && c.min >= 0 {
			warnings.Add("%s: the values were taken as logged, but a few reach %.4g; give --transform log2 if they are not", from.File, c.max)
		}
	case asked != suggested && from.Model:
		warnings.Add("%s: the model's transform is %s, but %s, which calls for %s", from.File, asked, reason, suggested)
		fallthrough
	default:
		scale.Transform, scale.Reason = asked, AsRequested
	}
	if scale.Transform != None && suggested == None && !from.Model {
		warnings.Add("%s: --transform %s takes logs, but %s", from.File, asked, reason)
	}
	scale.Counts = suggested == LogCPM || scale.Transform == LogCPM
	return scale
}

// Check refuses a transform that cannot be applied to samples with these totals.
func (s Scale) Check(file string, samples []string, totals []float64) error {
	if s.Transform != LogCPM {
		return nil
	}
	if s.Min < 0 {
		return notice.Fault(file, 0, "log-CPM needs counts, but there are negative values, down to %.4g", s.Min).Fix("give raw counts, or another --transform")
	}
	if i := slices.Index(totals, 0); i >= 0 {
		return notice.Fault(file, 0, "sample %s has no reads at all", notice.Quote(samples[i])).Fix("leave it out with --exclude")
	}
	return nil
}

// Apply transforms rows in place; totals are the samples' library sizes.
func (t Transform) Apply(ctx context.Context, rows [][]float64, totals []float64, threads int) error {
	const rowsAtOnce = 64
	var group errgroup.Group
	group.SetLimit(threads)
	for some := range slices.Chunk(rows, rowsAtOnce) {
		group.Go(func() error {
			for i := 0; i < len(some) && ctx.Err() == nil; i++ {
				t.apply(some[i], totals)
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

func (t Transform) apply(values, totals []float64) {
	switch t {
	case Log2:
		for i, v := range values {
			values[i] = math.Log2(max(v, 1)) // max keeps NaN
		}
	case LogCPM:
		for i, v := range values {
			values[i] = math.Log2(1 + 1e6*v/totals[i])
		}
	}
}

// Inverse returns the function that undoes t for a sample, or nil for None.
func (t Transform) Inverse(totals []float64) func(value float64, sample int) float64 {
	switch t {
	case Log2:
		return func(v float64, _ int) float64 { return math.Exp2(v) }
	case LogCPM:
		return func(v float64, i int) float64 { return (math.Exp2(v) - 1) * totals[i] / 1e6 }
	}
	return nil
}
