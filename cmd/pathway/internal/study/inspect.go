package study

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
)

// Inspect prints how the inputs are read and matched, and checks the samples. After a fault in them it
// prints what it had learned, and returns the fault.
func Inspect(ctx context.Context, env job.Env, in ingest.Options, s RunSettings, asJSON bool) error {
	in.Columns = s.columns()
	d, err := ingest.Inspect(ctx, env.Equip(in))
	if _, isFault := errors.AsType[*ingest.Error](err); err != nil && !isFault {
		return err
	}
	l := &loaded{dataset: d, study: output.NewStudy(d)}
	warnings := slices.Clone(d.Report.Warnings)
	if err == nil && d.Matrix != nil {
		defer d.Matrix.Release()
		if err := checkSamples(ctx, d, l.study, s.design(), func(message string) { warnings = append(warnings, message) }); err != nil {
			return err
		}
		if len(d.Sets) > 0 { // their sizes do not depend on the outcome, which may be absent
			err = l.pose(in, s.ModelSettings, make(classify.Binary, len(d.Matrix.Samples())))
		}
	}
	inspection := output.Inspection{Study: l.study, Fault: err}
	write := inspection.WriteText
	if asJSON {
		write = inspection.WriteJSON
	}
	writeErr := write(env.Stdout)
	for _, warning := range warnings {
		env.Warn(warning)
	}
	return cmp.Or(err, writeErr)
}
