package study

import (
	"cmp"
	"context"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
)

// pathLength values of μ reach down to a twentieth of μ_max.
const pathLength = 20

// Fit fits the path on all samples.
func Fit(ctx context.Context, env job.Env, in ingest.Options, s ModelSettings) error {
	results := []string{"path.tsv", "coefficients.tsv", "pathways.tsv", "covariates.tsv", "dropped.tsv"}
	j, err := job.Start(env, "fit", results, inputPaths(in))
	if err != nil {
		return err
	}
	defer j.Close()
	l, err := load(ctx, j, in, RunSettings{ModelSettings: s})
	if err != nil {
		return err
	}
	defer l.dataset.Matrix.Release()
	if _, err := l.unitsThatFit(j, l.task.TrainerBytes(0)+int64(cmp.Or(len(s.Mu), pathLength))*l.task.FitBytes()); err != nil {
		return err
	}
	path, err := fitPath(ctx, j, l.task, s)
	if err != nil {
		return l.explain(err, in.Labels)
	}
	j.DoneSolving()

	missed := len(slices.DeleteFunc(slices.Clone(path), func(f *classify.Fit) bool { return f.Converged }))
	warnUncertified(j, missed, len(path))
	fits := output.Fits{Study: l.study, Path: path}
	settings := struct {
		readSettings
		ModelSettings
	}{newReadSettings(in), s}
	if err := j.Finish(recordOf(settings, &l.study.Reading), fits.Files()); err != nil {
		return err
	}
	fits.WriteSummary(j.Stdout)
	return j.Conclude(missed == 0)
}

// fitPath fits from the largest μ down, and returns the fits in the order asked for.
func fitPath(ctx context.Context, j *job.Job, task *classify.Task, s ModelSettings) ([]*classify.Fit, error) {
	trainer, err := task.Train(nil)
	if err != nil {
		return nil, err
	}
	path, grid := trainer.Pathways(), s.Mu
	if len(grid) == 0 {
		grid = path.Grid(pathLength)
	}
	descending := slices.Compact(slices.SortedFunc(slices.Values(grid), func(a, b float64) int { return cmp.Compare(b, a) }))
	byMu := map[float64]*classify.Fit{}
	for k, mu := range descending {
		j.Progress("fitting", float64(k), float64(len(descending)))
		if byMu[mu], err = path.Fit(ctx, mu, s.Tol); err != nil {
			return nil, err
		}
	}
	j.Progress("fitting", float64(len(descending)), float64(len(descending)))
	fits := make([]*classify.Fit, len(grid))
	for k, mu := range grid {
		fits[k] = byMu[mu]
	}
	return fits, nil
}

func recordOf(settings any, reading *ingest.Report) job.Record {
	return job.Record{Settings: settings, Inputs: reading.Files, Reading: reading}
}

func warnUncertified(j *job.Job, missed, fits int) {
	if missed > 0 {
		j.Warnf("%s of %s ran out of iterations before the duality gap met the tolerance; raise --max-iterations or --tol",
			text.Int(missed), text.Count(fits, "fit"))
	}
}
