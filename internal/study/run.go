package study

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/job"
	"github.com/ladmpsap/pathway/internal/output"
	"github.com/ladmpsap/pathway/internal/text"
)

// Run is a nested cross-validation and a final model, or one shard of them.
type Run struct {
	Inputs   ingest.Options
	Settings RunSettings
	// Shard is the zero value for a whole run.
	Shard Shard
	// Resume keeps the units that an interrupted run in the same folder finished.
	Resume bool

	simulated bool
	// epilogue, if not nil, adds to the summary.
	epilogue func(*output.Run)
}

// Do runs it.
func (r Run) Do(ctx context.Context, env job.Env) error {
	results := output.RunFileNames()
	if r.Shard != (Shard{}) {
		results = []string{shardName}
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
	j, err := job.Start(env, "run", results, inputPaths(r.Inputs))
	if err != nil {
		return err
	}
	defer j.Close()
	return r.in(ctx, j, mayRestart)
}

func (r Run) in(ctx context.Context, j *job.Job, mayRestart bool) error {
	s := r.Settings
	l, err := load(ctx, j, r.Inputs, s.ModelSettings, s.GroupColumn, s.FoldColumn)
	if err != nil {
		return err
	}
	defer l.dataset.Matrix.Release()
	plan, err := r.plan(j, l)
	if err != nil {
		return l.explain(err, r.Inputs.Labels)
	}
	atOnce, err := l.unitsThatFit(j, plan.UnitBytes())
	if err != nil {
		return err
	}

	p := &part{header: header{Shard: r.Shard, Settings: allSettings{newReadSettings(r.Inputs), s}, Study: l.study}}
	log, err := openJournal(j, p, r.Resume, mayRestart)
	if err != nil {
		return err
	}
	defer log.close()
	if err := compute(ctx, j, plan, p, atOnce, log); err != nil {
		return log.advise(err)
	}
	j.DoneSolving()

	uncertified := p.warnUncertified(j)
	if r.Shard == (Shard{}) {
		err = finishRun(j, p, r.epilogue)
	} else {
		err = finishShard(j, p)
	}
	if err != nil {
		return log.advise(err)
	}
	log.discard()
	return j.Conclude(uncertified == 0)
}

// plan completes the study's description, and checks its design.
func (r Run) plan(j *job.Job, l *loaded) (plan *crossval.Plan, err error) {
	s, study := r.Settings, l.study
	study.Simulated, study.GroupColumn, study.FoldColumn = r.simulated, s.GroupColumn, s.FoldColumn
	if study.Design.Clusters, err = l.completeColumn(s.GroupColumn, r.Inputs.Labels); err != nil {
		return nil, err
	}
	if study.Design.Folds, err = l.completeColumn(s.FoldColumn, r.Inputs.Labels); err != nil {
		return nil, err
	}
	if plan, err = crossval.NewPlan(l.task, study.Design, s.procedure()); err != nil {
		return nil, err
	}
	study.Procedure, study.Warnings = plan.Options(), j.Warnings()
	return plan, nil
}

// completeColumn returns a column of the sample sheet that may have no gap, or nil
// if the name is empty.
func (l *loaded) completeColumn(name, file string) ([]string, error) {
	if name == "" {
		return nil, nil
	}
	values := l.dataset.Columns[name]
	if i := slices.Index(values, ""); i >= 0 {
		return nil, job.Refuse(file, fmt.Sprintf("sample %q has no value in the column %q", l.study.Design.IDs[i], name), "fill it in, or remove the sample's row")
	}
	return values, nil
}

// compute adds to p the outcomes that it lacks, and keeps each in the journal.
func compute(ctx context.Context, j *job.Job, plan *crossval.Plan, p *part, atOnce int, log *journal) error {
	units := p.missing()
	progress := func(done float64) { j.Progress("cross-validating", done, float64(len(units))) }
	progress(0)
	return plan.Run(ctx, units, crossval.Resources{Threads: j.Threads, UnitsAtOnce: atOnce, Progress: progress}, func(o *crossval.Outcome) error {
		p.outcomes = append(p.outcomes, o)
		return log.add(o)
	})
}

// finishRun writes the results of a whole study.
func finishRun(j *job.Job, p *part, epilogue func(*output.Run)) error {
	result, err := crossval.Summarise(p.Study.Design, p.Study.Procedure, p.outcomes)
	if err != nil {
		return err
	}
	p.Study.Warnings = j.Warnings()
	run := output.NewRun(p.Study, result)
	if err := j.Finish(recordOf(p.Settings, &p.Study.Reading), run.Files()); err != nil {
		return err
	}
	if run.WriteSummary(j.Stdout); epilogue != nil {
		epilogue(run)
	}
	return nil
}

func finishShard(j *job.Job, p *part) error {
	settings := struct {
		allSettings
		Shard string `json:"shard"`
	}{p.Settings, p.Shard.String()}
	if err := j.Finish(recordOf(settings, &p.Study.Reading), []output.File{{Name: shardName, Write: p.write}}); err != nil {
		return err
	}
	fmt.Fprintf(j.Stdout, "Shard %v holds %s of the study's %s. Join the shards with `pathway merge`.\n",
		p.Shard, text.Int(len(p.outcomes)), text.Count(len(p.Study.Procedure.Units()), "unit"))
	return nil
}
