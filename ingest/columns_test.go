package ingest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// strangers make the cell of a column that is no sample, in a row.
var strangers = []func(r *rand.Rand, row int) string{
	func(r *rand.Rand, _ int) string { return fmt.Sprint(r.NormFloat64()) },
	func(r *rand.Rand, _ int) string { return fmt.Sprint(r.IntN(1e9)) },
	func(r *rand.Rand, _ int) string { return fmt.Sprintf("%d,%03d", 1+r.IntN(9), r.IntN(1000)) },
	func(_ *rand.Rand, row int) string { return fmt.Sprint(row) },
	func(r *rand.Rand, _ int) string { return fmt.Sprint("G", r.IntN(300)) },
	func(r *rand.Rand, _ int) string {
		return []string{"", "NA", "-Inf", "5%", "a; b", "Total", "1e999", "+", "2024-01-31", "0.5", "it's 3\" long"}[r.IntN(11)]
	},
	func(_ *rand.Rand, row int) string { return []string{"7", "text from here on"}[row/250] },
	func(*rand.Rand, int) string { return "" },
}

func TestUnlabelledColumnsChangeNothing(t *testing.T) {
	names := []string{"note", "note", "S99", "padj", "baseMean", "Length", "2024", "s1", "TPM", "NumReads", "value", "S1_fpkm", "Unnamed: 0", "ratio"}
	var members []string
	for g := 0; g < 300; g += 2 {
		members = append(members, fmt.Sprint("G", g))
	}
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 1))
		cells := [][]string{{"gene", "S1", "S2", "S3", "S4"}}
		for g := range 300 {
			cells = append(cells, []string{fmt.Sprint("G", g)})
			for range 4 {
				cells[g+1] = append(cells[g+1], []string{fmt.Sprint(r.IntN(900)), fmt.Sprintf("%.2f", 9*r.Float64())}[seed%2])
			}
		}
		show := func() string {
			o := Options{Expression: "-", Stdin: strings.NewReader(joined(cells)), Labels: writeFile(t, "l", cleanLabels)}
			o.GeneSets = []string{writeFile(t, "g.gmt", "A\tna\t"+strings.Join(members, "\t")+"\n")}
			d, err := Load(t.Context(), o)
			if err != nil {
				t.Fatalf("seed %d, %q: %v", seed, cells[:2], err)
			}
			v := d.Matrix.Overview()
			return fmt.Sprint(showValues(d), showGroups(d), d.Report.Values, d.Report.Genes, v.Rows, v.Depths)
		}
		want := show()
		for range 1 + r.IntN(6) {
			at, cell := r.IntN(len(cells[0])+1), strangers[r.IntN(len(strangers))]
			cells[0] = slices.Insert(cells[0], at, names[r.IntN(len(names))])
			for g := range 300 {
				cells[g+1] = slices.Insert(cells[g+1], at, cell(r, g))
			}
		}
		if show() != want {
			t.Errorf("seed %d: the result changed with %q", seed, cells[:2])
		}
	}
}

func TestUnlabelledRowsDoNotChooseTheTransform(t *testing.T) {
	d := load(t, study(t, "id,TP53,MYC\nS1,1.5,2\nS2,3,4\nmean,-900,9000\n", "", ""))
	equal(t, showValues(d), "S1 S2; MYC [2 4]; TP53 [1.5 3]")
}

func TestAnnotationsWithoutASheet(t *testing.T) {
	for _, name := range []string{"text among the samples", "test results", "Illumina", "Novogene"} {
		o := study(t, matrixFormats[name], "4 2 1\n# case control\n0 1 1 0\n", "")
		equal(t, name+showValues(load(t, o)), name+cleanValues)
	}
	changes := study(t, "gene,a_log2FC,b_log2FC\nMYC,-1,2\n", "2 2 1\n# a b\na b\n", "")
	equal(t, showValues(load(t, changes)), "a_log2FC b_log2FC; MYC [-1 2]")
	// Among genes, a name says nothing.
	o := Options{Expression: writeFile(t, "m", "sample,A2M,stop,PVALB\nS1,1,2,3\n"), SamplesIn: SamplesInRows}
	equal(t, showValues(load(t, o)), "S1; A2M [1]; PVALB [3]; stop [2]")
}

func TestHTSeqWithAttributes(t *testing.T) {
	const closing = "__no_feature\t\t\t90\t80\n__ambiguous\t\t\t9\t8\n"
	o := study(t, "15S_rRNA\t\t1\t7\t0\nR0010W\tTP53\t2\t1\t2\nR0020C\tMYC\t1\t3\t4\n"+closing, "2 2 1\n# a b\na b\n", "")
	equal(t, showValues(load(t, o)), "1 2; MYC [3 4]; TP53 [1 2]")
}

const maxQuant = "Protein IDs\tProtein names\tGene names\tPeptides a\tPeptides b\tIntensity\tIntensity a\tIntensity b\tiBAQ peptides\tiBAQ a\tiBAQ b\t" +
	"LFQ intensity a\tLFQ intensity b\tReverse\tPotential contaminant\tid\n" +
	"P1;P2\tA protein\tTP53;TP63\t1\t2\t9\t32\t64\t3\t8\t16\t1024\t0\t\t\t0\n" +
	"P3\tAnother\tMYC\t1\t2\t9\t32\t64\t3\t8\t16\t2048\t4096\t\t\t1\n" +
	"REV__P4\t\t\t1\t2\t9\t32\t64\t3\t8\t16\t64\t64\t+\t\t2\n" +
	"P5\tKeratin\tEGFR\t1\t2\t9\t32\t64\t3\t8\t16\t64\t64\t\t+\t3\n"

func TestProteinTables(t *testing.T) {
	const want = "; MYC [11 12]; TP53 [10 NaN]"
	for name, c := range map[string]struct{ table, a, b string }{
		"MaxQuant":     {maxQuant, "a", "b"},
		"through R":    {replace(maxQuant, " ", "."), "a", "b"},
		"full names":   {maxQuant, "LFQ intensity a", "LFQ intensity b"},
		"DIA-NN":       {"Protein.Group\tGenes\tN.Sequences\tD:\\x\\a.raw\tD:\\x\\b.d\nP1\tTP53\t4\t1024\t\nP3\tMYC\t2\t2048\t4096\n", "a", "b"},
		"DIA-NN, long": {"Run,Protein.Group,Genes,RT,PG.MaxLFQ\na,P1,TP53,1,1024\na,P1,TP53,2,1024\na,P3,MYC,3,2048\nb,P3,MYC,4,4096\n", "a", "b"},
		"FragPipe": {"Protein\tEntry Name\tGene\tProtein Length\tCombined Spectral Count\ta Spectral Count\tb Spectral Count\ta Intensity\tb Intensity\ta MaxLFQ Intensity\tb MaxLFQ Intensity\n" +
			"sp|P1\tP53_HUMAN\tTP53\t393\t3\t1\t2\t99\t99\t1024\t0.0\nsp|P3\tMYC_HUMAN\tMYC\t439\t3\t1\t2\t99\t99\t2048\t4096\ncontam_sp|P5\tK_HUMAN\tEGFR\t9\t3\t1\t2\t99\t99\t99\t99\n", "a", "b"},
	} {
		t.Run(name, func(t *testing.T) {
			d := load(t, study(t, c.table, "sample,class\n"+c.a+",x\n"+c.b+",y\n", ""))
			equal(t, strings.TrimPrefix(showValues(d), strings.Join(d.Matrix.Samples(), " ")), want)
			equal(t, len(d.Report.Samples.LeftOut), 0)
			equal(t, d.Report.Values.ZerosMissing, true)
		})
	}
	o := study(t, maxQuant, "", "")
	o.Labels, o.Transform = "", TransformNone
	equal(t, fmt.Sprint(load(t, o).Report.Genes.Dropped[0].IDs), "[ EGFR]")
	o.Zeros = ZerosMeasured
	equal(t, showValues(load(t, o)), "a b; MYC [2048 4096]; TP53 [1024 0]")
	o.CountColumn = "ibaq"
	equal(t, showValues(load(t, o)), "a b; MYC [8 16]; TP53 [8 16]")
	equal(t, convert(t, asRead(t, maxQuant), FormatTSV), "Gene names\ta\tb\nTP53;TP63\t1024\tNA\nMYC\t2048\t4096\n")
}

func TestZerosAndIntensitiesElsewhere(t *testing.T) {
	o := Options{Expression: writeFile(t, "m", "gene,a,b\nA,1048576,0\nB,33554432,65536\n")}
	equal(t, showValues(load(t, o)), "a b; A [20 0]; B [25 16]")
	o.Zeros = ZerosMissing
	equal(t, showValues(load(t, o)), "a b; A [20 NaN]; B [25 16]")

	ratios := Options{Expression: writeFile(t, "m", "Protein IDs,Gene names,a,b\nP1,A,0,-1.5\n")}
	equal(t, showValues(load(t, ratios)), "a b; A [0 -1.5]")
}

func TestCountsBesideFPKM(t *testing.T) {
	o := study(t, "gene,S1_fpkm,S2_fpkm,S1_count,S2_count\nMYC,0.5,0.25,1,2\n", "", "")
	equal(t, showValues(load(t, o)), "S1_count S2_count; MYC [1 2]")
	o.CountColumn = "FPKM"
	equal(t, showValues(load(t, o)), "S1 S2; MYC [0.5 0.25]")
	o = study(t, "gene,S1_count,S2_count\nMYC,1,2\n", "2 2 1\n# a b\na b\n", "")
	equal(t, showValues(load(t, o)), "S1_count S2_count; MYC [1 2]")
}

func TestOtherProgramsTables(t *testing.T) {
	for name, c := range map[string]struct{ table, want string }{
		"DIA-NN by gene": {"Genes\t/x/S1.raw\t/x/S2.raw\nMYC\t64\t0\n", "[64 NaN]"},
		"Spectronaut":    {"PG.Genes\t[1] S1.raw.PG.Quantity\t[2] S2.htrms.PG.Quantity\nMYC\t64\tFiltered\n", "[64 NaN]"},
		"Perseus":        {"LFQ intensity S1\tLFQ intensity S2\tGene names\n#!{Type}E\tE\tT\n#!{C:Group}a\tb\t\n20.5\tNaN\tMYC\n", "[20.5 NaN]"},
		"not quantified": {"Entry Name\tGene\tS1 Spectral Count\tS2 Spectral Count\tS1 Intensity\tS2 Intensity\nMYC_HUMAN\tMYC\t3\t0\t0.0\t0.0\n", "[3 0]"},
		"RSEM":           {"gene,S1_TPM,S2_TPM,S1_expected_count,S2_expected_count\nMYC,0.5,0.5,3,4\n", "[3 4]"},
		"MAS5":           {"gene,S1_Signal,S1_Detection,S2_Signal,S2_Detection\nMYC,3,P,4,A\n", "[3 4]"},
		"quoted symbols": {"Gene ID,Gene Symbol,S1,S2\n4609,'MYC',3,4\n", "[3 4]"},
	} {
		t.Run(name, func(t *testing.T) {
			o := study(t, c.table, "", "")
			o.Transform = TransformNone
			equal(t, fmt.Sprint(load(t, o).Matrix.Row(0)), c.want)
		})
	}
	twice := asRead(t, ",Unnamed: 0,gene,a,b\n0,0,MYC,1,2\n1,1,TP53,3,4\n2,2,EGFR,5,6\n")
	equal(t, showValues(load(t, twice)), "a b; EGFR [5 6]; MYC [1 2]; TP53 [3 4]")
}
