package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/ingest"
)

// work is a part with what it takes to compute its units.
type work struct {
	*part
	dataset *ingest.Dataset
	plan    *crossval.Plan
	atOnce  int
	large   bool
}

// prepare reads the inputs, and checks the design and the memory before any fit.
// It also tests the sets, which is too quick to be worth a place in the journal.
func (r Run) prepare(ctx context.Context, j *job.Job) (*work, error) {
	s := r.Settings
	l, err := load(ctx, j, r.Inputs, s)
	if err != nil {
		return nil, err
	}
	if err := l.check(ctx, j, s); err != nil {
		return nil, err
	}
	w := &work{dataset: l.dataset, large: l.matrixBytes() > largeBytes, part: &part{header: header{Shard: r.Shard, Settings: allSettings{newReadSettings(r.Inputs), s}, Study: l.study}}}
	if w.plan, err = r.plan(l); err != nil {
		return nil, l.explain(err, r.Inputs.Labels)
	}
	w.settleFolds(j)
	if w.atOnce, err = l.unitsThatFit(j, w.plan.UnitBytes()); err != nil {
		return nil, err
	}
	// A merge takes the study from the first shard, so the others need no test.
	if r.Shard.Index <= 1 {
		if err := l.testSets(ctx, j, s); errors.Is(err, enrich.ErrUntestable) {
			j.Warn(untestable)
		} else if err != nil {
			return nil, err
		}
	}
	w.Study.Procedure, w.Study.Warnings = w.plan.Options(), j.Warnings()
	return w, nil
}

func (r Run) plan(l *loaded) (plan *crossval.Plan, err error) {
	s, study := r.Settings, l.study
	study.FoldColumn = s.FoldColumn
	if err := l.takeGroups(s.GroupColumn, r.Inputs.Labels); err != nil {
		return nil, err
	}
	if study.Design.Folds, err = l.completeColumn(s.FoldColumn, r.Inputs.Labels); err != nil {
		return nil, err
	}
	return crossval.NewPlan(l.task, study.Design, s.procedure())
}

func (l *loaded) takeGroups(column, file string) (err error) {
	l.study.GroupColumn = column
	l.study.Design.Clusters, err = l.completeColumn(column, file)
	return err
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

// compute adds the outcomes that the part lacks, and gives each to keep.
func (w *work) compute(ctx context.Context, j *job.Job, keep func(*crossval.Outcome) error) error {
	defer j.DoneSolving()
	units := w.missing()
	progress := func(done float64) { j.Progress("cross-validating", done, float64(len(units))) }
	progress(0)
	return w.plan.Run(ctx, units, crossval.Resources{Threads: j.Threads, UnitsAtOnce: w.atOnce, Progress: progress}, func(o *crossval.Outcome) error {
		w.outcomes = append(w.outcomes, o)
		if w.large {
			runtime.GC() // so that the next unit reuses this one's copy of the matrix
		}
		return keep(o)
	})
}

// settleFolds records the numbers of folds that no flag gave, and says if they are fewer than usual.
func (w *work) settleFolds(j *job.Job) {
	const usual = 5
	s, planned := &w.Settings, w.plan.Options()
	if s.Folds == 0 && s.FoldColumn == "" && planned.Folds < usual {
		j.Warnf("there are too few samples for %d folds, so %d are used", usual, planned.Folds)
	}
	s.Folds, s.InnerFolds = cmp.Or(s.Folds, planned.Folds), cmp.Or(s.InnerFolds, planned.InnerFolds)
}
