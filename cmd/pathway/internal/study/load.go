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

// columns names those of the sample sheet that the settings use.
func (s RunSettings) columns() []string {
	return slices.DeleteFunc(append([]string{s.GroupColumn, s.FoldColumn}, s.design().Covariates...), func(name string) bool { return name == "" })
}

// load reads the inputs and poses the task.
func load(ctx context.Context, j *job.Job, in ingest.Options, s RunSettings) (*loaded, error) {
	in.Columns = s.columns()
	d, err := read(ctx, j, in)
	if err != nil {
		return nil, err
	}
	if d.Labelled == nil {
		remedy := "give a sample sheet or CLS file as --labels"
		if fields := d.Report.Samples.Fields; len(fields) > 0 {
			remedy = fmt.Sprintf("give --label-column one of the matrix's own %q, or a sample sheet as --labels", fields)
		}
		return nil, job.Refuse("", "the samples have no outcome", remedy)
	}
	l := &loaded{dataset: d, study: output.NewStudy(d)}
	l.study.Version, l.study.Match = j.Version, cmp.Or(in.Match, ingest.MatchLenient)
	if err := l.pose(in, s.ModelSettings, l.study.Response()); err != nil {
		return nil, err
	}
	limitGarbage(j.Memory())
	j.DoneReading()
	return l, nil
}

// check comes before the design is judged, since a caution may tell why that fails.
func (l *loaded) check(ctx context.Context, j *job.Job, s RunSettings) error {
	return checkSamples(ctx, l.dataset, l.study, s.design(), func(message string) { j.Warn(message) })
}

func (l *loaded) pose(in ingest.Options, s ModelSettings, response classify.Response) (err error) {
	d := l.dataset
	data := classify.Data{Response: response}
	for g := range d.Matrix.Genes() {
		data.Genes = append(data.Genes, d.Matrix.Row(g))
	}
	if data.Covariates, err = l.encodeCovariates(s.Covariates); err != nil {
		return job.Refuse(in.Labels, err.Error(), "write NA for a missing value, merge rare levels, or leave the column out of --covariates")
	}
	l.task, err = classify.NewTask(data, l.study.Members(), s.options())
	if _, ofResponse := errors.AsType[*classify.ResponseError](err); ofResponse {
		return l.explain(err, in.Labels)
	} else if err != nil {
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
		s, counts, cause := l.study, l.study.Reading.Labels, e.Cause
		if s.Positive != nil {
			cause = fmt.Sprintf("with %d %q and %d %q, %s", counts.Positive, s.PositiveClass, counts.Negative, s.NegativeClass, cause)
		}
		return job.Refuse(labels, cause, e.Remedy+unusedClasses(counts.Classes))
	}
	if e, ok := errors.AsType[*classify.ResponseError](err); ok {
		return job.Refuse(labels, e.Cause, e.Remedy)
	}
	if errors.Is(err, classify.ErrSeparated) {
		return job.Refuse(labels, "the covariates alone separate the outcomes, so their weights have no finite value",
			"leave out of --covariates any column that gives the outcome away")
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
