package ingest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// byRows returns 300 genes of the four clean samples, which are in rows, and a function that shows all that a fit gets from a table.
func byRows(t *testing.T, r *rand.Rand, counts bool) (cells [][]string, show func([][]string) string) {
	t.Helper()
	cells = [][]string{{"sample"}, {"S1"}, {"S2"}, {"S3"}, {"S4"}}
	for g := range 300 {
		cells[0] = append(cells[0], fmt.Sprint("G", g))
		for s := 1; s < len(cells); s++ {
			cells[s] = append(cells[s], []string{fmt.Sprintf("%.2f", 9*r.Float64()), fmt.Sprint(r.IntN(900))}[one(counts)])
		}
	}
	o := study(t, "", "", "A\tna\t"+strings.Join(cells[0][1:150], "\t")+"\n")
	return cells, func(cells [][]string) string {
		o.Expression, o.Stdin = "-", strings.NewReader(joined(cells))
		d, err := Load(t.Context(), o)
		if err != nil {
			t.Fatalf("%v, with %q", err, cells[0][:min(8, len(cells[0]))])
		}
		v := d.Matrix.Overview()
		return fmt.Sprint(showValues(d), showGroups(d), d.Report.Values, d.Report.Genes.Read, v.Rows, v.Depths)
	}
}

// strayCell is a value of a sample that is left out.
func strayCell(r *rand.Rand) string {
	return []string{"", "-Inf", "Undetermined", "5%", "1e999", "-7.25", "123456789", "0"}[r.IntN(8)]
}

func TestUnlabelledRowsAndTraitsChangeNothing(t *testing.T) {
	anywhere, atEnds := []string{"age", "AGE", "RIN", "lib.size", "Unnamed: 0", "OS.time", "batch"}, []string{"ischemia", "Tumor content", "pH", "PC1"}
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 2))
		cells, show := byRows(t, r, seed%2 == 0)
		want := show(cells)
		for range r.IntN(4) {
			row := []string{[]string{"blank", "blank", "S99", "mean"}[r.IntN(4)]}
			for range cells[0][1:] {
				row = append(row, strayCell(r))
			}
			cells = slices.Insert(cells, 1+r.IntN(len(cells)), row)
		}
		for range r.IntN(5) {
			name, at := anywhere[r.IntN(len(anywhere))], r.IntN(len(cells[0])+1)
			if r.IntN(2) == 0 {
				name, at = atEnds[r.IntN(len(atEnds))], []int{0, 1, len(cells[0])}[r.IntN(3)]
			}
			cell := strangers[r.IntN(len(strangers))]
			cells[0] = slices.Insert(cells[0], at, name)
			for s := 1; s < len(cells); s++ {
				cells[s] = slices.Insert(cells[s], at, cell(r, s))
			}
		}
		if show(cells) != want {
			t.Errorf("seed %d: the result changed with %q", seed, cells[0][:8])
		}
	}
}

func TestUnlabelledSamplesOfALongTableChangeNothing(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 3))
		wide, show := byRows(t, r, seed%2 == 0)
		long := [][]string{{"sample", "gene", "value"}}
		for _, row := range wide[1:] {
			for g := 1; g < len(row); g++ {
				long = append(long, []string{row[0], wide[0][g], row[g]})
			}
		}
		want := show(long)
		for range r.IntN(400) { // some of their genes are in no other sample
			long = slices.Insert(long, 1+r.IntN(len(long)), []string{fmt.Sprint("pool", r.IntN(2)), fmt.Sprint("G", r.IntN(600)), strayCell(r)})
		}
		if show(long) != want {
			t.Errorf("seed %d: the result changed", seed)
		}
	}
}

func TestBadValueOfAKeptSampleIsAFault(t *testing.T) {
	for table, line := range map[string]string{
		"id,TP53,MYC\nS1,1,2\nS9,x,2\nS2,3,4\nS3,5,oops\nS4,1,2\n":                            ":5:",
		"gene,sample,value\nMYC,S1,1\nMYC,S9,x\nMYC,S2,2\nMYC,S4,2\nMYC,S3,oops\nTP53,S1,3\n": ":6:",
	} {
		o := study(t, table, "", "")
		_, err := Load(t.Context(), o)
		wantFault(t, err, line, `"oops"`)
		o.Exclude = []string{"S3"}
		equal(t, len(load(t, o).Matrix.Samples()), 3)
		_, err = Convert(t.Context(), Options{Expression: o.Expression, Transform: TransformNone}, &strings.Builder{}, FormatTSV)
		wantFault(t, err, `"x"`)
	}
}

func TestTraitsAreNamedAndGenesStay(t *testing.T) {
	d := load(t, study(t, ",sample,age,AGER,Y_RNA,BMI1,MYC,TP53,ERCC-00002,viability\n17,S1,61,1,2,3,4,5,6,99\n3,S2,47,1,2,3,4,5,6,98\n", "", ""))
	equal(t, showValues(d), "S1 S2; MYC [4 4]; TP53 [5 5]")
	equal(t, d.Report.Genes.Read, 6)
	wantWarning(t, d.Report.Warnings, `not read as genes: "age", "viability"`)
	equal(t, showValues(load(t, study(t, "sample,age,MYC\nS1,1,2\nS2,3,4\n", "", "A\tna\tage\tMYC\n"))), "S1 S2; MYC [2 4]; age [1 3]")
}
