package study

import (
	"cmp"
	"context"
	"errors"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
)

// Enrich tests every gene set, and fits no model.
func Enrich(ctx context.Context, env job.Env, in ingest.Options, s RunSettings) error {
	j, err := job.Start(env, "enrich", output.EnrichmentFileNames(), inputPaths(in))
	if err != nil {
		return err
	}
	defer j.Close()
	l, err := load(ctx, j, in, s)
	if err != nil {
		return err
	}
	defer l.dataset.Matrix.Release()
	if err := cmp.Or(l.check(ctx, j, s), l.takeGroups(s.GroupColumn, in.Labels)); err != nil {
		return err
	}
	if err := l.testSets(ctx, j, s); errors.Is(err, enrich.ErrUntestable) {
		return job.Refuse(in.Labels, untestable, "give more samples, or leave out a column that gives the outcome away")
	} else if err != nil {
		return err
	}
	j.DoneSolving()

	l.study.Procedure.Seed, l.study.Warnings = s.Seed, j.Warnings()
	results, err := output.NewEnrichment(l.study)
	if err != nil {
		return err
	}
	settings := struct {
		readSettings
		MinSize     int      `json:"min_size"`
		MaxSize     int      `json:"max_size"`
		Covariates  []string `json:"covariates,omitempty"`
		GroupColumn string   `json:"group_column,omitempty"`
		Seed        uint64   `json:"seed"`
		TestSettings
	}{newReadSettings(in), s.MinSize, s.MaxSize, s.Covariates, s.GroupColumn, s.Seed, s.TestSettings}
	if err := j.Finish(recordOf(settings, &l.study.Reading), results.Files()); err != nil {
		return err
	}
	results.WriteSummary(j.Stdout)
	return j.Conclude(true)
}

const untestable = "the gene sets cannot be tested, because too few independent samples are left after the groups and covariates, or these settle the outcome"

// testSets gives the study its enrichment.
func (l *loaded) testSets(ctx context.Context, j *job.Job, s RunSettings) (err error) {
	data, design := l.task.Data(), l.study.Design
	theta, err := classify.Residuals(data.Outcome())
	if err != nil {
		return l.explain(err, "")
	}
	progress := func(share float64) { j.Progress("testing the sets", share, 1) }
	samples := enrich.Data{Genes: data.Genes, Residuals: theta, Covariates: data.Covariates, Clusters: design.Clusters, IDs: design.IDs}
	sets, options := l.task.Groups().Selection, enrich.Options{Draws: s.Draws, Seed: s.Seed, Progress: progress}
	// No further thread needs as much as the first.
	if options.Threads, err = l.unitsThatFit(j, enrich.Bytes(samples, sets)); err != nil {
		return err
	}
	progress(0)
	l.study.FDR = s.FDR
	l.study.Enrichment, err = enrich.Test(ctx, samples, sets, options)
	return err
}
