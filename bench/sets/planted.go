package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/bench/internal/command"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// recovery counts the findings of some studies.
type recovery struct{ studies, planted, found, named, unplanted, wrong float64 }

// planted shifts the genes of three KEGG sets in real matrices with random classes, and
// then runs the demo.
func (b *bench) planted() error {
	cohorts, err := b.cohorts()
	if err != nil {
		return err
	}
	pathway, err := command.Build(b.ctx)
	if err != nil {
		return err
	}
	defer pathway.Close()
	heading("Three planted sets", "Matrix", "Samples", "Studies", "Planted and a finding, %", "Findings that are false, %", "Findings not planted, %", "Findings")
	for _, c := range cohorts {
		if !slices.Contains([]string{"singh_prostate", "tcga_paired_KIRP", "tcga_paired_LUAD"}, c.name) {
			continue
		}
		s, err := b.load(c)
		if err != nil {
			return err
		}
		var r recovery
		for seed := range uint64(b.studies / 25) {
			if err := b.plantIn(s, seed, pathway, &r); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
		r.print(c.name, len(s.positive))
	}
	var r recovery
	for seed := range uint64(20) {
		if _, err := pathway.Run(b.ctx, "demo", fmt.Sprint("--seed=", seed+1)); err != nil {
			return err
		}
		sim := simulate.New(simulate.Demo(seed+1, "binary"))
		var shifted []int
		for _, j := range sim.Planted {
			shifted = append(shifted, sim.Sets[j]...)
		}
		if err := r.add(pathway, sim, shifted); err != nil {
			return err
		}
	}
	r.print("the demo", simulate.Demo(0, "binary").Samples)
	return nil
}

// plantIn shifts half of each set's genes by 0.5 to 1 deviation: up, down, and both ways.
func (b *bench) plantIn(s *loaded, seed uint64, pathway *command.Binary, r *recovery) error {
	rng := rand.New(rand.NewPCG(seed, 1))
	sim, kept := simulate.Relabel(rng, s.genes, s.members()), s.groups(s.genes)
	var shifted []int
	for k, j := range rng.Perm(kept.Len())[:3] {
		sim.Planted = append(sim.Planted, kept.Sets[j][0])
		genes := kept.Group(j)
		for n, at := range rng.Perm(len(genes))[:len(genes)/2] {
			row := slices.Clone(s.genes[genes[at]])
			shift := []float64{1, -1, float64(1 - 2*(n%2))}[k] * (0.5 + rng.Float64()/2) * stat.StdDev(row, nil)
			for i, positive := range sim.Positive {
				if positive {
					row[i] += shift
				}
			}
			sim.Values[genes[at]], shifted = row, append(shifted, genes[at])
		}
	}
	args := []string{"enrich", "--positive", simulate.PositiveClass, "--transform=none"}
	for flag, write := range map[string]func(io.Writer) error{"-e": sim.WriteMatrix, "-l": sim.WriteLabels, "-g": sim.WriteSets} {
		var content bytes.Buffer
		path := filepath.Join(pathway.Result(".."), "input"+flag)
		if err := cmp.Or(write(&content), os.WriteFile(path, content.Bytes(), 0o666)); err != nil {
			return err
		}
		args = append(args, flag, path)
	}
	if _, err := pathway.Run(b.ctx, args...); err != nil {
		return err
	}
	return r.add(pathway, sim, shifted)
}

// add judges the last run. A set is false if it holds fewer than three shifted genes.
func (r *recovery) add(pathway *command.Binary, sim *simulate.Study, shifted []int) error {
	var summary struct {
		Findings []string `json:"findings"`
	}
	if err := pathway.Decode("summary.json", &summary); err != nil {
		return err
	}
	r.studies, r.planted = r.studies+1, r.planted+float64(len(sim.Planted))
	r.named += float64(len(summary.Findings))
	for j, genes := range sim.Sets {
		switch {
		case !slices.Contains(summary.Findings, simulate.SetName(j)):
		case slices.Contains(sim.Planted, j):
			r.found++
		case len(slices.DeleteFunc(slices.Clone(genes), func(g int) bool { return !slices.Contains(shifted, g) })) < 3:
			r.wrong, r.unplanted = r.wrong+1, r.unplanted+1
		default:
			r.unplanted++
		}
	}
	return nil
}

func (r recovery) print(name string, samples int) {
	fmt.Printf("| %s | %d | %.0f | %.0f | %.1f | %.1f | %.1f |\n", name, samples, r.studies,
		100*r.found/r.planted, 100*r.wrong/r.named, 100*r.unplanted/r.named, r.named/r.studies)
}
