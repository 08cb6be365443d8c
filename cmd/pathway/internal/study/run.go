package study

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
)

// Run is a nested cross-validation and a final model, or one shard of them.
type Run struct {
	Inputs   ingest.Options
	Settings RunSettings
	// Shard is the zero value for a whole run.
	Shard Shard
	// Resume keeps the units that an interrupted run in the same folder finished.
	Resume bool
}

// Do computes the units that are not in the journal yet, and writes the results.
func (r Run) Do(ctx context.Context, env job.Env) error {
	names := output.RunFileNames()
	if r.Shard != (Shard{}) {
		names = []string{shardName}
	}
	switch interrupted := exists(journalPath(env.Out)); {
	case env.Force:
	case interrupted && !r.Resume:
		return job.Refuse(env.Out, "this folder holds a run that was interrupted or is still going", "add --resume to carry on, or --force to start again")
	case !interrupted && r.Resume && exists(filepath.Join(env.Out, "run.json")):
		return job.Refuse(env.Out, "there is nothing to resume: this folder already holds finished results", "add --force to compute them again")
	}
	mayRestart := env.Force
	env.Force = env.Force || r.Resume && exists(leavePath(env.Out))
	j, err := job.Start(env, "run", names, inputPaths(r.Inputs))
	if err != nil {
		return err
	}
	defer j.Close()
	w, err := r.prepare(ctx, j)
	if err != nil {
		return err
	}
	defer w.dataset.Matrix.Release()
	log, err := openJournal(j, w.part, r.Resume, mayRestart)
	if err != nil {
		return err
	}
	defer log.close()
	if err := w.compute(ctx, j, log.add); err != nil {
		return log.advise(err)
	}
	certified := w.warnUncertified(j) == 0
	results, err := w.finish(j)
	if err != nil {
		return log.advise(err)
	}
	log.discard() // before anything is printed, since a closed pipe ends the process
	results.WriteSummary(j.Stdout)
	return j.Conclude(certified)
}

type summariser interface{ WriteSummary(io.Writer) }

func (p *part) finish(j *job.Job) (summariser, error) {
	if p.Shard == (Shard{}) {
		return p.finishRun(j)
	}
	settings := struct {
		allSettings
		Shard string `json:"shard"`
	}{p.Settings, p.Shard.String()}
	return p, j.Finish(recordOf(settings, &p.Study.Reading), []output.File{{Name: shardName, Write: p.write}})
}

// finishRun writes the results of a whole study.
func (p *part) finishRun(j *job.Job) (*output.Run, error) {
	result, err := crossval.Summarise(p.Study.Design, p.Study.Procedure, p.outcomes)
	if err != nil {
		return nil, err
	}
	p.Study.Warnings = j.Warnings()
	run, err := output.NewRun(p.Study, result)
	if err != nil {
		return nil, err
	}
	return run, j.Finish(recordOf(p.Settings, &p.Study.Reading), run.Files())
}

// WriteSummary says what a shard holds.
func (p *part) WriteSummary(w io.Writer) {
	fmt.Fprintf(w, "Shard %v holds %s of the study's %s. Join the shards with `pathway merge`.\n",
		p.Shard, text.Int(len(p.outcomes)), text.Count(len(p.Study.Procedure.Units()), "unit"))
}
