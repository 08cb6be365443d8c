package ingest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

var idMaps = map[string]string{
	"CHIP": "Probe Set ID\tGene Symbol\tGene Title\n1_at\tTP53\tp\n2_at\tTP53\tp\n3_at\tMYC /// EGFR\tx\n4_at\t---\t---\n5_at\tMYC /// MYC\tm\n",
	"GEO platform": "^PLATFORM = GPL1\n!Platform_title = a, b\n#ID = probe\n!platform_table_begin\nID\tENTREZ_GENE_ID\tgene_assignment\n" +
		"1_at\t7157\tNM_1 // TP53 // p /// NM_2 // TP53 // p\n2_at\t7157\tNM_1 // TP53 // p\n3_at\t1///2\tNM_3 // MYC // m /// NM_4 // EGFR // e\n" +
		"4_at\n5_at\t4609\tNM_3 // MYC // m\n!platform_table_end\n",
	"CSV": "TP53,1_at\nTP53,2_AT\nMYC,3_at\nEGFR,3_at\nNA,4_at\nMYC,5_at\n",
}

func TestIDMap(t *testing.T) {
	for format, text := range idMaps {
		t.Run(format, func(t *testing.T) {
			d := single(t, Options{IDMap: writeFile(t, "map", text)}, "TP53,MYC,EGFR", "1_at\t1", "2_at\t2", "3_at\t9", "4_at\t9", "5_at\t5", "6_at\t9")
			equal(t, showValues(d), "S; MYC [5]; TP53 [2]")
			equal(t, d.Report.Files[1].Format, format)
			equal(t, fmt.Sprint(d.Report.Genes.Dropped), fmt.Sprint([]Omission{{"no gene in the id map", []string{"4_at"}}, {"several genes in the id map", []string{"3_at"}}}))
		})
	}
}

func TestIDMapFaults(t *testing.T) {
	probes := replace(cleanMatrix, "TP53", "1_at", "EGFR", "2_at", "MYC", "5_at")
	for text, want := range map[string]string{
		"":                         "CHIP file or GEO platform as --id-map",
		"id\tsymbol\n9_at\tTP53\n": "no column holds the matrix's ids, which are array probe ids",
		"id\tentrez\n1_at\t7157\n": `no column but "id" holds the wanted genes, which are gene symbols`,
		strings.TrimSuffix(idMaps["GEO platform"], "!platform_table_end\n"): "cut short",
	} {
		o := study(t, probes, "", "")
		if text != "" {
			o.IDMap = writeFile(t, "map", text)
		}
		_, err := Load(t.Context(), o)
		wantFault(t, err, want)
	}
}

// Row numbers and an array's feature numbers are Entrez ids by accident.
func TestIDMapWithSerialNumbers(t *testing.T) {
	const byR = "\"\",ENTREZID,SYMBOL\n1,2,A2M\n2,1,A1BG\n3,7157,TP53\n"
	for name, c := range map[string]struct {
		table, genes string
		rows         []string
		want         string
	}{
		"from Entrez":      {byR, "A1BG,A2M", []string{"2\t20", "1\t10"}, "S; A1BG [10]; A2M [20]"},
		"to Entrez":        {byR, "1,2", []string{"A2M\t20", "A1BG\t10"}, "S; 1 [10]; 2 [20]"},
		"a database's key": {replace(byR, `""`, "id"), "A1BG,A2M", []string{"2\t20", "1\t10"}, "S; A1BG [10]; A2M [20]"},
		"feature numbers":  {"ID,ORDER,GENE\n1,2,7157\n3,1,2\n4,3,4609\n", "1,2,5,7157", []string{"1\t10", "3\t30", "4\t40", "5\t50"}, "S; 2 [30]; 7157 [10]"},
	} {
		t.Run(name, func(t *testing.T) {
			equal(t, showValues(single(t, Options{IDMap: writeFile(t, "map", c.table)}, c.genes, c.rows...)), c.want)
		})
	}
	o := study(t, "", "", "A\tna\t1\t2\t7157\n")
	o.IDMap = writeFile(t, "map", "\"\",SYMBOL,TYPE\n1,TP53,coding\n2,MYC,coding\n")
	_, err := Load(t.Context(), o)
	wantFault(t, err, `no column but "SYMBOL" holds`)
}

// Affymetrix's Gene ST arrays start with thousands of controls, which annotations leave out.
func TestIDMapWithoutTheFirstRows(t *testing.T) {
	var rows []string
	for i := range 2 * tabular.PreviewRows {
		rows = append(rows, fmt.Sprint(7892501+i, "\t1"))
	}
	o := Options{IDMap: writeFile(t, "map", "PROBEID\tSYMBOL\n8012257\tTP53\n")}
	equal(t, showValues(single(t, o, "TP53", append(rows, "8012257\t7")...)), "S; TP53 [7]")
}
