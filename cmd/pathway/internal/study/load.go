package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
)

// loaded is a study in memory. The task's rows are views of the dataset's Arrow buffers.
type loaded struct {
	dataset *ingest.Dataset
	task    *classify.Task
	study   *output.Study
}

func inputPaths(in ingest.Options) []string {
	return append([]string{in.Expression, in.Labels, in.IDMap}, in.GeneSets...)
}

// read loads the inputs with the job's resources, and passes their warnings on.
func read(ctx context.Context, j *job.Job, in ingest.Options) (*ingest.Dataset, error) {
	d, err := ingest.Load(ctx, j.Equip(in))
	if err != nil {
		return nil, err
	}
	j.Warn(d.Report.Warnings...)
	return d, nil
}

// load reads the inputs and poses the task. The columns are those of the sample
// sheet that are wanted beside the covariates.
func load(ctx context.Context, j *job.Job, in ingest.Options, s ModelSettings, columns ...string) (*loaded, error) {
	in.Columns = slices.DeleteFunc(columns, func(name string) bool { return name == "" })
	for _, spec := range s.Covariates {
		name, _ := parseCovariate(spec)
		in.Columns = append(in.Columns, name)
	}
	d, err := read(ctx, j, in)
	if err != nil {
		return nil, err
	}
	if d.Positive == nil {
		remedy := "give a sample sheet or CLS file as --labels"
		if fields := d.Report.Samples.Fields; len(fields) > 0 {
			remedy = fmt.Sprintf("give --label-column one of the matrix's own %q, or a sample sheet as --labels", fields)
		}
		return nil, job.Refuse("", "the samples have no classes", remedy)
	}
	l := &loaded{dataset: d, study: output.NewStudy(d)}
	l.study.Version, l.study.Match = j.Version, cmp.Or(in.Match, ingest.MatchLenient)
	if err := l.pose(in, s); err != nil {
		return nil, err
	}
	limitGarbage(l.matrixBytes(), j.Memory())
	j.DoneReading()
	return l, nil
}

func (l *loaded) pose(in ingest.Options, s ModelSettings) (err error) {
	d := l.dataset
	data := classify.Data{Positive: d.Positive}
	for g := range d.Matrix.Genes() {
		data.Genes = append(data.Genes, d.Matrix.Row(g))
	}
	if data.Covariates, err = l.encodeCovariates(s.Covariates); err != nil {
		return job.Refuse(in.Labels, err.Error(), "write NA for a missing value, merge rare levels, or leave the column out of --covariates")
	}
	if l.task, err = classify.NewTask(data, l.study.Members(), s.options()); err != nil {
		return job.Refuse(in.Expression, strings.TrimPrefix(err.Error(), "classify: "), "check the matrix and --transform")
	}
	l.study.SetTask(l.task)
	if l.task.Groups().Len() == 0 {
		return l.noSetFits(in, s)
	}
	return nil
}

// parseCovariate reads "name" or "name:categorical".
func parseCovariate(spec string) (name string, categorical bool) {
	return strings.CutSuffix(spec, ":categorical")
}

func (l *loaded) encodeCovariates(specs []string) ([][]float64, error) {
	var all [][]float64
	for _, spec := range specs {
		name, categorical := parseCovariate(spec)
		c, err := classify.NewCovariate(name, l.dataset.Columns[name], categorical)
		if err != nil {
			return nil, err
		}
		rows, err := c.Rows(l.dataset.Columns[name])
		if err != nil {
			return nil, err
		}
		l.study.Covariates, all = append(l.study.Covariates, c), append(all, rows...)
	}
	return all, nil
}

func (l *loaded) noSetFits(in ingest.Options, s ModelSettings) error {
	var sizes []int
	for _, d := range l.task.Groups().Dropped {
		sizes = append(sizes, d.Size)
	}
	genes := l.dataset.Report.Genes
	return job.Refuse(in.GeneSets[0],
		fmt.Sprintf("no gene set has from %d to %d measured genes that vary: the sets have from %d to %d, and %s of their %s are in the matrix",
			s.MinSize, s.MaxSize, slices.Min(sizes), slices.Max(sizes), text.Int(genes.Kept), text.Count(genes.Wanted, "gene")),
		"change --min-size or --max-size, or see with `pathway inspect` whether the ids match")
}

// explain turns the faults of a design into errors that the user can mend.
func (l *loaded) explain(err error, labels string) error {
	if e, ok := errors.AsType[*crossval.DesignError](err); ok {
		s, counts := l.study, l.study.Reading.Labels
		cause := fmt.Sprintf("with %d %q and %d %q, %s", counts.Positive, s.PositiveClass, counts.Negative, s.NegativeClass, e.Cause)
		return job.Refuse(labels, cause, e.Remedy+unusedClasses(counts.Classes))
	}
	if errors.Is(err, classify.ErrSeparated) {
		return job.Refuse(labels, "the covariates alone separate the classes, so their weights have no finite value",
			"leave out of --covariates any column that gives the class away")
	}
	return err
}

// unusedClasses adds to a remedy the classes that could be a small one under another name.
func unusedClasses(classes []ingest.Class) string {
	var unused []string
	for _, c := range classes {
		if c.Role == "unused" {
			unused = append(unused, fmt.Sprintf("%q (%d)", c.Name, c.Count))
		}
	}
	if unused == nil {
		return ""
	}
	return "; to pool any of " + text.List(unused, 6) + " with these, name them too, as in --negative A,B"
}
