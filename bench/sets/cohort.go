package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/reference"
)

var limits = groups.Limits{Min: 10, Max: reference.MaxSize}

// cohort is a public study whose pathway is known beforehand.
type cohort struct {
	name, target string
	inputs       ingest.Options
}

const kegg, hallmark, mouseHallmark = "c2.cp.kegg.v7.5.1.symbols.gmt", "h.all.v2022.1.Hs.symbols.gmt", "mh.all.v2023.2.Mm.symbols.gmt"

func (b *bench) geneSets(name string) string {
	return filepath.Join(b.shared, "data", "genesets", name)
}

func (b *bench) cohorts() ([]cohort, error) {
	folder := filepath.Join(b.shared, "data", "cohorts")
	index, err := reference.Table(filepath.Join(folder, "INDEX.tsv"))
	var cohorts []cohort
	for _, row := range index {
		if !strings.Contains(row["use"], "target") {
			continue
		}
		sets := kegg
		if strings.HasPrefix(row["target"], "HALLMARK") {
			sets = hallmark
		}
		positive, _, _ := strings.Cut(row["class_counts"], "=")
		c := cohort{row["name"], row["target"], ingest.Options{
			Expression: filepath.Join(folder, row["name"], "expression.tsv.gz"), Labels: filepath.Join(folder, row["name"], "samples.tsv"),
			GeneSets: []string{b.geneSets(sets)}, LabelColumn: "class", Positive: positive,
		}}
		if row["paired"] == "yes" {
			c.inputs.Columns = []string{"pair"}
		}
		cohorts = append(cohorts, c)
	}
	return cohorts, err
}

// loaded is a cohort in memory.
type loaded struct {
	name     string
	names    []string // of the genes
	genes    [][]float64
	positive []bool
	pairs    []string // nil if it has none
	sets     []ingest.GeneSet
}

func (b *bench) load(c cohort) (*loaded, error) {
	d, err := ingest.Load(b.ctx, c.inputs)
	if err != nil {
		return nil, err
	}
	defer d.Matrix.Release()
	s := &loaded{name: c.name, names: d.Matrix.Genes(), positive: d.Response.Positive, pairs: d.Columns["pair"], sets: d.Sets}
	for g := range d.Matrix.Genes() {
		s.genes = append(s.genes, slices.Clone(d.Matrix.Row(g)))
	}
	return s, nil
}

func (b *bench) loadAll() (studies []*loaded, err error) {
	cohorts, err := b.cohorts()
	for _, c := range cohorts {
		s, err := b.load(c)
		if err != nil {
			return nil, err
		}
		studies = append(studies, s)
	}
	return studies, err
}

func (s *loaded) members() (members [][]int) {
	for _, set := range s.sets {
		members = append(members, set.Genes)
	}
	return members
}

// groups are the sets within the limits, among some rows of the study's genes.
func (s *loaded) groups(rows [][]float64) *groups.Collection {
	varies := make([]bool, len(rows))
	for g, row := range rows {
		varies[g] = slices.Min(row) != slices.Max(row)
	}
	return groups.Build(s.members(), varies, limits)
}

func indicators(positive []bool) [][]float64 {
	row := make([]float64, len(positive))
	for i, is := range positive {
		if is {
			row[i] = 1
		}
	}
	return [][]float64{row}
}
