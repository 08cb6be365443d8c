package ingest

import (
	"slices"
	"strings"
	"testing"
)

const withoutEGFR = "GROWTH 1 [MYC]; P53 targets 2 [MYC TP53]"

func TestOnlyGenesInAnyLayout(t *testing.T) {
	for name, content := range map[string]string{
		"a list":                "TP53\nMYC\nBRCA1\n",
		"a list with a title":   "# panel\ngene\r\ntp53\r\nMyc\r\n",
		"one line":              "TP53, MYC, BRCA1",
		"wrapped lines":         "BRCA1,KRAS,TP53\nMYC\n",
		"descriptions":          "gene\tabout\nTP53\tnot EGFR at all\nMYC\ta factor\n",
		"a table of statistics": "gene,log2FoldChange,padj\nTP53,1.5,0.01\nMYC,-2,NA\n",
		"R's row numbers":       "\"\",\"x\"\n\"1\",\"TP53\"\n\"2\",\"MYC\"\n",
		"a sample like a gene":  "id\tEGFR\tB\nTP53\t1\t2\nMYC\t3\t4\n",
		"a row with no value":   "id\tA\tB\nTP53\t1\tNA\nEGFR\tNA\t\nMYC\t3\t4\n",
		"symbols beside ids":    "id\tsymbol\tA\nENSG00000141510\tTP53\t1\nENSG00000136997\tMYC\t3\n",
		"samples in rows":       "sample,TP53,MYC\nA,1,2\nB,3,4\n",
		"one sample in a row":   "sample,TP53,MYC\nA,1,2\n",
		"GCT":                   "#1.2\n2\t2\nName\tDescription\tA\tB\nTP53\tna\t1\t2\nMYC\tna\t3\t4\n",
		"a GEO series":          "!Series_title\t\"EGFR\"\n!Sample_title\t\"EGFR\"\t\"b\"\n!series_matrix_table_begin\nID_REF\tGSM1\tGSM2\nTP53\t1\t2\nMYC\t3\t4\n!series_matrix_table_end\n",
	} {
		t.Run(name, func(t *testing.T) {
			o := study(t, "", "", "")
			o.OnlyGenes = writeFile(t, "only", content)
			d := load(t, o)
			equal(t, showSets(d), withoutEGFR)
			equal(t, strings.Join(d.Matrix.Others(), " "), "EGFR")
			equal(t, d.Report.Genes.Only.Kept, 2)
			equal(t, slices.ContainsFunc(d.Report.Files, func(f File) bool { return f.Role == "only_genes" && f.SHA256 != "" }), true)
		})
	}
}

func TestOnlyGenesNeedNotFitTheIDMap(t *testing.T) {
	o := study(t, strings.NewReplacer("TP53", "1_at", "EGFR", "2_at", "MYC", "3_at").Replace(cleanMatrix), "", "")
	o.IDMap = writeFile(t, "map", "probe\tsymbol\n1_at\tTP53\n2_at\tEGFR\n3_at\tMYC\n4_at\tMYC\n")
	for _, content := range []string{"TP53\nMYC\n", "id\tA\n1_at\t1\n4_at\t2\n"} {
		o.OnlyGenes = writeFile(t, "only", content)
		equal(t, showSets(load(t, o)), withoutEGFR)
	}
}

// Counts and row numbers are Entrez ids by accident.
func TestOnlyGenesTakesNoValueForAnID(t *testing.T) {
	entrez := strings.NewReplacer("TP53", "7157", "EGFR", "2", "MYC", "4609", "MDM2", "1")
	o := study(t, entrez.Replace(cleanMatrix), "", entrez.Replace(cleanGMT))
	o.OnlyGenes = writeFile(t, "only", "\tid\tA\n1\t7157\t2\n2\t9999\t1\n")
	equal(t, showSets(load(t, o)), "GROWTH 0 []; P53 targets 1 [7157]")
}

func TestOnlyGenesRefuses(t *testing.T) {
	o := study(t, "", "", "")
	for content, want := range map[string]string{"1_at\n2_at\n": "name 0 genes", cleanLabels: "name 0 genes", "# none\n": "no table", "\n": "empty"} {
		o.OnlyGenes = writeFile(t, "only", content)
		_, err := Load(t.Context(), o)
		wantFault(t, err, "only", want)
	}
}
