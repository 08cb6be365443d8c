//go:build unix

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/internal/simulate"
)

const genome = 20_000

// save writes a simulated study, and returns the options that name its files.
func (b *bench) save(s *simulate.Study) ([]string, error) {
	options := []string{"--positive", simulate.PositiveClass}
	for flag, write := range map[string]func(io.Writer) error{"expression": s.WriteMatrix, "labels": s.WriteLabels, "gene-sets": s.WriteSets} {
		file, err := os.Create(filepath.Join(b.work, flag))
		if err != nil {
			return nil, err
		}
		// Writing back in the background would disturb the timing.
		if err := cmp.Or(write(file), file.Sync(), file.Close()); err != nil {
			return nil, err
		}
		options = append(options, "--"+flag, file.Name())
	}
	return options, nil
}

// realSets numbers the genes of Reactome and GO BP as they appear, so that the genes
// of a set tend to be neighbours, which the simulation correlates.
func (b *bench) realSets() ([][]int, error) {
	var sets [][]int
	number := map[string]int{}
	for _, name := range []string{"c2.cp.reactome.v2023.2.Hs.symbols.gmt", "c5.bp.v6.2.symbols.gmt"} {
		text, err := os.ReadFile(b.data("genesets/" + name))
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(text)) {
			var set []int
			for _, gene := range strings.Split(strings.TrimSpace(line), "\t")[2:] {
				if _, seen := number[gene]; !seen {
					number[gene] = len(number)
				}
				set = append(set, number[gene])
			}
			sets = append(sets, set)
		}
	}
	return sets, nil
}

// scale runs large studies, once each. More samples of one effect support a larger model, so
// the last study has an effect that leaves it as much evidence as the first. That one is
// compared with the first, and not with the baseline.
func (b *bench) scale() error {
	sets, err := b.realSets()
	if err != nil {
		return err
	}
	heading("Default runs on 20,000 simulated genes with Reactome and GO BP, 2 threads", "Samples", "Effect",
		"pathway, s", "Baseline, s", "Ratio", "Genes in the final model", "Kept matrix, MB", "Peak MB", "Peak / matrix")
	for k, o := range []simulate.Options{{Samples: 1000, Effect: 0.15}, {Samples: 10_000, Effect: 0.15}, {Samples: 10_000, Effect: 0.15 / math.Sqrt(10)}} {
		o.Genes, o.Given, o.Planted, o.Seed = genome, sets, 5, 1
		inputs, err := b.save(simulate.New(o))
		if err != nil {
			return err
		}
		args, u := append([]string{"run", "--threads", "2"}, inputs...), make([]usage, 1)
		if k < 2 {
			u, err = b.race(1, wholeProcess, args...)
		} else {
			u[0], err = b.pathway(args...)
		}
		if err != nil {
			return err
		}
		var model struct{ Genes []struct{} }
		if err := b.builds[0].Decode("model.json", &model); err != nil {
			return err
		}
		fmt.Printf("| %d | %.2g | %s %d | %.0f | %.0f | %.2f |\n",
			o.Samples, o.Effect, beside(u), len(model.Genes), u[0].matrixMB(), u[0].peakMB, u[0].peakMB/u[0].matrixMB())
	}
	return nil
}

// reading times a large TSV. The fit that follows is at a μ that selects nothing.
func (b *bench) reading() error {
	study := simulate.New(simulate.Options{Samples: 5000, Genes: genome, Sets: genome / 10, Seed: 1})
	inputs, err := b.save(study)
	if err != nil {
		return err
	}
	if err := b.build(); err != nil {
		return err
	}
	sets := study.Sets
	heading("Reading a TSV of 20,000 x 5,000", "Threads", "Rows kept", "pathway, s", "fread, s", "Ratio", "Kept matrix, MB", "Peak MB")
	for _, c := range []struct{ threads, sets int }{{1, len(sets)}, {2, len(sets)}, {2, len(sets) / 12}} {
		if err := os.WriteFile(filepath.Join(b.work, "gene-sets"), gmt(sets[:c.sets]), 0o600); err != nil {
			return err
		}
		contenders := []contender{b.timed(b.builds[0], reading, append([]string{"fit", "--mu", "100", "--threads", strconv.Itoa(c.threads)}, inputs...))}
		if b.installed(rPeer("data.table")) {
			contenders = append(contenders, func() (usage, error) { return b.fread(c.threads) })
		}
		u, err := turns(b.runs, contenders...)
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %.0f | %s %.0f | %.0f |\n", c.threads, u[0].Reading.Genes.Kept, beside(u), u[0].matrixMB(), u[0].peakMB)
	}
	return nil
}

func gmt(sets [][]int) []byte {
	var text bytes.Buffer
	_ = (&simulate.Study{Sets: sets}).WriteSets(&text) // a buffer takes every write
	return text.Bytes()
}

func (b *bench) fread(threads int) (usage, error) {
	cmd := b.command("Rscript", "-e", fmt.Sprintf(
		`library(data.table); setDTthreads(%d); cat(system.time(x <- fread("expression", showProgress = FALSE))[["elapsed"]]); stopifnot(nrow(x) == %d, getDTthreads() == %[1]d)`,
		threads, genome))
	cmd.Env = append(cmd.Env, "OMP_NUM_THREADS="+strconv.Itoa(threads))
	printed, err := cmd.Output()
	if err != nil {
		return usage{}, fmt.Errorf("fread: %w", err)
	}
	seconds, err := strconv.ParseFloat(string(printed), 64)
	return usage{seconds: seconds}, err
}
