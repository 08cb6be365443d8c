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
	TMM    Transform = "tmm"
)

func (t Transform) ofCounts() bool { return t == LogCPM || t == TMM }

// AsRequested is the reason for a transform that the user named.
const AsRequested = "as requested"

// Origin is what is known of the values besides themselves.
type Origin struct {
	File        string
	Counts      bool // the format holds read counts
	Intensities bool // the values are those of an array or a mass spectrometer
	Model       bool // the transform that is asked for is that of a trained model
	Reference   bool // that model has a reference for TMM
}

// A Scale is what the values were found to be, and what is done to them.
type Scale struct {
	Transform Transform // never Auto
	Reason    string
	Min, Max  float64
	Missing   int
	Counts    bool // the values are read counts, whatever is done to them
	// Sizes are the samples' library sizes. For TMM they are the effective ones, and MeanSize is
	// their mean among the samples that gave the reference.
	Sizes    []float64
	MeanSize float64
}

// Scale settles the transform once the whole matrix has passed.
func (s *Survey) Scale(asked Transform, from Origin, warnings *notice.Warnings) Scale {
	c := &s.census
	suggested, reason := c.choose(from.Counts, from.Intensities)
	if suggested == TMM && (asked == LogCPM || asked == Auto && from.Model && !from.Reference) {
		suggested = LogCPM
	}
	scale := Scale{Transform: suggested, Reason: reason, Missing: c.missing, Sizes: s.Totals}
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
	scale.Counts = suggested.ofCounts() || scale.Transform.ofCounts()
	return scale
}

// Check refuses a transform that cannot be applied to these samples.
func (s Scale) Check(file string, samples []string) error {
	if !s.Transform.ofCounts() {
		return nil
	}
	if s.Min < 0 {
		return notice.Fault(file, 0, "log-CPM needs counts, but there are negative values, down to %.4g", s.Min).Fix("give raw counts, or another --transform")
	}
	if i := slices.Index(s.Sizes, 0); i >= 0 {
		return notice.Fault(file, 0, "sample %s has no reads at all", notice.Quote(samples[i])).Fix("leave it out with --exclude")
	}
	return nil
}

// ApplyAll transforms rows in place.
func (s *Scale) ApplyAll(ctx context.Context, rows [][]float64, threads int) error {
	const rowsAtOnce = 64
	var group errgroup.Group
	group.SetLimit(threads)
	for some := range slices.Chunk(rows, rowsAtOnce) {
		group.Go(func() error {
			for i := 0; i < len(some) && ctx.Err() == nil; i++ {
				s.Apply(some[i])
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// priorCount is added to a count in a library of the mean size, and in proportion to any other.
const priorCount = 2

// Apply transforms one row.
func (s *Scale) Apply(values []float64) {
	if s.Transform == None {
		return
	}
	base, perShare := s.line()
	for i, v := range values {
		if s.Transform == Log2 {
			values[i] = math.Log2(max(v, 1)) // max keeps NaN
		} else {
			values[i] = math.Log2(base + perShare*v/s.Sizes[i])
		}
	}
}

// line returns the a and b of log2(a + b x/size). For TMM that is edgeR's 10⁶ (x + c)/(size + 2c),
// with the prior count c.
func (s *Scale) line() (a, b float64) {
	if s.Transform != TMM {
		return 1, 1e6
	}
	b = 1e6 / (1 + 2*priorCount/s.MeanSize)
	return b * priorCount / s.MeanSize, b
}

// Inverse returns the function that undoes the transform for a sample, or nil for None.
func (s *Scale) Inverse() func(value float64, sample int) float64 {
	switch a, b := s.line(); s.Transform {
	case None:
		return nil
	case Log2:
		return func(v float64, _ int) float64 { return math.Exp2(v) }
	default:
		return func(v float64, i int) float64 { return (math.Exp2(v) - a) * s.Sizes[i] / b }
	}
}
