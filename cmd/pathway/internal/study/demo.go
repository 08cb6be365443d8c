package study

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/simulate"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
)

// Demo writes a simulated study as ordinary input files, and runs it. It is over too
// soon to need a journal.
func Demo(ctx context.Context, env job.Env, seed uint64, outcome ingest.Outcome) error {
	const matrix, labels, sets = "expression.tsv", "labels.tsv", "gene_sets.gmt"
	j, err := job.Start(env, "demo", output.RunFileNames(), nil)
	if err != nil {
		return err
	}
	defer j.Close()
	sim := simulate.New(simulate.Demo(seed, string(outcome)))
	if err := j.Provide([]output.File{{Name: matrix, Write: sim.WriteMatrix}, {Name: labels, Write: sim.WriteLabels}, {Name: sets, Write: sim.WriteSets}}); err != nil {
		return err
	}
	fmt.Fprint(j.Stdout, text.Wrap(fmt.Sprintf(
		"These data are simulated: correlated genes in %d overlapping sets, of which %d are planted to go with the outcome. The inputs are %s, %s and %s.",
		len(sim.Sets), len(sim.Planted), j.Path(matrix), j.Path(labels), j.Path(sets)), ""), "\n")

	run := Run{
		Inputs:   ingest.Options{Expression: j.Path(matrix), Labels: j.Path(labels), GeneSets: []string{j.Path(sets)}, Outcome: outcome},
		Settings: Defaults(),
	}
	if run.Settings.Seed = seed; sim.Positive != nil {
		run.Inputs.Positive = simulate.PositiveClass
	}
	w, err := run.prepare(ctx, j)
	if err != nil {
		return err
	}
	defer w.dataset.Matrix.Release()
	w.Study.Simulated = true
	if err := w.compute(ctx, j, func(*crossval.Outcome) error { return nil }); err != nil {
		return err
	}
	certified := w.warnUncertified(j) == 0
	results, err := w.finishRun(j)
	if err != nil {
		return err
	}
	results.WriteSummary(j.Stdout)
	writePlanted(j.Stdout, sim.Planted, results.Supported())
	return j.Conclude(certified)
}

func writePlanted(w io.Writer, planted []int, supported []string) {
	fmt.Fprintln(w, "\nPlanted sets")
	for _, set := range planted {
		name, verdict := simulate.SetName(set), "not supported"
		if slices.Contains(supported, name) {
			verdict = "found and supported"
		}
		fmt.Fprintf(w, "  %s  %s\n", name, verdict)
	}
}
