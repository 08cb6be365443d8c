package ingest

import (
	"fmt"
	"strings"
	"testing"
)

const (
	wideSheet   = "patient\tsample\tsex\tstatus\nP1\tS4\tF\tcase\nP2\tS3\tF\tcontrol\nP1\tS2\tM\tcontrol\nP3\tS1\tM\tcase\nP9\tS9\tM\tother\n"
	turnedSheet = ",S4,S3,S2,S1\nsex,F,F,M,M\ngroup,case,control,control,case\n"
	threeGroups = "sample\tgroup\nS1\tA\nS2\tB\nS3\tC\nS4\tA\n"
)

type labelCase struct {
	labels string
	given  Options
	want   string
}

func (c labelCase) options(t *testing.T) Options {
	o := study(t, "", c.labels, "")
	c.given.Expression, c.given.Labels = o.Expression, o.Labels
	if c.given.Genes == nil {
		c.given.GeneSets = o.GeneSets
	}
	return c.given
}

func TestLabels(t *testing.T) {
	model := func(positive, negative string) Options {
		return Options{Genes: []string{"MYC"}, Positive: positive, Negative: negative}
	}
	for name, c := range map[string]labelCase{
		"no header":                 {strings.TrimPrefix(cleanLabels, "sample\tlabel\n"), Options{}, cleanGroups},
		"ids second":                {"label,id\ncase,S4\ncontrol,S3\ncontrol,S2\ncase,S1\n", Options{}, cleanGroups},
		"write.table":               {"\"x\"\n\"S1\" \"case\"\n\"S2\" \"control\"\n\"S3\" \"control\"\n\"S4\" \"case\"\n", Options{}, cleanGroups},
		"QIIME":                     {"#SampleID" + strings.TrimPrefix(cleanLabels, "sample"), Options{LabelColumn: "label"}, cleanGroups},
		"cBioPortal":                {"#P\tS\tX\tT\n#p\ts\tx\tt\n#STRING\tSTRING\tSTRING\tSTRING\n#1\t1\t1\t1\n" + wideSheet, Options{LabelColumn: "STATUS"}, cleanGroups},
		"column by its class":       {wideSheet, Options{Positive: "case"}, cleanGroups},
		"note over two lines":       {"sample,note,class\nS1,\"a\nb, c\",case\nS2,,control\nS3,,control\nS4,,case\n", Options{}, cleanGroups},
		"row repeated":              {cleanLabels + "S1\tcase\n", Options{}, cleanGroups},
		"case and spaces":           {replace(cleanLabels, "S1\tcase", "S1\t Case ") + "S1\tcase\n", Options{Positive: "CASE"}, "Case vs control: S1+ S2- S3- S4+"},
		"loose ids":                 {strings.ToLower(cleanLabels), Options{}, cleanGroups},
		"series matrix":             {seriesMatrix, Options{LabelColumn: "status"}, cleanGroups},
		"GCT 1.3":                   {gct13, Options{LabelColumn: "status"}, cleanGroups},
		"positive given":            {cleanLabels, Options{Positive: "control"}, "control vs case: S1- S2+ S3+ S4-"},
		"negative given":            {cleanLabels, Options{Negative: "case"}, "control vs case: S1- S2+ S3+ S4-"},
		"one against the rest":      {threeGroups, Options{Positive: "B"}, "B vs not B: S1- S2+ S3- S4-"},
		"one against another":       {threeGroups, Options{Positive: "B", Negative: "A"}, "B vs A: S1- S2+ S4-"},
		"unlabelled":                {"id\tx\nS1\t1.0\nS2\t[Not Available]\nS3\t0\n", Options{}, "1.0 vs 0: S1+ S3-"},
		"None is a class":           {replace(cleanLabels, "control", "None"), Options{Positive: "case"}, "case vs None: S1+ S2- S3- S4+"},
		"model, one class":          {"id\tx\nS2\tcontrol\n", model("case", "control"), "case vs control: S1? S2- S3? S4?"},
		"model of the rest":         {threeGroups, model("A", "not A"), "A vs not A: S1+ S2- S3- S4+"},
		"model, a third class":      {threeGroups, model("A", "B"), "A vs B: S1+ S2- S3? S4+"},
		"samples in columns":        {turnedSheet, Options{}, cleanGroups},
		"more columns than samples": {replace(turnedSheet, "S1", "S1,a,b,c,d,e,f", "M\n", "M,,,,,,\n", "case\n", "case,,,,,,\n"), Options{}, cleanGroups},
		"ids in a later row":        {"title,d,c,b,a\n" + "id" + turnedSheet, Options{}, cleanGroups},
		"CLS under comments":        {"Our study\n# of mice\n4 2 1\n# case control\n0 1 1 0\n", Options{}, cleanGroups},
		"CLS names":                 {"4 2 1\n#case control\ncase control control case\n", Options{}, cleanGroups},
		"CLS names, reversed":       {"4 2 1\n# control case\ncase control control case\n", Options{}, cleanGroups},
		"CLS from 0":                {"4 2 1\r\n# case control\r\n0\t1\t1\t0 \r\n\r\n", Options{}, cleanGroups},
		"CLS from 1":                {"4 2 1\n# case control\n1 2 2 1\n", Options{}, cleanGroups},
		"CLS other tokens":          {"4 2 1\n# case control\nx a a x\n", Options{}, cleanGroups},
		"CLS without names":         {"4 2 1\n1 0 0 1\n", Options{}, "1 vs 0: S1+ S2- S3- S4+"},
		"CLS by index":              {"4 2 1\n# control case\n1 0 0 1\n", Options{CLSOrder: CLSIndex}, cleanGroups},
		"CLS by appearance":         {"4 2 1\n# case control\n1 0 0 1\n", Options{CLSOrder: CLSAppearance}, cleanGroups},
		"CLS from spreadsheets":     {"4,2,1,\n#,case,control,\n0,1,1,0\n", Options{}, cleanGroups},
	} {
		t.Run(name, func(t *testing.T) { equal(t, showGroups(load(t, c.options(t))), c.want) })
	}
}

func TestLabelFaults(t *testing.T) {
	for _, c := range []labelCase{
		{replace(cleanLabels, "S", "T"), Options{}, `no sample matches: the matrix has "S1", "S2", "S3", ..., and this file has "T1"`},
		{replace(cleanLabels, "control", "case"), Options{}, `the one class "case"`},
		{cleanLabels + "S1\tcontrol\n", Options{}, `labels:6: sample "S1" is listed again`},
		{replace(cleanLabels, "S2\t", "S2\tx\t"), Options{}, "labels:3: this row has 3 cells"},
		{replace(wideSheet, "\tF\tcontrol", "\tcontrol"), Options{}, "labels:3: this row has 3 cells"},
		{"id,x\nS1,\"a\nS2,b\nS3,b\"\nS4,a\n", Options{}, "labels:2: a quote opens"},
		{"case\ncontrol\ncontrol\ncase\n", Options{}, "only one column"},
		{"a\tb\tclass\nS1\tS2\tx\nS2\tS1\ty\n", Options{}, "both hold the sample ids"},
		{cleanLabels, Options{Positive: "tumour"}, `give --positive one of "case" (2), "control" (2)`},
		{cleanLabels, Options{Positive: "case", Negative: "normal"}, `give --negative one of`},
		{cleanLabels, Options{Positive: "case", Negative: "Case"}, "are both"},
		{cleanLabels, Options{LabelColumn: "status"}, `no column "status"; use one of "sample", "label"`},
		{cleanLabels, Options{Columns: []string{"batch"}}, `no column "batch"`},
		{cleanLabels, Options{Genes: []string{"MYC"}, Positive: "A", Negative: "B"}, "no sample has the positive class"},
		{wideSheet, Options{}, `--label-column: "sex" ("F", "M"), "status" ("case", "control")`},
		{threeGroups, Options{}, `3 classes: "A" (2), "B" (1), "C" (1)`},
		{"4 2 1\n# case control\n1 0 0 1\n", Options{}, `labels:3: this CLS file is ambiguous: "1" means "control"`},
		{"4 2 1\n# DEAD ALIVE\nA D D A\n", Options{}, "ambiguous"},
		{"4 2 1\n# case control\ncase control contrl case\n", Options{}, "do not fit"},
		{"4 2 1\n# case control\ncontrl case case contrl\n", Options{}, "do not fit"},
		{"5 2 1\n# a b\n0 0 1 1\n", Options{}, "declares 5 samples, but there are 4 labels"},
		{"5 2 1\n# a b\n0 0 1 1 1\n", Options{}, "5 labels, but the matrix has 4 samples"},
		{"4 2 1\n# a b c\n0 0 1 1\n", Options{}, "declares 2 classes"},
		{"#numeric\n#age\n1.5 2 3 4\n", Options{}, "continuous"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Load(t.Context(), c.options(t))
			wantFault(t, err, c.want)
		})
	}
}

func TestLabelsInsideTheMatrix(t *testing.T) {
	inRows := "id,TP53,status,EGFR,MYC\nS1,1.5,1,5,0.5\nS2,2,0,6.125,0\nS3,-3.25,0,7,0.001\nS4,4,1,,12\n"
	for text, want := range map[string]string{seriesMatrix: cleanGroups, gct13: cleanGroups, inRows: "1 vs 0: S1+ S2- S3- S4+"} {
		o := study(t, text, "", "")
		o.Labels, o.LabelColumn = "", "status"
		d := load(t, o)
		equal(t, showGroups(d), want)
		equal(t, showValues(d), cleanValues)
	}
}

func TestColumnsAndSampleFlow(t *testing.T) {
	o := study(t, "", replace(wideSheet, "S3", "s3", "P1\tS2\tM\tcontrol\n", "", "P3", "NA"), "")
	o.Columns = []string{"patient", "sex"}
	d := load(t, o)
	equal(t, fmt.Sprintf("%q", d.Columns), `map["patient":["" "P2" "P1"] "sex":["M" "F" "F"]]`)
	equal(t, showValues(d), "S1 S3 S4; EGFR [5 7 NaN]; MYC [0.5 0.001 12]; TP53 [1.5 -3.25 4]")
	equal(t, fmt.Sprint(d.Report.Samples.LeftOut, d.Report.Samples.Loose), "[{not in the labels [S2]}] [{letter case 1 [[S3 s3]]}]")
	equal(t, fmt.Sprint(d.Report.Labels), "{sample status [{case positive 2 [S1 S4]} {control negative 1 [S3]}] 2 1 1   0 0 {0 0 0 0}}")
	wantWarning(t, d.Report.Warnings, "no label for 1 of the matrix's 4 samples")
}

func TestModelWithCovariatesAndNoGenes(t *testing.T) {
	o := study(t, "", "id\tage\tsite\nS1\t50\tx\nS3\t60\ty\n", "")
	o.GeneSets, o.Genes, o.Columns, o.Positive, o.Negative = nil, []string{}, []string{"age"}, "case", "control"
	d := load(t, o)
	equal(t, fmt.Sprintf("%s %q %v", showValues(d), d.Columns, d.Labelled), `S1 S2 S3 S4 map["age":["50" "" "60" ""]] []`)
}

func TestEqualIDsBeatAnEarlierColumnOfLooseOnes(t *testing.T) {
	o := study(t, "gene,TCGA-AA-0001-01,TCGA-AA-0002-01\nMYC,1.5,2\n", "PATIENT_ID,SAMPLE_ID,X\n"+
		"TCGA-AA-0001,TCGA-AA-0001-01,case\nTCGA-AA-0001,TCGA-AA-0001-11,control\nTCGA-AA-0002,TCGA-AA-0002-01,control\n", "")
	o.LabelColumn = "X"
	equal(t, load(t, o).Report.Labels.IDColumn, "SAMPLE_ID")
}

func TestSampleNamedLikeAnAnnotation(t *testing.T) {
	names := []string{"S2", "padj", "S4", "end"}
	equal(t, showValues(load(t, study(t, replace(cleanMatrix, names...), replace(cleanLabels, names...), ""))), replace(cleanValues, names...))
}

func TestSerialNumbersBeforeNumericIDs(t *testing.T) {
	const sheet = "No.,sample,class\n1,3,control\n2,1,case\n3,4,case\n4,2,control\n"
	matrix := replace(cleanMatrix, "\tS", "\t")
	equal(t, showGroups(load(t, study(t, matrix, sheet, ""))), "case vs control: 1+ 2- 3- 4+")
	_, err := Load(t.Context(), study(t, matrix, replace(sheet, "sample", "mouse"), ""))
	wantFault(t, err, "both hold the sample ids")
}

func TestWarningsOfClassesAndSamples(t *testing.T) {
	for _, c := range []labelCase{
		{sheetOf("class tumor tumour tumour normal"), Options{Positive: "tumor"}, `"tumor" (1), "tumour" (2) are spelled nearly alike`},
		{sheetOf("class tumor unknown unknown normal"), Options{Positive: "tumor"}, `"unknown" (2) counts as negative`},
		{sheetOf("time 1 2 3 4", "event 0 1 1 0"), Options{}, "give --outcome survival"},
		{sheetOf("time 1 2 3 4", "event 1 2 2 1"), Options{Outcome: OutcomeSurvival}, "2 was taken as the event"},
		{sheetOf("time NA 2 3 NA", "event Alive Dead Dead Alive"), Options{Outcome: OutcomeSurvival}, "no censored sample has a time"},
	} {
		wantWarning(t, load(t, c.options(t)).Report.Warnings, c.want)
	}
}

func TestTwoAliquotsOfAPatient(t *testing.T) {
	o := study(t, "gene,TCGA-AA-0001-01A,TCGA-AA-0001-01B,TCGA-AA-0002-01A,TCGA-AA-0003-01A\nMYC,1.5,2,3,4\n",
		"patient,class\nTCGA-AA-0001,a\nTCGA-AA-0002,a\nTCGA-AA-0003,b\n", "")
	wantWarning(t, load(t, o).Report.Warnings, `1 id ("TCGA-AA-0001") could stand for any of several samples, so 2`)
	o.Exclude = []string{"TCGA-AA-0001-01B"}
	equal(t, showGroups(load(t, o)), "b vs a: TCGA-AA-0001-01A- TCGA-AA-0002-01A- TCGA-AA-0003-01A+")
}

func TestAbbreviatedControlsAreNegative(t *testing.T) {
	for _, control := range []string{"HC", "CON", "Veh", "shCtrl", "si-NC", "Nonlesional"} {
		d := load(t, study(t, "", replace(cleanLabels, "control", control, "case", "AD"), ""))
		equal(t, d.NegativeClass, control)
	}
}
