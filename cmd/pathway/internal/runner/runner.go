// Package runner joins package study to a folder of results. It also splits a run into
// shards, resumes one, and merges them.
package runner

import (
	"context"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

func inputPaths(in ingest.Options) []string {
	return append(append([]string{in.Expression, in.Labels, in.IDMap, in.OnlyGenes}, in.MoreLabels...), in.GeneSets...)
}

// load reads a study, and gives the settings the job's resources.
func load(ctx context.Context, j *job.Job, in ingest.Options, s *study.Settings) (*study.Study, error) {
	in.Columns = s.Columns()
	loaded, err := study.Load(ctx, j.Equip(in))
	if err != nil {
		return nil, err
	}
	j.Warn(loaded.Warnings()...)
	limitGarbage(j.MaxMemory)
	j.DoneReading()
	s.Resources = study.Resources{Threads: j.Threads, MaxBytes: j.MaxMemory, Progress: j.Progress, Warn: func(message string) { j.Warn(message) }}
	return loaded, nil
}

func recordOf(settings any, d *study.Description) job.Record {
	return job.Record{Settings: settings, Inputs: d.Reading.Files, Reading: &d.Reading}
}

// publish writes the results, and then prints their summary.
func publish(j *job.Job, record job.Record, results output.Results, certified bool) error {
	j.DoneSolving()
	if err := j.Finish(record, results.Files()); err != nil {
		return err
	}
	results.WriteSummary(j.Stdout)
	return j.Conclude(certified)
}

// readSettings are the flags that say how the inputs are read.
type readSettings struct {
	LabelColumn string             `json:"label_column,omitempty"`
	Positive    string             `json:"positive,omitempty"`
	Negative    string             `json:"negative,omitempty"`
	CLSOrder    ingest.CLSOrder    `json:"cls_order,omitempty"`
	SamplesIn   ingest.Orientation `json:"samples_in,omitempty"`
	CountColumn string             `json:"count_column,omitempty"`
	Transform   ingest.Transform   `json:"transform,omitempty"`
	Match       ingest.Match       `json:"match,omitempty"`
	Collapse    ingest.Collapse    `json:"collapse,omitempty"`
	Outcome     ingest.OutcomeKind `json:"outcome,omitempty"`
	TimeColumn  string             `json:"time_column,omitempty"`
	EventColumn string             `json:"event_column,omitempty"`
	Exclude     []string           `json:"exclude,omitempty"`
	Zeros       ingest.Zeros       `json:"zeros,omitempty"`
}

func newReadSettings(in ingest.Options) readSettings {
	return readSettings{
		in.LabelColumn, in.Positive, in.Negative, in.CLSOrder, in.SamplesIn, in.CountColumn, in.Transform, in.Match, in.Collapse,
		in.Outcome, in.TimeColumn, in.EventColumn, seq.Distinct(in.Exclude), in.Zeros,
	}
}
