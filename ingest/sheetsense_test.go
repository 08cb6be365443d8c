package ingest

import (
	"fmt"
	"strings"
	"testing"
)

// twelve writes a study of samples A1 to A12, whose sheet has columns such as "time 1 2 ...".
// A column of fewer cells repeats them.
func twelve(t *testing.T, o Options, sep string, columns ...string) Options {
	t.Helper()
	head, row, rows := "gene", "MYC", []string{"sample"}
	for i := 1; i <= 12; i++ {
		head, row, rows = fmt.Sprint(head, "\tA", i), fmt.Sprint(row, "\t", i, ".5"), append(rows, fmt.Sprint("A", i))
	}
	for _, column := range columns {
		cells := strings.Fields(column)
		rows[0] += sep + cells[0]
		for i := range 12 {
			rows[1+i] += sep + cells[1+i%(len(cells)-1)]
		}
	}
	files := study(t, head+"\n"+row+"\n", strings.Join(rows, "\n")+"\n", "")
	o.Expression, o.Labels = files.Expression, files.Labels
	return o
}

func TestSheetsThatMakeNoSense(t *testing.T) {
	timed := func(times, event string) Options { return Options{TimeColumn: times, EventColumn: event} }
	const ages = "age 31 44 52 38 61 47 55 29 66 40 58 "
	continuous := Options{Outcome: OutcomeContinuous}
	for _, c := range []struct {
		given          Options
		columns        string
		fault, warning string
	}{
		{timed("t", "Survival"), "t 5 9 7|Survival Yes No", "give it as --positive", ""},
		{timed("t", "e"), "t 5 9 7|e 1 0|fate Living Died", `"fate" says the opposite`, ""},
		{timed("t", "e"), "t 5 9 7|e 1 0|days_to_death NA 9", "says the opposite", ""},
		{Options{TimeColumn: "t", EventColumn: "e", Positive: "1"}, "t 5 9 7|e 1 0|fate Living Died", "", "says the opposite"},
		{timed("t", "e"), "t 5 9 7|e 1 0|fate Died Living", "", ""},
		{timed("t", "dead"), "t 5 9 7|dead 1 0|days_to_death 5 NA 7 NA 9 7", "", `for 2 samples ("A6", "A12")`},
		{timed("t", "e"), "t 2019-03-01 2020-11-23|e 1 0", "holds dates", ""},
		{timed("end_date", "e"), "end_date 41000 43500 39000|e 1 0", "look like dates", ""},
		{timed("t", "e"), "t 20190301 20201123|e 1 0", "", "look like dates"},
		{timed("days_from_date_of_surgery", "e"), "days_from_date_of_surgery 30 4100 999|e 1 0", "", ""},
		{timed("in,out", "e"), "in 1 2 3|out 8 9 7|e 1 0", "delayed entry", ""},
		{timed("entry", "e"), "entry 1 2 3|e 1 0", "", "start of follow-up"},
		{timed("died,seen", "e"), "died 4 NA 6 NA|seen NA|e 1 0", "follow-up is empty", ""},
		{timed("t", "e"), "t 5 -1 7 8 9 4|e 1 0", "--exclude A2,A8", ""},
		{timed("t", "e"), "t 5 -1 7 8 9 4 1 2 3 4 5 6|e 1 0", "", `1 negative time, taken as missing: "A2"`},
		{timed("t", "e"), "t 50 9999 70 800|e 1 0", "", "code for a missing value"},
		{timed("t", "e"), "t 512 1.096 87|e 1 0", `"1.096" in column "t"`, ""},
		{continuous, ages + "-9", "", `is -9 for 1 sample ("A12")`},
		{continuous, ages + "470", "", `sample "A12" has 470`},
		{continuous, ages + "88", "", ""},
		{continuous, ages + "-1", "", `is -1 for 1 sample ("A12")`},
		{Options{Columns: []string{"dose"}, Positive: "a"}, "dose -1 0 1 2|class a b", "", ""},
		{Options{Columns: []string{"sex"}, Positive: "a"}, "sex F M unknown|class a b", "", `"unknown" for 4 samples`},
		{Options{Positive: "a"}, "class a b -", "", `the class "-" (4) counts as negative`},
		{Options{Positive: "a"}, "class a b Err:502", "", "no label for 4"},
		{timed("t", "no_relapse"), "t 5 9 7|no_relapse 1 0", "give it as --positive", ""},
		{timed("t", "e"), "t 5 9 7|e 1 0|date_of_death NA 2011-03-04", "says the opposite", ""},
		{timed("t", "e"), "t 5 9 7|e 1 0|cause_of_death cancer NA", "", ""},
		{Options{Columns: []string{"age"}, Positive: "a"}, ages + "999|class a b", "", "code for a missing value"},
		{Options{Columns: []string{"n"}, Positive: "a"}, "n 512 1.096 87|class a b", "thousands", ""},
	} {
		t.Run(c.columns, func(t *testing.T) {
			d, err := Load(t.Context(), twelve(t, c.given, ";", strings.Split(c.columns, "|")...))
			switch {
			case c.fault != "":
				wantFault(t, err, c.fault)
			case err != nil:
				t.Fatal(err)
			case c.warning != "":
				wantWarning(t, d.Report.Warnings, c.warning)
			default:
				equal(t, strings.Join(d.Report.Warnings, "\n"), "")
			}
		})
	}
}

func TestExtremeValuesThatHideEachOther(t *testing.T) {
	sheet := "id,age\n"
	for i := range 28 {
		sheet += fmt.Sprintf("S%d,%d\n", i, 30+i)
	}
	d, err := Inspect(t.Context(), Options{Labels: writeFile(t, "sheet", sheet+"X,650\nY,610\n"), Outcome: OutcomeContinuous})
	if err != nil {
		t.Fatal(err)
	}
	wantWarning(t, d.Report.Warnings, "--exclude X,Y")
}

func TestEventsAreDatedByTheirOwnColumn(t *testing.T) {
	for _, order := range []string{"seen,ended", "ended,seen"} {
		d := load(t, twelve(t, Options{TimeColumn: order, EventColumn: "e"}, "\t", "seen 10 20 90", "ended 15 NA 30", "e 1 0 1"))
		equal(t, fmt.Sprint(d.Times[:3]), "[15 20 30]")
	}
	d := load(t, survivalStudy(t, sheetOf("OS_MONTHS 1 2 3 4", "VITAL_STATUS Died Living Living Died", "OS_STATUS 1 0 0 1")))
	equal(t, d.Report.Labels.Column, "OS_STATUS")
}

func TestCellsOfASheet(t *testing.T) {
	d := load(t, twelve(t, Options{Columns: []string{"bmi", "site"}, Positive: "a"}, ";", "class a b #REF! #WERT! a b", "bmi 21,5 30 #DIV/0!", "site #1 1,2"))
	equal(t, fmt.Sprint(d.Matrix.Samples()[:4], d.Columns["bmi"][:4], d.Columns["site"][:2]), "[A1 A2 A5 A6] [21.5 30 30 ] [#1 1,2]")
}

func TestIDsOneStepFromMatching(t *testing.T) {
	d := load(t, study(t, replace(cleanMatrix, "\tS", "\tRNA.S"), "", ""))
	equal(t, showGroups(d), replace(cleanGroups, " S", " RNA.S"))
	wantWarning(t, d.Report.Warnings, `"RNA.S1" for "S1"`)
	d = load(t, study(t, "", ",class\nS4_t,case\nS3_t,control\nS2_t,control\nS1_t,case\n", ""))
	equal(t, showGroups(d)+d.Report.Labels.IDColumn, cleanGroups+"column 1")
	_, err := Load(t.Context(), study(t, replace(cleanMatrix, "\tS", "\tS_"), "row,name,class\n1,w,a\n2,x,b\n3,y,a\n4,z,b\n", ""))
	wantFault(t, err, "no sample matches")

	o := study(t, replace(cleanMatrix, "\tS", "\tTCGA-AB-000"), "batch\t7\t7\t8\t8\ncode\ttcga-ab-0002\ttcga-ab-0001\ttcga-ab-0003\ttcga-ab-0004\nclass\tcontrol\tcase\tcontrol\tcase\n", "")
	equal(t, showGroups(load(t, o)), replace(cleanGroups, " S", " TCGA-AB-000"))
}

func TestSeveralSheets(t *testing.T) {
	o := survivalStudy(t, "PATIENT_ID,vital_status,days_to_death,site\np3,Alive,NA,x\np1,Dead,40,x\np2,Alive,NA,x\n")
	o.MoreLabels = []string{
		writeFile(t, "samples", "SAMPLE_ID,PATIENT_ID,site\nS1,p1,x\nS2,p2,y\nS3,p3,x\nS4,p1,x\n"),
		writeFile(t, "visits", "PATIENT_ID,days_to_follow_up\np1,30\np2,70\np2,20\np3,5\np3,90\n"),
	}
	equal(t, showOutcome(load(t, o)), "S1 S2 S3 S4 [40 70 90 40] [true false false true]")
	o.Columns = []string{"site"}
	_, err := Load(t.Context(), o)
	wantFault(t, err, `"S2" is listed again`)
	o.MoreLabels = []string{writeFile(t, "other", "sample,age\nS1,40\nS2,50\nS3,60\n")}
	_, err = Load(t.Context(), o)
	wantFault(t, err, "no column here has the ids")

	o = study(t, "", "sample,class\nS1,case\nS2,control\n", "")
	o.MoreLabels = []string{writeFile(t, "rest", "sample,class\nS3,control\nS4,case\n")}
	equal(t, showGroups(load(t, o)), cleanGroups)
}

func TestNestedCharacteristics(t *testing.T) {
	const key = "!Sample_characteristics_ch1"
	series := "!Series_title\t\"x\"\n" + key + "\t\"info: years: 2\"\t\"info: years: 3\"\n" + key + "\t\"info: fate: dead\"\t\"info: fate: alive\"\n" +
		key + "\t\"age: 50; sex: F\"\t\"age: 61; sex: M\"\n" + key + "\t\"dose: drug: 1\"\t\"dose: a; b\"\n" +
		"!series_matrix_table_begin\nID_REF\tGSM1\tGSM2\nMYC\t1.5\t2.5\n!series_matrix_table_end\n"
	d := load(t, Options{Expression: writeFile(t, "series", series), TimeColumn: "years", EventColumn: "fate"})
	equal(t, fmt.Sprint(showOutcome(d), d.SheetColumns["sex"], d.Report.Samples.Fields), "GSM1 GSM2 [2 3] [true false][F M] [info years fate age sex dose]")
}

func TestLongTableWithTheSheetsColumns(t *testing.T) {
	sheet, long := "SampleID,donor,class,site\n", "SampleID,Assay,NPX,donor,class,site\n"
	for i, class := range []string{"a", "b", "a", "b", "a"} {
		sheet += fmt.Sprintf("S%d,d%d,%s,x\n", i, i, class)
		long += fmt.Sprintf("S%d,MYC,%d.5,d%d,%s,x\nS%d,TP53,1,d%d,%s,x\n", i, i, i, class, i, i, class)
	}
	equal(t, showValues(load(t, study(t, long, sheet, ""))), "S0 S1 S2 S3 S4; MYC [0.5 1.5 2.5 3.5 4.5]; TP53 [1 1 1 1 1]")
}

func TestLevelsThatLookAlike(t *testing.T) {
	o := study(t, "", "id,label,stage,genotype\nS1,case,stage I,Aa\nS2,case,stage\u00a0I,aa\nS3,control,stage I,aa\nS4,control,stage II,aa\n", "")
	o.Columns = []string{"stage", "genotype"}
	d := load(t, o)
	equal(t, strings.Join(append(d.Columns["stage"], d.Columns["genotype"]...), ","), "stage I,stage I,stage I,stage II,Aa,aa,aa,aa")
	wantWarning(t, d.Report.Warnings, `"Aa" and "aa" in column "genotype" differ only in letter case`)
}
