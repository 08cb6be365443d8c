package runner

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/simulate"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/outcome"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

// Demo writes a simulated study as ordinary input files, and runs it. It is over too
// soon to need a journal.
func Demo(ctx context.Context, env job.Env, seed uint64, kind outcome.Kind) error {
	const matrix, labels, sets = "expression.tsv", "labels.tsv", "gene_sets.gmt"
	j, err := job.Start(env, "demo", output.RunFileNames(), nil)
	if err != nil {
		return err
	}
	defer j.Close()
	sim := simulate.New(simulate.Demo(seed, string(kind)))
	if err := j.Provide([]output.File{{Name: matrix, Write: sim.WriteMatrix}, {Name: labels, Write: sim.WriteLabels}, {Name: sets, Write: sim.WriteSets}}); err != nil {
		return err
	}
	fmt.Fprint(j.Stdout, text.Wrap(fmt.Sprintf(
		"These data are simulated: correlated genes in %d overlapping sets, of which %d are planted to go with the outcome. The inputs are %s, %s and %s.",
		len(sim.Sets), len(sim.Planted), j.Path(matrix), j.Path(labels), j.Path(sets)), ""), "\n")

	in := ingest.Options{Expression: j.Path(matrix), Labels: j.Path(labels), GeneSets: []string{j.Path(sets)}, Outcome: ingest.OutcomeKind(kind)}
	if sim.Positive != nil {
		in.Positive = simulate.PositiveClass
	}
	s := study.Defaults()
	s.Seed = &seed
	loaded, err := load(ctx, j, in, &s)
	if err != nil {
		return err
	}
	defer loaded.Release()
	result, err := study.Run(ctx, loaded, &s)
	if err != nil {
		return err
	}
	result.Version, result.Simulated, s.Folds, s.InnerFolds = j.Version, true, result.Procedure.Folds, result.Procedure.InnerFolds
	tally, record := result.CrossValidation.Tally, recordOf(allSettings{newReadSettings(in), s}, result.Description)
	record.Solver = &tally.Solver
	j.Warn(study.ConvergenceWarnings(tally)...)
	return publish(j, record, demoResults{output.Present(result), sim.Planted, result}, tally.Uncertified == 0)
}

type demoResults struct {
	output.Results
	planted []int
	result  *study.Result
}

// WriteSummary also says which of the planted sets were found.
func (d demoResults) WriteSummary(w io.Writer) {
	d.Results.WriteSummary(w)
	fmt.Fprintln(w, "\nPlanted sets")
	for _, set := range d.planted {
		name, verdict := simulate.SetName(set), "not found"
		for _, f := range d.result.Findings {
			if slices.Contains(d.result.Names(f.Group), name) {
				verdict = "found"
			} else if slices.Contains(d.result.Names(f.Relatives...), name) {
				verdict = "found, as a relative of " + d.result.Names(f.Group)[0]
			}
		}
		fmt.Fprintf(w, "  %s  %s\n", name, verdict)
	}
}
