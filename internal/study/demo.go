package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/job"
	"github.com/ladmpsap/pathway/internal/output"
	"github.com/ladmpsap/pathway/internal/simulate"
	"github.com/ladmpsap/pathway/internal/text"
)

// Demo writes a simulated study as ordinary input files, and runs it.
func Demo(ctx context.Context, env job.Env, seed uint64) error {
	const matrix, labels, sets = "expression.tsv", "labels.tsv", "gene_sets.gmt"
	j, err := job.Start(env, "demo", append([]string{matrix, labels, sets}, output.RunFileNames()...), nil)
	if err != nil {
		return err
	}
	defer j.Close()
	sim := simulate.New(simulate.Options{Samples: 150, Genes: 2000, Sets: 150, Planted: 3, Effect: 0.5, Seed: seed})
	if err := j.Put([]output.File{{Name: matrix, Write: sim.WriteMatrix}, {Name: labels, Write: sim.WriteLabels}, {Name: sets, Write: sim.WriteSets}}); err != nil {
		return err
	}
	fmt.Fprint(j.Stdout, text.Wrap(fmt.Sprintf(
		"These data are simulated: correlated genes in %d overlapping sets, of which %d are planted to differ between the classes. The inputs are %s, %s and %s.",
		len(sim.Sets), len(sim.Planted), j.Path(matrix), j.Path(labels), j.Path(sets)), ""), "\n")

	run := Run{
		Inputs:   ingest.Options{Expression: j.Path(matrix), Labels: j.Path(labels), GeneSets: []string{j.Path(sets)}, Positive: simulate.PositiveClass},
		Settings: Defaults(), simulated: true,
	}
	run.Settings.Seed = seed
	run.epilogue = func(r *output.Run) {
		fmt.Fprintln(j.Stdout, "\nPlanted sets")
		selected := r.Selected()
		for _, set := range sim.Planted {
			name, verdict := simulate.SetName(set), "not found"
			if rank := slices.Index(selected, name); rank >= 0 {
				verdict = fmt.Sprintf("found, ranked %d of %d selected", rank+1, len(selected))
			}
			fmt.Fprintf(j.Stdout, "  %s  %s\n", name, verdict)
		}
	}
	return run.in(ctx, j, true)
}
