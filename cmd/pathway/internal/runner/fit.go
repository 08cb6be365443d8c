package runner

import (
	"context"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

// Fit fits the path on all samples.
func Fit(ctx context.Context, env job.Env, in ingest.Options, s study.Settings) error {
	j, err := job.Start(env, "fit", []string{"path.tsv", "coefficients.tsv", "pathways.tsv", "covariates.tsv", "dropped.tsv"}, inputPaths(in))
	if err != nil {
		return err
	}
	defer j.Close()
	loaded, err := load(ctx, j, in, &s)
	if err != nil {
		return err
	}
	defer loaded.Release()
	path, err := study.Fit(ctx, loaded, &s)
	if err != nil {
		return err
	}
	j.Warn(study.ConvergenceWarnings(path.Tally)...)
	record := recordOf(struct {
		readSettings
		study.ModelSettings
	}{newReadSettings(in), s.ModelSettings}, path.Description)
	record.Solver = &path.Tally.Solver
	return publish(j, record, output.PresentPath(path), path.Tally.Uncertified == 0)
}
