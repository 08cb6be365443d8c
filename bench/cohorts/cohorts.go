package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/reference"
)

const (
	symbols   = "c2.cp.v2.5.symbols.gmt"
	entrez    = "c2.cp.v2.5.entrez.gmt"
	hallmark  = "h.all.v2022.1.Hs.symbols.gmt"
	processes = "c5.bp.v6.2.symbols.gmt"
)

// cohort names its files within the folder of data. Its options say what the outcome is.
type cohort struct {
	name, expression, labels, sets, idMap string
	options                               []string
}

func positive(class string) []string { return []string{"--positive", class} }

func arthritis(series string) cohort {
	return cohort{"arthritis_" + series, "arthritis/" + series + "_series_matrix.txt.gz", "arthritis/" + series + ".labels.tsv", hallmark, "annotation/GPL96.txt.gz", positive("RA")}
}

// published are in the files that their studies gave out.
var published = []cohort{
	{"p53", "p53/P53_collapsed_symbols.gct", "p53/P53.cls", symbols, "", positive("MUT")},
	{"nki", "nki/expression.tsv.gz", "nki/labels.tsv", entrez, "", positive("metastasis")},
	{"vantveer", "vantveer/train.tsv.gz", "vantveer/train.labels.tsv", entrez, "", nil},
	{"tcga_er", "tcga_er/expression.tsv.gz", "tcga_er/labels.tsv", entrez, "", positive("ER_pos")},
	{"lung_michigan", "lung_michigan/michigan.gct", "lung_michigan/michigan.cls", symbols, "", positive("DEAD")},
	arthritis("GSE55457"),
	{"pickrell", "pickrell/counts.tsv.gz", "pickrell/labels.tsv", processes, "annotation/gene_ids.tsv.gz", positive("male")},
}

// indexed returns the cohorts that the index lists for some use, with the canonical sets.
func (b *bench) indexed(use string) (cohorts []cohort, err error) {
	index, err := reference.Table(filepath.Join(b.data, "cohorts", "INDEX.tsv"))
	for _, row := range index {
		if !strings.Contains(row["use"], use) {
			continue
		}
		first, _, _ := strings.Cut(row["class_counts"], "=")
		folder := "cohorts/" + row["name"]
		cohorts = append(cohorts, cohort{row["name"], folder + "/expression.tsv.gz", folder + "/samples.tsv", symbols, "", map[string][]string{
			"binary":     append(positive(first), "--label-column=class"),
			"multiclass": {"--outcome=multiclass", "--label-column=class"},
			"continuous": {"--outcome=continuous", "--label-column=value"},
			"survival":   {"--time-column=time", "--event-column=event"},
		}[row["kind"]]})
	}
	return cohorts, err
}

// call runs a command on a cohort's samples.
func (b *bench) call(command string, c cohort, options ...string) error {
	args := []string{command, "-e", filepath.Join(b.data, c.expression), "-l", filepath.Join(b.data, c.labels)}
	if c.idMap != "" {
		args = append(args, "--id-map", filepath.Join(b.data, c.idMap))
	}
	if _, err := b.pathway.Run(b.ctx, slices.Concat(args, c.options, options)...); err != nil {
		return fmt.Errorf("%s %v: %w", c.name, options, err)
	}
	return nil
}

// result is metrics.tsv.
type result map[crossval.Method]map[crossval.Metric]float64

// crossValidate takes 3 repeats, unless the options say otherwise.
func (b *bench) crossValidate(c cohort, options ...string) (result, error) {
	if err := b.call("run", c, append([]string{"--repeats=3", "-g", filepath.Join(b.data, "genesets", c.sets)}, options...)...); err != nil {
		return nil, err
	}
	rows, err := reference.Table(b.pathway.Result("metrics.tsv"))
	r := result{}
	for _, row := range rows {
		m, metric := crossval.Method(row["method"]), crossval.Metric(row["metric"])
		if r[m] == nil {
			r[m] = map[crossval.Metric]float64{}
		}
		if r[m][metric], err = strconv.ParseFloat(row["value"], 64); err != nil {
			return nil, err
		}
	}
	return r, err
}
