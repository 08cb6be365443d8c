package ingest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ladmpsap/pathway/internal/sharedtest"
)

// hgnc is made up. TAKEN was once NEW2's symbol, and TWICE that of two genes.
const hgnc = "hgnc_id\tsymbol\tstatus\talias_symbol\tprev_symbol\tentrez_id\tensembl_gene_id\tcosmic\n" +
	"HGNC:1\tNEW1\tApproved\tNICK\t\"OLD1|OLDER1\"\t101\tENSG00000000001\tOLD1\n" +
	"HGNC:2\tNEW2\tApproved\t\t\"OLD2|TAKEN|TWICE\"\t102\tENSG00000000002\tNEW2\n" +
	"HGNC:3\tNEW3\tApproved\t\t\"TWICE|GONE\"\t103\tENSG00000000003\tNEW3\n" +
	"HGNC:4\tTAKEN\tApproved\t\t\t104\tENSG00000000004\t\n" +
	"HGNC:5\tGONE\tEntry Withdrawn\t\t\t\t\t\n"

func TestRenamedGenes(t *testing.T) {
	for name, c := range map[string]struct {
		genes   string
		rows    []string
		want    string
		dropped string
	}{
		"older matrix":      {"NEW1,NEW3", []string{"OLD1\t1", "GONE\t3"}, "NEW1 [1]; NEW3 [3]", "[]"},
		"newer matrix":      {"OLD1,OLD2", []string{"NEW1\t1", "NEW2\t2"}, "OLD1 [1]; OLD2 [2]", "[]"},
		"both are old":      {"OLD1", []string{"OLDER1\t1"}, "OLD1 [1]", "[]"},
		"approved stays":    {"NEW1,NEW2", []string{"NEW1\t1", "TAKEN\t4", "NICK\t5"}, "NEW1 [1]", "[]"},
		"ambiguous row":     {"NEW1,NEW2", []string{"NEW1\t1", "TWICE\t2"}, "NEW1 [1]", "[{previous symbol of several genes [TWICE]}]"},
		"ambiguous gene":    {"NEW1,TWICE", []string{"NEW1\t1", "NEW2\t2"}, "NEW1 [1]", "[{wanted as a previous symbol of several genes [TWICE]}]"},
		"none is lost":      {"NEW1,OLD1,OWN,TWICE", []string{"NEW1\t1", "OLD1\t2", "OWN\t3", "TWICE\t4"}, "NEW1 [1]; OLD1 [2]; OWN [3]; TWICE [4]", "[]"},
		"equal goes first":  {"NEW1", []string{"OLD1\t9", "NEW1\t1"}, "NEW1 [1]", "[{another row matches its gene more exactly [OLD1]}]"},
		"from Ensembl":      {"OLD1,NEW2", []string{"ENSG00000000001.5\t1", "ENSG00000000002\t2"}, "NEW2 [2]; OLD1 [1]", "[]"},
		"to Entrez":         {"101,102", []string{"OLD1\t1", "NEW2\t2"}, "101 [1]; 102 [2]", "[]"},
		"Entrez both sides": {"101,999", []string{"101\t1", "999\t2"}, "101 [1]; 999 [2]", "[]"},
		"double ids":        {"NEW1", []string{"OLD1|101\t1"}, "NEW1 [1]", "[]"},
	} {
		t.Run(name, func(t *testing.T) {
			d := single(t, Options{IDMap: writeFile(t, "map", hgnc)}, c.genes, c.rows...)
			equal(t, showValues(d), "S; "+c.want)
			equal(t, fmt.Sprint(d.Report.Genes.Dropped), c.dropped)
		})
	}
}

func TestSetsOfTwoAges(t *testing.T) {
	o := study(t, "gene\tS1\tS2\nOLDER1\t1\t2\nOLD2\t3\t4\n", "", "A\tna\tNEW1\tNEW2\nB\tna\tOLD1\tOLD2\n")
	o.IDMap = writeFile(t, "map", "Approved symbol,Previous symbols\nNEW1,\"OLD1, OLDER1\"\nNEW2,OLD2\n")
	equal(t, showSets(load(t, o)), "A 2 [NEW1 OLD2]; B 2 [NEW1 OLD2]")
	o.Labels, o.GeneSets = "", nil
	equal(t, convert(t, o, FormatTSV), "gene\tS1\tS2\nNEW1\t1\t2\nNEW2\t3\t4\n")
}

func TestOutdatedSymbols(t *testing.T) {
	old, now := []string{"SEPT2\t1", "CTGF\t1", "HIST1H4C\t1", "MYC\t1"}, "SEPTIN2,CCN2,H4C3,MYC"
	wantWarning(t, single(t, Options{}, now, old...).Report.Warnings, `look outdated, either here or in the model ("SEPT2" here and "SEPTIN2" there`)
	wantWarning(t, single(t, Options{}, now, "KIAA0001\t1", "C1orf2\t1", "FLJ10003\t1", "MYC\t1", "KRAS\t1").Report.Warnings, "look outdated")
	equal(t, len(single(t, Options{}, now, "KRAS\t1", "SEPTIN9\t1", "MYC\t1").Report.Warnings), 0)
}

func TestP53WithHGNC(t *testing.T) {
	o := Options{Expression: sharedtest.Path(t, "data/p53/P53_collapsed_symbols.gct"), GeneSets: []string{sharedtest.Path(t, "data/genesets/h.all.v2022.1.Hs.symbols.gmt")}}
	plain := load(t, o)
	wantWarning(t, plain.Report.Warnings, "look outdated")
	o.IDMap = sharedtest.Path(t, "data/annotation/hgnc_complete_set.txt.gz")
	genes := load(t, o).Matrix.Genes()
	if len(genes) < 3300 {
		t.Errorf("only %d genes match", len(genes))
	}
	for _, gene := range plain.Matrix.Genes() {
		if _, found := slices.BinarySearch(genes, gene); !found {
			t.Errorf("%s is lost", gene)
		}
	}
}
