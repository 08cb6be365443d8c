package ingest

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// sheetOf writes a sheet for S1 to S4 from columns such as "time 1 2 3 4".
func sheetOf(columns ...string) string {
	rows := []string{"sample", "S1", "S2", "S3", "S4"}
	for _, column := range columns {
		for i, cell := range strings.Fields(column) {
			rows[i] += "\t" + strings.ReplaceAll(cell, "~", " ")
		}
	}
	return strings.Join(rows, "\n") + "\n"
}

func showOutcome(d *Dataset) string {
	parts := []string{strings.Join(d.Matrix.Samples(), " ")}
	for _, field := range []any{d.ClassNames, d.Class, d.Numbers, d.Times, d.Events} {
		if text := fmt.Sprint(field); text != "[]" {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " ")
}

func TestEventsAsPeopleWriteThem(t *testing.T) {
	const want = "S1 S2 S3 S4 [5 0 2.5 7] [true false false true]"
	for events, given := range map[string]Options{
		"e 1 0 0 1": {}, "e 1.0 0.0 0.0 1.0": {}, "e 2 1 1 2": {}, "e TRUE FALSE FALSE TRUE": {}, "e T F F T": {}, "e Yes no no yes": {},
		"e Dead Alive Alive Dead": {}, "e 1:DECEASED 0:LIVING 0:LIVING 1:DECEASED": {}, "e Recurred/Progressed DiseaseFree DiseaseFree Recurred/Progressed": {},
		"e 1:DEAD~WITH~TUMOR 0:ALIVE~OR~DEAD~TUMOR~FREE 0:ALIVE~OR~DEAD~TUMOR~FREE 1:DEAD~WITH~TUMOR": {}, "e relapse relapse-free censored relapse": {},
		"e 1 2 2 1": {Positive: "1"}, "e 1 0 2 1": {Positive: "1"}, "e 1 0 0 2": {Positive: "1,2"}, "e a b b c": {Negative: "b"},
		"e 0:X 1:Y 1:Y 0:X": {Positive: "x"},
	} {
		t.Run(events, func(t *testing.T) {
			given.TimeColumn, given.EventColumn = "t", "e"
			d := load(t, labelCase{labels: sheetOf("t 5 0 2.5 7", events), given: given}.options(t))
			equal(t, showOutcome(d), want)
			r := d.Report.Labels
			equal(t, fmt.Sprint(d.Outcome, d.Positive, r.Events, r.Censored, r.Numbers), "survival[] 2 2 {4 0 3.75 7}")
		})
	}
}

func TestOtherOutcomes(t *testing.T) {
	multiclass, continuous, survival := Options{Outcome: OutcomeMulticlass}, Options{Outcome: OutcomeContinuous}, Options{Outcome: OutcomeSurvival}
	model := func(o Options, columns ...string) Options {
		o.Genes, o.ModelClasses, o.Columns = []string{"MYC"}, []string{"b", "a", "z"}, columns
		return o
	}
	for name, c := range map[string]labelCase{
		"classes":            {sheetOf("type b a a b"), multiclass, "S1 S2 S3 S4 [a b] [1 0 0 1]"},
		"model's classes":    {sheetOf("type a NA c B", "sex F M F M"), model(multiclass), "S1 S2 S3 S4 [b a z] [1 -1 -1 0]"},
		"numbers":            {sheetOf("sex F M F M", "age 20 NA 3e1 -1.5"), continuous, "S1 S3 S4 [20 30 -1.5]"},
		"decimal commas":     {sheetOf("age 2,5 1,250 unknown 4"), continuous, "S1 S2 S4 [2.5 1.25 4]"},
		"numeric CLS":        {"#numeric\n#age\n1.5 2 3 4\n", continuous, "S1 S2 S3 S4 [1.5 2 3 4]"},
		"two profiles":       {"#numeric\n#a\n1 2 3 4\n#dose b\n5,5\t6\tNA\t8\n", Options{Outcome: OutcomeContinuous, LabelColumn: "dose b"}, "S1 S2 S4 [5.5 6 8]"},
		"model's numbers":    {sheetOf("age 20 NA 20 20"), model(continuous), "S1 S2 S3 S4 [20 NaN 20 20]"},
		"covariates alone":   {sheetOf("age 1 2 3 4", "bmi 1 2 3 5"), model(continuous, "age"), "S1 S2 S3 S4"},
		"usual names":        {sheetOf("OS_MONTHS 1 NA 3 4", "OS_STATUS 1 1 Not~Reported 0"), survival, "S1 S4 [1 4] [true false]"},
		"model, no events":   {sheetOf("time 1 NA 3 4", "event 0 1 0 0"), model(survival), "S1 S2 S3 S4 [1 NaN 3 4] [false false false false]"},
		"model, no survival": {sheetOf("age 1 2 3 4"), model(survival, "age"), "S1 S2 S3 S4"},
	} {
		t.Run(name, func(t *testing.T) { equal(t, showOutcome(load(t, c.options(t))), c.want) })
	}
}

func TestOutcomeFaults(t *testing.T) {
	continuous, survival := Options{Outcome: OutcomeContinuous}, Options{Outcome: OutcomeSurvival}
	for _, c := range []labelCase{
		{threeGroups, Options{}, "--outcome multiclass"},
		{sheetOf("age 1 2 3 4", "bmi 5 6 7 8"), Options{}, "--outcome continuous"},
		{threeGroups, Options{Outcome: OutcomeMulticlass}, `the class "B" has only the one sample "S2"`},
		{threeGroups, Options{Outcome: OutcomeMulticlass, Positive: "A"}, "leave out --positive"},
		{sheetOf("age 3 3 NA 3"), continuous, "is 3 for every sample"},
		{sheetOf("age 3 >89 4 3"), continuous, `labels:3: sample "S2" has ">89"`},
		{sheetOf("age 3 >89 4 3", "bmi 5 6 7 8"), continuous, `"age" (`},
		{sheetOf("age 3 1,234 4 3"), continuous, "thousands"},
		{sheetOf("age 1 2 3 4", "bmi 5 6 7 8"), continuous, "several columns"},
		{"#numeric\n#a\n1 2 3 4\n#b\n1 2 3\n", continuous, `profile "b" has 3 numbers`},
		{sheetOf("time 1 -2 3 4", "event 1 0 0 1"), survival, `labels:3: sample "S2" has the negative time -2`},
		{sheetOf("time 1 2 3 4", "event 0 0 0 0"), survival, "there are no events"},
		{sheetOf("time 2 2 2 2", "event 0 1 0 0"), survival, "is 2 for every sample"},
		{sheetOf("time 1 2 3 4", "event 0 1 2 0"), survival, "give it as --positive"},
		{sheetOf("time 1 2 3 4", "event A B A B"), survival, "give it as --positive"},
		{sheetOf("time 1 2 3 4", "event Alive Dead~of~disease Dead~of~other~causes Alive"), survival, "give it as --positive"},
		{sheetOf("time 1 2 3 4", "censored 0 1 1 0"), Options{EventColumn: "censored"}, "give it as --positive"},
		{sheetOf("time 1 2 3 4", "event 0 1 1 0"), Options{Outcome: OutcomeSurvival, Positive: "dead"}, `no sample has "dead"`},
		{sheetOf("a 1 2 3 4", "event 0 1 1 0"), survival, "give --time-column one of"},
		{cleanLabels, Options{Outcome: OutcomeBinary, TimeColumn: "t"}, "are for survival"},
		{cleanLabels, Options{Exclude: []string{"S1", "S7"}}, `--exclude names "S7"`},
		{threeGroups, Options{Positive: "A,B", Negative: "B,C"}, `are both "B"`},
		{threeGroups, Options{Positive: "A,B,C"}, "all classes are on one side"},
		{threeGroups, Options{Positive: "A,D"}, `no sample has the class "D"`},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Load(t.Context(), c.options(t))
			wantFault(t, err, c.want)
		})
	}
}

func TestPooledClasses(t *testing.T) {
	commas := sheetOf("class cancer,~NOS cancer normal benign")
	for _, c := range []labelCase{
		{threeGroups, Options{Positive: "c, B"}, "B,C vs A: S1- S2+ S3+ S4-"},
		{threeGroups, Options{Negative: "A,B"}, "C vs A,B: S1- S2- S3+ S4-"},
		{commas, Options{Positive: "cancer, NOS"}, "cancer, NOS vs not cancer, NOS: S1+ S2- S3- S4-"},
		{commas, Options{Positive: "cancer, NOS,cancer", Negative: "normal"}, "cancer,cancer, NOS vs normal: S1+ S2+ S3-"},
		{threeGroups, Options{Genes: []string{"MYC"}, ModelPositive: "B,D", ModelNegative: "not B,D"}, "B,D vs not B,D: S1- S2+ S3- S4-"},
	} {
		t.Run(c.want, func(t *testing.T) { equal(t, showGroups(load(t, c.options(t))), c.want) })
	}
}

func TestExcludedSamplesWereNeverThere(t *testing.T) {
	const inColumns = "gene\tS1\tS2\tS3\tS4\nTP53\t10\t-0.5\t30\t5\nMYC\t90\t0.25\t70\t15\n"
	const inRows = "id\tTP53\tMYC\nS1\t10\t90\nS2\t-0.5\t0.25\nS3\t30\t70\nS4\t5\t15\n"
	want := load(t, study(t, "gene\tS1\tS3\tS4\nTP53\t10\t30\t5\nMYC\t90\t70\t15\n", replace(cleanLabels, "S2\tcontrol\n", ""), ""))
	for _, matrix := range []string{inColumns, inRows} {
		for _, labels := range []string{replace(cleanLabels, "S2\tcontrol", "S2\todd"), "4 2 1\n# case control\n0 1 1 0\n"} {
			o := study(t, matrix, labels, "")
			o.Exclude = []string{"S2", "S2"}
			d := load(t, o)
			equal(t, showValues(d)+showGroups(d), showValues(want)+showGroups(want))
			equal(t, d.Report.Values, want.Report.Values)
			equal(t, fmt.Sprint(d.Report.Samples.LeftOut, d.Report.Labels.Unused), "[{excluded with --exclude [S2]}] 0")
			equal(t, len(d.Report.Warnings), len(want.Report.Warnings))
		}
	}
}

func TestOverviewStandsForTheMatrix(t *testing.T) {
	const genes = 2500
	rows := []string{"gene\tS1\tS2\tS3\tS4"}
	for g := range genes {
		rows = append(rows, fmt.Sprintf("G%d\t%d\t%d\t1\t2", g, g, 2*g))
	}
	o := study(t, strings.Join(rows, "\n")+"\n", sheetOf("class a b a b", "Batch x x y NA", "age 1 2 3 4"), "")
	o.GeneSets, o.Columns = nil, []string{"batch"}
	inspected, err := Inspect(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	all := load(t, o)
	equal(t, fmt.Sprintf("%q %q", all.WrittenClass, all.SheetColumns), `["a" "b" "a" "b"] map["age":["1" "2" "3" "4"] "batch":["x" "x" "y" ""]]`)
	o.Genes, o.Labels, o.Columns = []string{"G7"}, "", nil
	for d, size := range map[*Dataset]int{inspected: 2000, load(t, o): 2000, all: genes} {
		v, seen := d.Matrix.Overview(), map[float64]bool{}
		equal(t, fmt.Sprint(v.Genes, v.Depths), fmt.Sprint(genes, []float64{genes * (genes - 1) / 2, genes * (genes - 1), genes, 2 * genes}))
		for _, row := range v.Rows {
			g := math.Round(v.AsRead(row[0], 0))
			seen[g] = true
			equal(t, math.Round(v.AsRead(row[1], 1)), 2*g)
		}
		equal(t, len(seen), size)
	}
}
