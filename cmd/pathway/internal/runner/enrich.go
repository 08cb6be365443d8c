package runner

import (
	"context"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

// Enrich tests every gene set, and fits no model.
func Enrich(ctx context.Context, env job.Env, in ingest.Options, s study.Settings) error {
	j, err := job.Start(env, "enrich", output.EnrichmentFileNames(), inputPaths(in))
	if err != nil {
		return err
	}
	defer j.Close()
	loaded, err := load(ctx, j, in, &s)
	if err != nil {
		return err
	}
	defer loaded.Release()
	result, err := study.Enrich(ctx, loaded, &s)
	if err != nil {
		return err
	}
	result.Version = j.Version
	settings := struct {
		readSettings
		MinSize     int      `json:"min_size"`
		MaxSize     int      `json:"max_size"`
		Covariates  []string `json:"covariates,omitempty"`
		GroupColumn string   `json:"group_column,omitempty"`
		Reference   string   `json:"reference,omitempty"`
		Seed        uint64   `json:"seed"`
		study.TestSettings
	}{newReadSettings(in), s.MinSize, s.MaxSize, s.Covariates, s.GroupColumn, in.ReferenceClass, *s.Seed, s.TestSettings}
	return publish(j, recordOf(settings, result.Description), output.Present(result), true)
}
