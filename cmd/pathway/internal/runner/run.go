package runner

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

// Run is a nested cross-validation and a final model, or one shard of them.
type Run struct {
	Inputs   ingest.Options
	Settings study.Settings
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
	loaded, err := load(ctx, j, r.Inputs, &r.Settings)
	if err != nil {
		return err
	}
	defer loaded.Release()
	plan, p, err := r.plan(ctx, j, loaded)
	if err != nil {
		return err
	}
	log, err := openJournal(j, p, r.Resume, mayRestart)
	if err != nil {
		return err
	}
	defer log.close()
	err = plan.Compute(ctx, p.missing(), func(u *crossval.UnitResult) error {
		p.results = append(p.results, u)
		return log.add(u)
	})
	if err != nil {
		return err
	}
	j.DoneSolving()
	results, err := p.finish(j)
	if err != nil {
		return err
	}
	log.discard() // before anything is printed, since a closed pipe ends the process
	results.WriteSummary(j.Stdout)
	return j.Conclude(p.certified())
}

// plan also tests the sets, which is too quick to be worth a place in the journal.
func (r Run) plan(ctx context.Context, j *job.Job, loaded *study.Study) (*study.Plan, *part, error) {
	s := r.Settings
	plan, err := study.NewPlan(ctx, loaded, &s)
	// A merge takes the description from the first shard, so the others need no test.
	if err == nil && r.Shard.Index <= 1 {
		err = plan.Test(ctx)
	}
	if err != nil {
		return nil, nil, err
	}
	plan.Version, s.Folds, s.InnerFolds = j.Version, cmp.Or(s.Folds, plan.Procedure.Folds), plan.Procedure.InnerFolds
	return plan, &part{header: header{Shard: r.Shard, Settings: allSettings{newReadSettings(r.Inputs), s}, Description: plan.Description}}, nil
}

// finish writes a shard, or the results of a whole study.
func (p *part) finish(j *job.Job) (output.Results, error) {
	tally, record := crossval.Total(p.results), recordOf(p.Settings, p.Description)
	j.Warn(study.ConvergenceWarnings(tally)...)
	if p.Settings.Solver != "" { // earlier releases did not count
		record.Solver = &tally.Solver
	}
	if p.Shard != (Shard{}) {
		record.Settings = struct {
			allSettings
			Shard string `json:"shard"`
		}{p.Settings, p.Shard.String()}
		return p, j.Finish(record, p.Files())
	}
	result, err := p.Description.Summarise(p.results)
	if err != nil {
		return nil, err
	}
	results := output.Present(result)
	return results, j.Finish(record, results.Files())
}

func (p *part) certified() bool { return crossval.Total(p.results).Uncertified == 0 }

// Files lists the one file of a shard.
func (p *part) Files() []output.File { return []output.File{{Name: shardName, Write: p.write}} }

// WriteSummary says what a shard holds.
func (p *part) WriteSummary(w io.Writer) {
	fmt.Fprintf(w, "Shard %v holds %s of the study's %s. Join the shards with `pathway merge`.\n",
		p.Shard, text.Int(len(p.results)), text.Count(len(p.Description.Units()), "unit"))
}
