package runner

import (
	"cmp"
	"context"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

// Inspect prints how the inputs are read and matched, and checks the samples. After a fault in them it
// prints what it had learned, and returns the fault.
func Inspect(ctx context.Context, env job.Env, in ingest.Options, s study.Settings, asJSON bool) error {
	d, fault := study.Inspect(ctx, env.Equip(in), &s)
	if d == nil {
		return fault
	}
	var err error
	if asJSON {
		err = output.WriteInspectionJSON(env.Stdout, d, fault)
	} else {
		err = output.WriteInspection(env.Stdout, d)
	}
	for _, warning := range d.Warnings {
		env.Warn(warning)
	}
	return cmp.Or(fault, err)
}
