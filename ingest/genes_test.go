package ingest

import (
	"fmt"
	"strings"
	"testing"
)

var setFormats = map[string]string{
	"enrichr.gmt":      "P53 targets\t\tTP53,1.0\tMYC,0.5\tMDM2,1.0\t\nGROWTH\t\tEGFR,1.0\tMYC,1.0\t\n",
	"untidy.gmt":       "#name=x\n\n" + replace(cleanGMT, "MDM2", "MDM2\t\tTP53\tnull") + "GROWTH\tna\tMYC\tEGFR\n",
	"sets.gmx":         "GROWTH\tP53 targets\ncell growth\tfrom a review\nEGFR\tTP53\nMYC\tMYC\n\tMDM2\n",
	"blank.gmx":        "GROWTH\tP53 targets\n\t\nEGFR\tTP53\nMYC\tMYC\n\tMDM2\n",
	"columns.txt":      "GROWTH\tP53 targets\nna\tna\nEGFR\tTP53\nMYC\tMYC\n\tMDM2\n",
	"msigdb.json":      `{"P53 targets": {"geneSymbols": ["TP53", "MYC", "MDM2"], "externalDetailsURL": []},` + "\n" + `"GROWTH": ["EGFR", "MYC"]}`,
	"pairs.tsv":        "P53 targets\tTP53\nGROWTH\tEGFR\nP53 targets\tMYC\nGROWTH\tMYC\nP53 targets\tMDM2\n",
	"swapped.csv":      "TP53,P53 targets\nEGFR,GROWTH\nMYC,P53 targets\nMYC,GROWTH\nMDM2,P53 targets\n",
	"wide.csv":         "GROWTH,P53 targets\nEGFR,TP53\nMYC,MYC\n,MDM2\n",
	"described.csv":    "Our sets\nP53 targets,GROWTH\nfrom a review,cell growth\nTP53,EGFR\nMYC,MYC\nMDM2,NA\n",
	"joined.tsv":       "pathway\tgenes\nP53 targets\tTP53, MYC, MDM2\nGROWTH\tEGFR, MYC\n",
	"joined.csv":       "P53 targets,TP53;MYC;MDM2\nGROWTH,EGFR;MYC\n",
	"joined.gmt":       "P53 targets\tna\tTP53 MYC MDM2\nGROWTH\tna\tEGFR MYC\n",
	"pandas.csv":       ",term,genes\n0,P53 targets,\"['TP53', 'MYC', 'MDM2']\"\n1,GROWTH,\"['EGFR', 'MYC']\"\n",
	"results.tsv":      "ID\tpvalue\tgeneID\nP53 targets\t0.01\tTP53/MYC/MDM2\nGROWTH\t0.5\tEGFR/MYC\n",
	"marks.csv":        "gene,P53 targets,GROWTH\nTP53,1,0\nMYC,1,1\nMDM2,TRUE,\nEGFR,0,1\n",
	"turned marks.csv": ",TP53,MYC,MDM2,EGFR\nP53 targets,1,1,1,0\nGROWTH,0,1,0,1\n",
	"biomart.txt": "Gene name\tGO term accession\tGO term name\nTP53\tGO:1\tP53 targets\nKRAS\t\t\nEGFR\tGO:2\tGROWTH\n" +
		"MYC\tGO:1\tP53 targets\nMYC\tGO:2\tGROWTH\nMDM2\tGO:1\tP53 targets\n\tGO:2\tGROWTH\n",
	"msigdbr.csv": "gs_cat,gs_name,gene_symbol\nH,P53 targets,TP53\nH,GROWTH,EGFR\nH,P53 targets,MYC\nH,GROWTH,MYC\nH,P53 targets,MDM2\n",
}

func TestGeneSetFormats(t *testing.T) {
	for name, text := range setFormats {
		t.Run(name, func(t *testing.T) {
			o := study(t, "", "", "")
			o.GeneSets = []string{writeFile(t, name, text)}
			equal(t, showSets(load(t, o)), cleanSets)
		})
	}
}

func TestSeveralGeneSetFiles(t *testing.T) {
	o := study(t, "", "", "")
	o.GeneSets = append(o.GeneSets, writeFile(t, "mine.grp.gz", gzipped("# mine\nTP53\nnan\n")), writeFile(t, "b.gmt", "NONE\tna\tX\ntp\tna\tTp53\n"))
	equal(t, showSets(load(t, o)), "GROWTH 2 [EGFR MYC]; NONE 1 []; P53 targets 3 [MYC TP53]; mine 2 [TP53]; tp 1 [TP53]")
}

func TestGeneSetFaults(t *testing.T) {
	for text, want := range map[string]string{
		cleanGMT + "GROWTH\tna\tTP53\n":            `sets:3: the set "GROWTH" is also in`,
		cleanGMT + "\tna\tTP53\n":                  "sets:3: this set has no name",
		cleanGMT + "A\t\"two\nlines\"\tMYC\n":      "sets:3: a quote opens",
		"A na TP53 MYC\nB na EGFR\n":               "not separated by tabs",
		`{"A": {"geneSymbols": ["TP53"]}`:          "cut short",
		"symbol,x,y\nTP53,a,b\nMYC,a,c\n":          `call that column "set"`,
		"A1,B2,C3\nTP53,EGFR,MYC\nKRAS,MDM2,ATM\n": "in rows or in columns",
		"a\tb\tc d\ne\tf\tg h\n":                   `sets: no gene matches: what was read here as genes is "c d"`,
		`{"A": {"genes": 1}}`:                      "no set with any genes",
		"A\tna\t7157\t1956\t4609\n":                `no gene matches: the matrix has gene symbols ("EGFR", "MYC", "TP53"), and the gene sets have Entrez ids ("1956"`,
	} {
		t.Run(want, func(t *testing.T) {
			_, err := Load(t.Context(), study(t, "", "", text))
			wantFault(t, err, want)
		})
	}
}

// single loads one sample from lines of an id and a value, for the given genes.
func single(t *testing.T, o Options, genes string, lines ...string) *Dataset {
	t.Helper()
	o.Expression = writeFile(t, "matrix", "gene\tS\n"+strings.Join(lines, "\n")+"\n")
	o.Genes = strings.Split(genes, ",")
	if o.Transform == "" {
		o.Transform = TransformNone
	}
	return load(t, o)
}

func TestGeneMatching(t *testing.T) {
	rows := []string{
		"ENSG00000182378.15\t1", "ENSG00000182378.15_PAR_Y\t9", "7157.0\t2", "Myc\t3", "EGFR (1956)\t4", "KRAS\x1c\t5",
		"dl\t6", "Dl\t7", "nan\t8", "NA\t9", "AL583836.1\t9", "1-Mar\t9", "HLA.A\t10",
	}
	const genes = "ENSG00000182378,7157,MYC,1956,KRAS,dl,nan,AL583836,MARCH1,HLA-A"
	d := single(t, Options{}, genes, rows...)
	equal(t, showValues(d), "S; 1956 [4]; 7157 [2]; ENSG00000182378 [1]; HLA-A [10]; KRAS [5]; MYC [3]; dl [6]; nan [8]")
	equal(t, len(d.Report.Genes.Loose), 6)
	equal(t, fmt.Sprint(d.Report.Genes.Dropped), fmt.Sprint([]Omission{
		{"another row matches its gene more exactly", []string{"Dl"}}, {"id looks like a date", []string{"1-Mar"}}, {"no id", []string{"NA"}}, {"second copy of a gene on X and Y (_PAR_Y)", []string{"ENSG00000182378.15_PAR_Y"}},
	}))
	wantWarning(t, d.Report.Warnings, `into dates ("1-Mar")`)

	equal(t, showValues(single(t, Options{Match: MatchExact}, genes, rows...)), "S; dl [6]; nan [8]")
}

func TestDatesAsDayNumbers(t *testing.T) {
	d := load(t, study(t, cleanMatrix+"44441\t1\t2\t3\t4\n", "", cleanGMT+"C\tna\t2-Sep\tMYC\n"))
	wantWarning(t, d.Report.Warnings, `matrix: a spreadsheet seems to have turned 1 gene symbol into dates ("44441")`)
	wantWarning(t, d.Report.Warnings, `gene sets: a spreadsheet seems to have turned 1 gene symbol into dates ("2-Sep")`)
}

func TestMouseAgainstHumanSets(t *testing.T) {
	for _, c := range [][2]string{{"gene", ""}, {"gene_id\tgene_name", "ENSMUSG00000000001\t"}, {"gene", "ENSMUSG00000000001_"}, {"gene", "17|"}} {
		d := load(t, study(t, replace(cleanMatrix, "gene", c[0], "TP53", c[1]+"Trp53", "EGFR", c[1]+"Egfr", "MYC", c[1]+"Myc"), "", ""))
		wantWarning(t, d.Report.Warnings, "not orthology")
	}
}

func TestSymbolsJoinedToOtherIDs(t *testing.T) {
	for _, shape := range []string{
		"ENSG00000141510.17_*", "*_ENSG00000141510", "ENSG00000141510-*", "*.ENSG00000141510", "ENSG00000141510:*", "ENSG00000141510 *", "*(7157)", "* [7157]",
		"*..7157.", "7157_*", "ENSG00000141510|*|protein_coding", "gene-*", "NM_000546_*", "P04637_*", "*;X1", "sp|P04637|P53_HUMAN A protein OS=Homo sapiens GN=* PE=1",
	} {
		joined := func(gene string) string { return replace(shape, "*", gene) }
		d := load(t, study(t, replace(cleanMatrix, "TP53", joined("TP53"), "EGFR", joined("EGFR"), "MYC", joined("MYC")), "", ""))
		equal(t, shape+showValues(d), shape+cleanValues)
	}
	for _, id := range []string{"MYC associated factor", "MYC_HUMAN", "MYC-AS1", "MYC_TP53", "chr8:4609"} {
		_, err := Load(t.Context(), study(t, "gene\tS1\tS2\n"+id+"\t1\t2\n", "", "A\tna\tMYC\tTP53\t4609\n"))
		wantFault(t, err, "no gene matches")
	}
}

func TestSeveralGenesInARow(t *testing.T) {
	d := single(t, Options{}, "A,B,C,D,E", "A;X\t1", "X;B\t2", "C /// X\t3", "D /// D\t4", "E;X\t5", "E\t6", "X;Y\t7")
	equal(t, showValues(d), "S; A [1]; D [4]; E [6]")
	equal(t, fmt.Sprint(d.Report.Genes.Dropped), "[{another row matches its gene more exactly [E;X]} {several genes in one row [C /// X X;B]}]")
}

func TestCollapse(t *testing.T) {
	for rule, want := range map[Collapse]string{CollapseAuto: "[9 2]", CollapseMean: "[4 1.5]", CollapseMedian: "[2 1.5]", CollapseSum: "[12 3]"} {
		o := Options{Expression: writeFile(t, "m", "id,a,b\nG,1,2\nG,9,NA\nG,2,1\n"), Transform: TransformNone, Collapse: rule}
		d := load(t, o)
		equal(t, showValues(d), "a b; G "+want)
		wantWarning(t, d.Report.Warnings, "1 repeated id")
	}
}

func TestMostlyMissingGenes(t *testing.T) {
	o := study(t, replace(cleanMatrix, "5\t6.125", "\t", "0.5\t0", "\t"), "", "")
	d := load(t, o)
	equal(t, showSets(d), "GROWTH 2 [MYC]; P53 targets 3 [MYC TP53]")
	equal(t, fmt.Sprint(d.Report.Genes.Dropped), fmt.Sprint([]Omission{{mostlyBlank, []string{"EGFR"}}}))
	equal(t, d.Report.Values.Missing, 2)

	o.GeneSets, o.Genes = nil, []string{"EGFR", "ABSENT"}
	equal(t, showValues(load(t, o)), "S1 S2 S3 S4; EGFR [NaN NaN 7 NaN]")
}

func TestSetsWithoutDescriptions(t *testing.T) {
	for name, text := range map[string]string{
		"rows.gmt":    "a\tTP53\tMYC\nb\tEGFR\tMYC\n",
		"columns.gmx": "a\tb\nTP53\tEGFR\nMYC\tMYC\n",
	} {
		t.Run(name, func(t *testing.T) {
			o := study(t, "", "", "")
			o.GeneSets = []string{writeFile(t, name, text)}
			wantWarning(t, load(t, o).Report.Warnings, "these look like genes")
		})
	}
	equal(t, len(load(t, study(t, "", "", replace(cleanGMT, "\tna", "\tKEGG"))).Report.Warnings), 1) // of the positive class
}

// R keeps the row numbers of a table that it has sorted or filtered.
func TestRowNumbersForEntrezIDs(t *testing.T) {
	var rows []string
	for i := range 30 {
		rows = append(rows, fmt.Sprint(70-2*i, "\t1"))
	}
	wantWarning(t, single(t, Options{}, "12,7157", rows...).Report.Warnings, "may be row numbers")
}

func TestSetsInColumnsBesideRowNumbers(t *testing.T) {
	for sets, want := range map[string]string{
		",Growth factors,P53 targets\n0,EGFR,TP53\n1,MYC,MYC\n2,,MDM2\n3,,BAX\n": "Growth factors 2 [EGFR MYC]; P53 targets 4 [MYC TP53]",
		"\"\",\"x\"\n\"1\",\"TP53\"\n\"2\",\"MYC\"\n":                            "x 2 [MYC TP53]",
	} {
		equal(t, showSets(load(t, study(t, "", "", sets))), want)
	}
}

func TestGeneListUnderATitle(t *testing.T) {
	equal(t, showSets(load(t, study(t, "", "", "Gene Symbol\nTP53\nMYC\n"))), "sets 2 [MYC TP53]")
}
