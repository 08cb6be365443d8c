package ingest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

const (
	longMatrix = "gene,sample,status,value\nTP53,S1,case,1.5\nTP53,S2,control,2\nTP53,S3,control,-3.25\nTP53,S4,case,4\n" +
		"EGFR,S1,case,5\nEGFR,S2,control,6.125\nEGFR,S3,control,7\nMYC,S1,case,0.5\nMYC,S2,control,0\nMYC,S3,control,1e-3\nMYC,S4,case,12\n"
	olink = "SampleID;Index;OlinkID;UniProt;Assay;MissingFreq;Panel;LOD;NPX\n" +
		"S1;1;OID1;P1;MYC;0,1;a;1;1,5\nS1;1;OID2;P1;MYC;0,1;b;1;2,5\nS2;2;OID1;P1;MYC;0,1;a;1;4\nS2;2;OID2;P1;MYC;0,1;b;1;3\n"
)

func TestLongTables(t *testing.T) {
	o := study(t, longMatrix, "", "")
	o.Labels, o.LabelColumn = "", "status"
	d := load(t, o)
	equal(t, showValues(d)+showGroups(d), cleanValues+cleanGroups)
	wantWarning(t, d.Report.Warnings, "1 pair")

	bare := replace(longMatrix, "gene,sample,status,value\n", "", ",case", "", ",control", "")
	for _, header := range []string{"", "Var1,Var2,value\n", "gene,name,x\n", "protein,mouse,amount\n"} {
		equal(t, header+showValues(load(t, study(t, header+bare, "", ""))), header+cleanValues)
	}
	equal(t, showValues(load(t, study(t, olink, "", ""))), "S1 S2; MYC [2.5 4]")
}

// The table is large enough to go by way of a file.
func TestLongTableInAnyOrder(t *testing.T) {
	cells := grid(700, 600)
	var lines []string
	for g, row := range cells[1:] {
		row[0] = fmt.Sprint("G", g)
		for c, cell := range row[1:] {
			lines = append(lines, cells[0][c+1]+"\t"+cell+"\t"+row[0])
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	wide, long := load(t, asRead(t, joined(cells))), load(t, asRead(t, "sample\tvalue\tgene\n"+strings.Join(lines, "\n")+"\n"))
	equal(t, fmt.Sprint(long.Matrix.Genes(), len(long.Matrix.Samples())), fmt.Sprint(wide.Matrix.Genes(), 600))
	at := map[string]int{}
	for i, id := range wide.Matrix.Samples() {
		at[id] = i
	}
	for g := range wide.Matrix.Genes() {
		for i, id := range long.Matrix.Samples() {
			if got, want := long.Matrix.Row(g)[i], wide.Matrix.Row(g)[at[id]]; got != want {
				t.Fatalf("gene %d, sample %s: got %v, want %v", g, id, got, want)
			}
		}
	}
}

func TestSparseLongTableIsRefused(t *testing.T) {
	var text strings.Builder
	text.WriteString("gene,sample,value\n")
	for i := range 4000 {
		fmt.Fprintf(&text, "G%d,S%d,1\n", i, i)
	}
	_, err := Load(t.Context(), asRead(t, text.String()))
	wantFault(t, err, "under 1% of their pairs")
}
