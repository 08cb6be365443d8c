package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/memory"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/qc"
)

// analysis is a study with settings, and what is known of it so far.
type analysis struct {
	*Description
	study    *Study
	settings Settings
	task     *classify.Task
	// modelBytes is what the task and the comparisons hold for several classes.
	modelBytes int64
}

func newAnalysis(s *Study, settings *Settings) *analysis {
	a := &analysis{Description: s.describe(), study: s, settings: settings.complete()}
	a.settings.Resources = a.settings.withDefaults()
	a.GroupColumn, a.FoldColumn, a.FDR, a.Procedure.Seed = a.settings.GroupColumn, a.settings.FoldColumn, a.settings.FDR, *a.settings.Seed
	return a
}

func (a *analysis) warnf(format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	a.Warnings = append(a.Warnings, message)
	if a.settings.Warn != nil {
		a.settings.Warn(message)
	}
}

// prepare poses the task, checks the samples and takes their groups. The checks come before the
// design is judged, since a caution may tell why that fails.
func (a *analysis) prepare(ctx context.Context, pose func() error) (err error) {
	if err := pose(); err != nil {
		return err
	}
	if err := a.checkSamples(ctx, qc.Study{}); err != nil {
		return err
	}
	a.Design.Clusters, err = a.completeColumn(a.GroupColumn)
	return err
}

// poseSets poses a task that serves for all but fitting. That of several classes would
// hold each set once for each class.
func (a *analysis) poseSets() error {
	response := classify.NewResponse(a.Outcome)
	if response == nil || response.Outputs() == 1 {
		return a.pose(response)
	}
	if _, err := classify.Residuals(response); err != nil {
		return a.explain(err)
	}
	return a.pose(make(classify.Binary, response.Len()))
}

// poseModel poses the task of the fits, unless that alone would exceed the memory.
func (a *analysis) poseModel() error {
	response := classify.NewResponse(a.Outcome)
	if err := a.poseSets(); err != nil || response.Outputs() == 1 {
		return err
	}
	memberships, _ := a.Groups.Dims()
	outputs := int64(response.Outputs())
	// The task's copy is built from another.
	if a.modelBytes = 16 * outputs * int64(memberships); a.fixedBytes() > a.settings.MaxBytes {
		_, err := a.unitsThatFit(outputs * a.task.TrainerBytes(cmp.Or(a.settings.InnerFolds, 5)))
		return err
	}
	return a.pose(response)
}

func (a *analysis) pose(response classify.Response) error {
	options, err := a.settings.options()
	if err != nil {
		return err
	}
	data := classify.Data{Genes: a.study.values(), Response: response}
	if data.Covariates, err = a.encodeCovariates(); err != nil {
		return err
	}
	a.task, err = classify.NewTask(data, membersOf(a.Sets), options)
	if _, ofResponse := errors.AsType[*classify.ResponseError](err); ofResponse {
		return a.explain(err)
	} else if err != nil {
		return refuse(a.study.inputs.Expression, strings.TrimPrefix(err.Error(), "classify: "), "check the matrix and --transform")
	}
	a.Options, a.Groups, a.Varies = a.task.Options(), a.task.Groups(), make([]bool, len(data.Genes))
	for g := range a.Varies {
		a.Varies[g] = a.task.Varies(g)
	}
	if a.Groups.Len() == 0 {
		return a.noSetFits()
	}
	return nil
}

func (a *analysis) encodeCovariates() (all [][]float64, err error) {
	for _, spec := range a.settings.Covariates {
		name, asLevels := strings.CutSuffix(spec, categorical)
		values, err := a.column(name)
		if err != nil {
			return nil, err
		}
		c, err := classify.NewCovariate(name, values, asLevels)
		if err != nil {
			return nil, refuse(a.study.inputs.Labels, err.Error(), "write NA for a missing value, merge rare levels, or leave the column out of --covariates")
		}
		rows, _ := c.Rows(values) // which gave it its levels
		a.Covariates, all = append(a.Covariates, c), append(all, rows...)
	}
	return all, nil
}

// column returns one of the sample sheet, or nil if the name is empty.
func (a *analysis) column(name string) ([]string, error) {
	values := a.study.Sheet[name]
	if name != "" && len(values) != len(a.Design.IDs) {
		return nil, refuse(a.study.inputs.Labels, fmt.Sprintf("there is no column %q with a value for each sample", name),
			fmt.Sprintf("give one of %q", slices.Sorted(maps.Keys(a.study.Sheet))))
	}
	return values, nil
}

// completeColumn is column for one that may have no gap.
func (a *analysis) completeColumn(name string) ([]string, error) {
	values, err := a.column(name)
	if i := slices.Index(values, ""); i >= 0 {
		return nil, refuse(a.study.inputs.Labels, fmt.Sprintf("sample %q has no value in the column %q", a.Design.IDs[i], name), "fill it in, or remove the sample's row")
	}
	return values, err
}

func (a *analysis) noSetFits() error {
	var sizes []int
	for _, d := range a.Groups.Dropped {
		sizes = append(sizes, d.Size)
	}
	genes, found, remedy := a.Reading.Genes, "are in the matrix", "see with `pathway inspect` whether the ids match"
	if slices.ContainsFunc(genes.Dropped, func(o ingest.Omission) bool { return o.Reason == ingest.TooFewReads }) {
		found, remedy = "have enough reads", "keep genes with few reads by --transform logcpm, or "+remedy
	}
	if genes.Only != nil {
		found, remedy = found+" after --only-genes", "give the list of genes as one more of the --gene-sets, or "+remedy
	}
	return refuse(a.study.inputs.GeneSets[0],
		fmt.Sprintf("no gene set has from %d to %d measured genes that vary: the sets have from %d to %d, and %s of their %s %s",
			a.settings.MinSize, a.settings.MaxSize, slices.Min(sizes), slices.Max(sizes), text.Int(genes.Kept), text.Count(genes.Wanted, "gene"), found),
		"change --min-size or --max-size, or "+remedy)
}

// fixedBytes bounds the memory that is held whatever the work.
func (a *analysis) fixedBytes() int64 {
	matrix := 8 * a.study.heldValues()
	garbage := max(32<<20, matrix/10) // with less room for it, the collector would never rest
	memberships, _ := a.Groups.Dims()
	const perMember = 32 // in the sets as read, and in the groups
	return memory.Program + matrix + garbage + perMember*int64(memberships) + a.modelBytes
}

// unitsThatFit returns how many units of work, of the given size, may run at once beside the matrix.
func (a *analysis) unitsThatFit(unitBytes int64) (int, error) {
	fixed, limit := a.fixedBytes(), a.settings.MaxBytes
	if fixed+unitBytes > limit {
		cause, remedy := memory.Shortage(float64(fixed+unitBytes), limit, "gene sets or samples")
		return 0, refuse("", cause, remedy)
	}
	return int(min((limit-fixed)/unitBytes, int64(a.settings.Threads))), nil
}

// explain turns the faults of a design into errors that the user can mend.
func (a *analysis) explain(err error) error {
	labels := a.study.inputs.Labels
	if e, ok := errors.AsType[*crossval.DesignError](err); ok {
		cause := e.Cause
		if o := a.Outcome; o.Positive != nil {
			cause = fmt.Sprintf("with %d %q and %d %q, %s", seq.Count(o.Positive, true), o.PositiveClass, seq.Count(o.Positive, false), o.NegativeClass, cause)
		}
		return refuse(labels, cause, e.Remedy+unusedClasses(a.Reading.Labels.Classes))
	}
	if e, ok := errors.AsType[*classify.ResponseError](err); ok {
		return refuse(labels, e.Cause, e.Remedy)
	}
	if errors.Is(err, classify.ErrSeparated) {
		return refuse(labels, "the covariates alone separate the outcomes, so their weights have no finite value",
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
