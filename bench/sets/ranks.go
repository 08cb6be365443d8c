package main

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/reference"
)

// ranks gives each target's rank among the sets, as a percentage, beside the peers'.
func (b *bench) ranks() error {
	cohorts, err := b.cohorts()
	if err != nil {
		return err
	}
	peers, err := reference.Table(filepath.Join(b.shared, "reference", "targets.tsv"))
	if err != nil {
		return err
	}
	heading("The known pathway's rank, %", "Cohort", "pathway", "PADOG", "fgsea", "camera", "Sets with q ≤ 0.05")
	var columns [4][]float64
	for _, c := range cohorts {
		rank, enriched, err := b.rankOfTarget(c)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		columns[0] = append(columns[0], rank)
		row := peers[slices.IndexFunc(peers, func(row map[string]string) bool { return row["name"] == c.name })]
		for k, peer := range []string{"padog", "fgsea", "camera"} {
			rank, err := strconv.ParseFloat(row[peer], 64)
			if err != nil {
				return err
			}
			columns[k+1] = append(columns[k+1], rank)
		}
		fmt.Printf("| %s | %.1f | %s | %s | %s | %d |\n", c.name, rank, row["padog"], row["fgsea"], row["camera"], enriched)
	}
	means, medians := "| Mean |", "| Median |"
	for _, ranks := range columns {
		slices.Sort(ranks)
		means, medians = means+fmt.Sprintf(" %.1f |", stat.Mean(ranks, nil)), medians+fmt.Sprintf(" %.1f |", ranks[len(ranks)/2])
	}
	fmt.Printf("%s |\n%s |\n", means, medians)
	return nil
}

func (b *bench) rankOfTarget(c cohort) (percent float64, enriched int, err error) {
	s, err := b.load(c)
	if err != nil {
		return 0, 0, err
	}
	sets := s.groups(s.genes)
	r, err := enrich.Test(b.ctx, enrich.Data{Genes: s.genes, Residuals: indicators(s.positive), Clusters: s.pairs},
		sets.Selection, enrich.Options{Seed: 1, Threads: runtime.GOMAXPROCS(0)})
	if err != nil {
		return 0, 0, err
	}
	for _, set := range r.Sets {
		if set.Q <= level {
			enriched++
		}
	}
	rank := slices.IndexFunc(r.Ranking(), func(j int) bool { return s.sets[sets.Sets[j][0]].Name == c.target })
	if rank < 0 {
		return 0, 0, fmt.Errorf("%s was not tested", c.target)
	}
	return 100 * float64(rank+1) / float64(sets.Len()), enriched, nil
}
