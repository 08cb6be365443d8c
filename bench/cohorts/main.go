// Command cohorts cross-validates both penalties on the public cohorts, beside lasso
// and ridge, and prints a Markdown table. Run it from the root of the checkout:
//
//	go run ./bench/cohorts [-shared ../shared]
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"runtime"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/job"
	"github.com/ladmpsap/pathway/internal/study"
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
	data := func(name string) string {
		if name == "" {
			return ""
		}
		return filepath.Join(*shared, "data", filepath.FromSlash(name))
	}
	fmt.Println("| Cohort | Samples | latent | overlap | overlap, unit weights | Lasso | Ridge |\n|---|---|---|---|---|---|---|")
	for _, c := range cohorts {
		in := ingest.Options{
			Expression: data(c.expression), Labels: data(c.labels), Positive: c.positive,
			GeneSets: []string{data("genesets/" + c.sets)}, IDMap: data(c.idMap),
		}
		latent, overlap, unit := run(in, classify.Latent, classify.Sqrt), run(in, classify.Overlap, classify.Sqrt), run(in, classify.Overlap, classify.Unit)
		fmt.Printf("| %s | %d | %s | %s | %s | %s | %s |\n", c.name, latent.Samples, latent.cell(crossval.Pathways),
			overlap.cell(crossval.Pathways), unit.cell(crossval.Pathways), latent.cell(crossval.Lasso), latent.cell(crossval.Ridge))
	}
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

func run(in ingest.Options, penalty classify.Penalty, weights classify.GroupWeights) summary {
	s, err := tryRun(in, penalty, weights)
	if err != nil {
		log.Fatalf("%s, %s: %v", in.Expression, penalty, err)
	}
	return s
}

func tryRun(in ingest.Options, penalty classify.Penalty, weights classify.GroupWeights) (s summary, err error) {
	out, err := os.MkdirTemp("", "pathway-cohorts")
	if err != nil {
		return s, err
	}
	defer os.RemoveAll(out) //nolint:errcheck // temporary
	settings := study.Defaults()
	settings.Penalty, settings.GroupWeights, settings.Repeats = penalty, weights, 3
	env := job.Env{Out: out, Threads: runtime.GOMAXPROCS(0), Stdout: io.Discard, Progress: func(string, float64, float64) {}, Warn: func(string) {}}
	if err := (study.Run{Inputs: in, Settings: settings}).Do(context.Background(), env); err != nil {
		return s, err
	}
	text, err := os.ReadFile(filepath.Join(out, "summary.json"))
	if err != nil {
		return s, err
	}
	err = json.Unmarshal(text, &s)
	return s, err
}
