package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ladmpsap/pathway/bench/internal/command"
	"github.com/ladmpsap/pathway/internal/vec"
)

//go:embed peers.R
var peers []byte

//go:embed counts.R
var usualAnalysis []byte

// speedOnCounts times an experiment of 3 against 3 from its file to its tables, as the median of five runs.
func (b *bench) speedOnCounts(pathway *command.Binary) error {
	folder, hallmark := filepath.Join(b.shared, "data", "experiments", "ifng_kidney"), b.geneSets("h.all.v2022.1.Hs.symbols.gmt")
	counts, sheet := filepath.Join(folder, "counts.tsv.gz"), filepath.Join(folder, "samples.tsv")
	var own, theirs []float64
	for range 5 {
		start := time.Now()
		if _, err := pathway.Run(b.ctx, "enrich", "-e", counts, "-l", sheet, "-g", hallmark, "--label-column=class", "--positive=treated"); err != nil {
			return err
		}
		own, start = append(own, time.Since(start).Seconds()), time.Now()
		r := exec.CommandContext(b.ctx, "Rscript", "-", counts, sheet, hallmark, pathway.Result(".."))
		r.Stdin = bytes.NewReader(usualAnalysis)
		if printed, err := r.CombinedOutput(); err != nil {
			fmt.Printf("\nR with edgeR, limma and fgsea did not run: %v\n%s", err, printed)
			return nil // the peers are optional
		}
		theirs = append(theirs, time.Since(start).Seconds())
	}
	heading("Counts, 3 against 3", "pathway, s", "edgeR, limma and fgsea, s", "Ratio")
	ours, usual := vec.Quantile(own, 0.5), vec.Quantile(theirs, 0.5)
	fmt.Printf("| %.2f | %.2f | %.3f |\n", ours, usual, ours/usual)
	return nil
}

// speed times a cohort of 102 samples on one thread.
func (b *bench) speed() error {
	cohorts, err := b.cohorts()
	if err != nil {
		return err
	}
	in := cohorts[slices.IndexFunc(cohorts, func(c cohort) bool { return c.name == "singh_prostate" })].inputs
	pathway, err := command.Build(b.ctx)
	if err != nil {
		return err
	}
	defer pathway.Close()
	if err := b.speedOnCounts(pathway); err != nil {
		return err
	}
	const padogDraws = "1000" // its default
	reactome, gobp := b.geneSets("c2.cp.reactome.v2023.2.Hs.symbols.gmt"), b.geneSets("c5.bp.v6.2.symbols.gmt")
	heading("102 samples, one thread", "Program", "Test, s", "With reading and the report, s")
	for _, c := range []struct {
		name string
		args []string
	}{
		{"KEGG", []string{"-g", in.GeneSets[0]}},
		{"KEGG, " + padogDraws + " draws", []string{"-g", in.GeneSets[0], "--draws", padogDraws}},
		{"Reactome and GO BP", []string{"-g", reactome, "-g", gobp}},
	} {
		start := time.Now()
		if _, err := pathway.Run(b.ctx, append([]string{"enrich", "--threads=1", "-e", in.Expression, "-l", in.Labels, "--positive", in.Positive}, c.args...)...); err != nil {
			return err
		}
		whole := time.Since(start).Seconds()
		var record struct{ Seconds struct{ Solve float64 } }
		if err := pathway.Decode("run.json", &record); err != nil {
			return err
		}
		fmt.Printf("| pathway, %s | %.2f | %.2f |\n", c.name, record.Seconds.Solve, whole)
	}
	if _, err := exec.LookPath("Rscript"); err != nil {
		return nil // the peers are optional
	}
	r := exec.CommandContext(b.ctx, "Rscript", "-", in.Expression, in.Labels, in.GeneSets[0], padogDraws)
	r.Stdin, r.Env = bytes.NewReader(peers), append(r.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	printed, err := r.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w\n%s", err, printed)
	}
	for line := range strings.Lines(string(printed)) {
		if fields := strings.Fields(line); len(fields) == 3 && fields[0] == "seconds" {
			fmt.Printf("| %s, KEGG | %s | |\n", fields[1], fields[2])
		}
	}
	return nil
}
