package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/reference"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/study"
)

// experiment is a row of the index of count experiments.
type experiment map[string]string

func (b *bench) experimentIndex() ([]map[string]string, error) {
	return reference.Table(filepath.Join(b.shared, "data", "experiments", "INDEX.tsv"))
}

func (b *bench) inputsOf(e experiment) (ingest.Options, *study.Settings) {
	folder, sets := filepath.Join(b.shared, "data", "experiments", e["name"]), hallmark
	if e["organism"] == "mouse" {
		sets = mouseHallmark
	}
	settings := &study.Settings{}
	if e["paired"] == "yes" {
		settings.GroupColumn = "pair"
	}
	return ingest.Options{
		Expression: filepath.Join(folder, "counts.tsv.gz"), Labels: filepath.Join(folder, "samples.tsv"),
		GeneSets: []string{b.geneSets(sets)}, LabelColumn: "class", Positive: "treated",
	}, settings
}

func (b *bench) enrich(in ingest.Options, settings *study.Settings) (*study.Result, error) {
	s, err := study.Load(b.ctx, in)
	if err != nil {
		return nil, err
	}
	defer s.Release()
	return study.Enrich(b.ctx, s, settings)
}

// experiments looks for the treatment's Hallmark set, in the experiments with two groups.
func (b *bench) experiments() error {
	index, err := b.experimentIndex()
	if err != nil {
		return err
	}
	heading("Count experiments", "Experiment", "Samples", "Target", "Shift", "q", "Found", "Significant sets", "Findings")
	var found int
	var listed []float64
	for _, e := range seq.Filter(index, func(e map[string]string) bool { return e["factors"] == "-" }) {
		r, err := b.enrich(b.inputsOf(e))
		if err != nil {
			return err
		}
		all := seq.Indices(r.Groups.Len())
		target := r.Evidence(slices.IndexFunc(all, func(j int) bool { return r.Names(j)[0] == e["target"] }))
		right := target.Q <= level && string(target.Direction) == e["direction"]
		if right {
			found++
		}
		significant := len(seq.Filter(r.Enrichment.Sets, func(s enrich.Set) bool { return s.OverallQ <= level }))
		listed = append(listed, float64(significant))
		fmt.Printf("| %s | %s | %s %s | %.2f | %.2g | %v | %d | %d |\n", e["name"], e["samples"], e["target"], e["direction"], target.Shift, target.Q, right, significant, len(r.Findings))
	}
	fmt.Printf("\nFound in %d of %d, with a median of %v significant sets.\n", found, len(listed), vec.Quantile(listed, 0.5))
	return nil
}

// counts is level for raw counts, from their reading on. The experiments with 12 samples or more take turns.
func (b *bench) counts() error {
	index, err := b.experimentIndex()
	if err != nil {
		return err
	}
	var inputs []ingest.Options
	var matrices []*ingest.Matrix
	for _, e := range index {
		if n, _ := strconv.Atoi(e["samples"]); n >= 12 {
			in, _ := b.inputsOf(e)
			d, err := ingest.Load(b.ctx, ingest.Options{Expression: in.Expression, Transform: ingest.TransformNone})
			if err != nil {
				return err
			}
			inputs, matrices = append(inputs, in), append(matrices, d.Matrix)
		}
	}
	folder, err := os.MkdirTemp("", "pathway-sets")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // it is temporary
	b.levelHeading("Shuffled counts")
	for k, share := range []float64{1, 0.02} {
		err := b.levelRow(fmt.Sprintf("counts, %g%% of the reads", 100*share), uint64(k), func(rng *rand.Rand, turn, perClass int) (*enrich.Result, error) {
			in, m := inputs[turn%len(inputs)], matrices[turn%len(inputs)]
			matrix, labels := thinned(rng, m, pick(rng, len(m.Samples()), perClass), share)
			in.Expression, in.Stdin, in.Labels, in.Transform = "-", matrix, filepath.Join(folder, "labels.tsv"), ingest.TransformTMM
			if err := os.WriteFile(in.Labels, labels, 0o600); err != nil {
				return nil, err
			}
			r, err := b.enrich(in, &study.Settings{Seed: new(rng.Uint64()), TestSettings: study.TestSettings{Draws: b.draws}})
			if _, refused := errors.AsType[*ingest.Error](err); refused { // no set is left with enough reads
				return nil, enrich.ErrUntestable
			} else if err != nil {
				return nil, err
			}
			return r.Enrichment, nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// thinned keeps each read of some samples with the given chance. The first half of them are called treated.
func thinned(rng *rand.Rand, m *ingest.Matrix, samples []int, share float64) (matrix *bytes.Reader, labels []byte) {
	table, labels := []byte("gene"), []byte("sample\tclass\n")
	for k := range samples {
		table, labels = fmt.Appendf(table, "\ts%d", k), fmt.Appendf(labels, "s%d\t%s\n", k, []string{"treated", "control"}[2*k/len(samples)])
	}
	for g, gene := range m.Genes() {
		table = append(append(table, '\n'), gene...)
		for _, i := range samples {
			count := math.Round(m.Row(g)[i])
			if share < 1 && count > 0 {
				count = distuv.Binomial{N: count, P: share, Src: rng}.Rand()
			}
			table = strconv.AppendInt(append(table, '\t'), int64(count), 10)
		}
	}
	return bytes.NewReader(append(table, '\n')), labels
}
