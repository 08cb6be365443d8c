// Command cohorts cross-validates both penalties on the public cohorts, beside lasso
// and ridge, and prints a Markdown table. Run it from the root of the checkout:
//
//	go run ./bench/cohorts [-shared ../shared]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/bench/internal/command"
	"github.com/ladmpsap/pathway/crossval"
)

const (
	symbols = "c2.cp.v2.5.symbols.gmt"
	entrez  = "c2.cp.v2.5.entrez.gmt"
)

var cohorts = []struct {
	name, expression, labels, positive, sets, idMap string
}{
	{"p53", "p53/P53_collapsed_symbols.gct", "p53/P53.cls", "MUT", symbols, ""},
	{"NKI", "nki/expression.tsv.gz", "nki/labels.tsv", "metastasis", entrez, ""},
	{"van 't Veer", "vantveer/train.tsv.gz", "vantveer/train.labels.tsv", "", entrez, ""},
	{"TCGA ER", "tcga_er/expression.tsv.gz", "tcga_er/labels.tsv", "ER_pos", entrez, ""},
	{"Lung", "lung_michigan/michigan.gct", "lung_michigan/michigan.cls", "DEAD", symbols, ""},
	{"Arthritis", "arthritis/GSE55457_series_matrix.txt.gz", "arthritis/GSE55457.labels.tsv", "RA", "h.all.v2022.1.Hs.symbols.gmt", "annotation/GPL96.txt.gz"},
	{"Pickrell", "pickrell/counts.tsv.gz", "pickrell/labels.tsv", "male", "c5.bp.v6.2.symbols.gmt", "annotation/gene_ids.tsv.gz"},
}

func main() {
	log.SetFlags(0)
	shared := flag.String("shared", "../shared", "the `folder` of public data")
	flag.Parse()
	if err := compare(context.Background(), filepath.Join(*shared, "data")); err != nil {
		log.Fatal(err)
	}
}

func compare(ctx context.Context, data string) error {
	pathway, err := command.Build(ctx)
	if err != nil {
		return err
	}
	defer pathway.Close()
	fmt.Println("| Cohort | Samples | latent | overlap | overlap, unit weights | Lasso | Ridge |\n|---|---|---|---|---|---|---|")
	for _, c := range cohorts {
		args := []string{"run", "--repeats=3", "-e", filepath.Join(data, c.expression), "-l", filepath.Join(data, c.labels), "-g", filepath.Join(data, "genesets", c.sets)}
		if c.positive != "" {
			args = append(args, "--positive", c.positive)
		}
		if c.idMap != "" {
			args = append(args, "--id-map", filepath.Join(data, c.idMap))
		}
		var runs [3]summary
		for k, model := range []string{"", "--penalty=overlap", "--penalty=overlap --group-weights=unit"} {
			if _, err := pathway.Run(ctx, slices.Concat(args, strings.Fields(model))...); err != nil {
				return fmt.Errorf("%s %s: %w", c.name, model, err)
			}
			if err := pathway.Decode("summary.json", &runs[k]); err != nil {
				return err
			}
		}
		latent := runs[0]
		fmt.Printf("| %s | %d | %s | %s | %s | %s | %s |\n", c.name, latent.Samples, latent.cell(crossval.Pathways),
			runs[1].cell(crossval.Pathways), runs[2].cell(crossval.Pathways), latent.cell(crossval.Lasso), latent.cell(crossval.Ridge))
	}
	return nil
}

// summary is part of summary.json.
type summary struct {
	Samples int
	Methods []crossval.Evaluation
}

func (s summary) cell(m crossval.Method) string {
	e := (&crossval.Result{Methods: s.Methods}).Method(m)
	return fmt.Sprintf("%.2f / %.2f", e.AUC.Value, e.LogLoss.Value)
}
