package ingest

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/sharedtest"
)

// These tests read files of other programs' test suites. The expected figures
// come with the files.

func samplePath(t *testing.T, name string) string { return sharedtest.Path(t, "data/formats/"+name) }

func TestPublicMatrices(t *testing.T) {
	for _, c := range []struct {
		file          string
		rows, columns int
		sum           float64
		gene          string
		column        int
		value         float64
	}{
		{"gct12_basic.gct", 5, 3, 2471.36, "1007_s_at", 0, 280.53},
		{"gct13_meta.gct", 6, 6, 78.9931, "LJP007_MCF10A_24H:TRT_CP:BRD-K93918653:3.33", 0, 1},
		{"gct13_nometa.gct", 6, 6, 78.9931, "LJP007_MCF10A_24H:TRT_CP:BRD-K93918653:3.33", 0, 1},
		{"gct12_excel_padded.gct", 72, 7, 108698.0001, "1002_f_at", 0, 1388},
		{"gct_wrong_version.gct", 10, 1, 50, "TOL", 0, 5},
		{"gct12_ribios.gct", 500, 26, 4326490.2389, "AFFX-MurIL2_at", 0, 192.742},
		{"r_short_header.txt", 3, 3, 27, "a", 0, 1},
		{"smaller.res", 11, 35, 168003, "AB002409_at", 0, 152},
		{"seek.pcl", 6, 16, 956.8548, "10998", 0, 9.8223},
		{"geo_series_matrix_dnam.txt", 37, 5, 99.7460, "cg00000029", 0, 0.4549308},
		{"featurecounts.txt", 198, 6, 28707, "gene-LEPBI_RS00020", 0, 11},
		{"htseq_extra_columns.tsv", 3551, 1, 10062532, "gene-HXD31_RS00005", 0, 148},
		{"star_ReadsPerGene.tsv.gz", 96, 1, 6176, "ENSG00000000003.15", 0, 429},
		{"gdc_star_counts.tsv.gz", 96, 1, 6176, "ENSG00000000003.15", 0, 429},
		{"salmon.merged.gene_counts.tsv", 1000, 6, 1486558.259, "ENSMUSG00000023978", 0, 10},
		{"cbio_data_expression.txt", 6, 526, 808.5351, "CREB3L1", 0, 1.4345},
	} {
		t.Run(c.file, func(t *testing.T) {
			table, err := ReadTable(t.Context(), Options{Expression: samplePath(t, c.file)})
			if err != nil {
				t.Fatal(err)
			}
			equal(t, fmt.Sprint(len(table.Rows), len(table.Columns), table.SamplesIn), fmt.Sprint(c.rows, c.columns, SamplesInColumns))
			equal(t, table.Values[slices.Index(table.Rows, c.gene)*c.columns+c.column], c.value)
			if total := floats.Sum(seq.Filter(table.Values, func(v float64) bool { return !math.IsNaN(v) })); math.Abs(total-c.sum) > 1e-3 {
				t.Errorf("the sum is %v, want %v", total, c.sum)
			}
			equal(t, len(table.Warnings), one(c.file == "gct12_excel_padded.gct"))
		})
	}
}

func TestPublicScales(t *testing.T) {
	for file, want := range map[string]Transform{
		"salmon.merged.gene_counts.tsv": TransformTMM, "featurecounts.txt": TransformTMM, "gdc_star_counts.tsv.gz": TransformTMM,
		"gct12_ribios.gct": TransformLog2, "smaller.res": TransformLog2, "gct12_excel_padded.gct": TransformLog2,
		"seek.pcl": TransformNone, "cbio_data_expression.txt": TransformNone,
	} {
		if got := load(t, Options{Expression: samplePath(t, file)}).Report.Values; got.Transform != want {
			t.Errorf("%s: got %v, want %s", file, got, want)
		}
	}
}

func TestPublicFaults(t *testing.T) {
	for file, want := range map[string]string{
		"gct12_nonnumbers.gct":          `:8: cell 4 (column "Sample2") is "3?"`,
		"GSE99709_series_matrix.txt.gz": "no rows of values",
		"10x_matrix.mtx.gz":             "Matrix Market",
		"10x_features.tsv.gz":           "list of features",
	} {
		_, err := Load(t.Context(), Options{Expression: samplePath(t, file)})
		wantFault(t, err, want)
	}
	_, err := Inspect(t.Context(), Options{Labels: samplePath(t, "cls_ambiguous_ribios.cls")})
	wantFault(t, err, "ambiguous")
}

func TestPublicLabels(t *testing.T) {
	for _, c := range []struct {
		file  string
		given Options
		want  string
	}{
		{"cls_ambiguous_ribios.cls", Options{CLSOrder: CLSIndex}, "Case 15; Control 11; "},
		{"cls_ambiguous_ribios.cls", Options{CLSOrder: CLSAppearance}, "Case 11; Control 15; "},
		{"cls_names_crlf.cls", Options{}, "ALL 24; AML 24; "},
		{"cls_numbers_trailing_space.cls", Options{}, "ALL 27; AML 11; "},
		{"cls_3class_tabs.cls", Options{}, "Iris-Setosa 50; Iris-Versicolour 50; Iris-Virginica 50; "},
		{"geo_series_matrix_dnam.txt", Options{LabelColumn: "gender"}, "Female 1; Male 4; "},
		{"GSE99709_series_matrix.txt.gz", Options{LabelColumn: "viral treatment"}, "Ad5CMV-eGFP 6; Ad5CMVCre-eGFP 6; "},
		{
			"cbio_data_clinical_samples.txt", Options{Expression: samplePath(t, "cbio_data_expression.txt")},
			"Claudin low 2; Her2 enriched 58; Luminal A 232; Luminal B 129; basal-like 80; ",
		},
	} {
		c.given.Labels = samplePath(t, c.file)
		d, err := Inspect(t.Context(), c.given)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, class := range d.Report.Labels.Classes {
			got += fmt.Sprint(class.Name, " ", class.Count, "; ")
		}
		equal(t, got, c.want)
	}
}

func TestPublicGeneSets(t *testing.T) {
	for file, want := range map[string][3]int{ // sets, memberships, genes
		"h.all.v7.0.symbols.gmt": {50, 7322, 4384},
		"gmt_comment_spaces.gmt": {9, 58, 55},
		"lm_probes.gmx":          {3, 978 + 979 + 786, 978 + 979 - 786},
		"lm_epsilon_n978.grp":    {1, 978, 978},
	} {
		d, err := Inspect(t.Context(), Options{GeneSets: []string{samplePath(t, file)}})
		if err != nil {
			t.Fatal(err)
		}
		got := [3]int{len(d.Sets), 0, d.Report.Genes.Wanted}
		for _, set := range d.Sets {
			got[1] += set.Listed
		}
		equal(t, got, want)
	}
}

func TestPublicIDMaps(t *testing.T) {
	d := single(t, Options{IDMap: samplePath(t, "chip_ribios.chip")}, "A1CF", "220951_s_at\t3")
	equal(t, showValues(d), "S; A1CF [3]")
	d = single(t, Options{IDMap: samplePath(t, "10x_features.tsv.gz")}, "ITGB2", "ENSG00000160255\t3")
	equal(t, showValues(d), "S; ITGB2 [3]")
}
