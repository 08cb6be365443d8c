package ingest

import (
	"testing"

	"github.com/ladmpsap/pathway/internal/sharedtest"
)

// The sizes and classes are those that the studies publish.
func TestPublicCohorts(t *testing.T) {
	const symbols, entrez = "c2.cp.v2.5.symbols.gmt", "c2.cp.v2.5.entrez.gmt"
	for _, c := range []struct {
		matrix, labels, sets, idMap, column, positive string
		rows, positives, negatives                    int
		transform                                     Transform
	}{
		{"p53/P53_collapsed_symbols.gct", "p53/P53.cls", symbols, "", "", "MUT", 10100, 33, 17, TransformLog2},
		{"p53/P53_hgu95av2.gct", "p53/P53.cls", symbols, "annotation/HG_U95.chip.gz", "", "MUT", 12625, 33, 17, TransformLog2},
		{"lung_michigan/michigan.gct", "lung_michigan/michigan.cls", symbols, "", "", "DEAD", 5217, 24, 62, TransformLog2},
		{"nki/expression.tsv.gz", "nki/labels.tsv", entrez, "", "", "", 1387, 78, 217, TransformNone},
		{"tcga_er/expression.tsv.gz", "tcga_er/labels.tsv", entrez, "", "", "", 2598, 403, 117, TransformNone},
		{"vantveer/train.tsv.gz", "vantveer/train.labels.tsv", entrez, "", "", "", 10273, 34, 44, TransformNone},
		{"pickrell/counts.tsv.gz", "pickrell/labels.tsv", "c5.bp.v6.2.symbols.gmt", "annotation/gene_ids.tsv.gz", "", "male", 52580, 29, 40, TransformTMM},
		{"arthritis/GSE55235_series_matrix.txt.gz", "", symbols, "annotation/GPL96.txt.gz", "disease state", "rheumatoid arthritis", 22283, 10, 20, TransformLog2},
	} {
		t.Run(c.matrix, func(t *testing.T) {
			t.Parallel()
			path := func(name string) string {
				if name == "" {
					return ""
				}
				return sharedtest.Path(t, "data/"+name)
			}
			d, err := Load(t.Context(), Options{
				Expression: path(c.matrix), Labels: path(c.labels), GeneSets: []string{path("genesets/" + c.sets)},
				IDMap: path(c.idMap), LabelColumn: c.column, Positive: c.positive,
			})
			if err != nil {
				t.Fatal(err)
			}
			r := d.Report
			if r.Genes.Read != c.rows || r.Labels.Positive != c.positives || r.Labels.Negative != c.negatives || r.Values.Transform != c.transform {
				t.Errorf("read %d rows, %d and %d samples, under %s", r.Genes.Read, r.Labels.Positive, r.Labels.Negative, r.Values.Transform)
			}
			if r.Genes.Kept < 1000 {
				t.Errorf("only %d genes matched", r.Genes.Kept)
			}
		})
	}
}
