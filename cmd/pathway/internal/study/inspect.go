package study

import (
	"cmp"
	"context"
	"errors"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
)

// Inspect prints how the inputs are read and matched. After a fault in them it
// prints what it had learned, and returns the fault.
func Inspect(ctx context.Context, env job.Env, in ingest.Options, s ModelSettings, asJSON bool) error {
	d, err := ingest.Inspect(ctx, env.Equip(in))
	if _, isFault := errors.AsType[*ingest.Error](err); err != nil && !isFault {
		return err
	}
	l := &loaded{dataset: d, study: output.NewStudy(d)}
	if err == nil && d.Matrix != nil && len(d.Sets) > 0 {
		defer d.Matrix.Release()
		if d.Positive == nil { // the sizes of the sets do not depend on the classes
			d.Positive = make([]bool, len(d.Matrix.Samples()))
		}
		err = l.pose(in, s)
	}
	inspection := output.Inspection{Study: l.study, Fault: err}
	write := inspection.WriteText
	if asJSON {
		write = inspection.WriteJSON
	}
	writeErr := write(env.Stdout)
	for _, warning := range d.Report.Warnings {
		env.Warn(warning)
	}
	return cmp.Or(err, writeErr)
}
