package ident

import (
	"fmt"
	"strings"
	"testing"
)

// The expected names are those that R's make.names prints.
func TestMakeName(t *testing.T) {
	for id, want := range map[string]string{
		"1-a": "X1.a", "HLA-A": "HLA.A", "_x": "X_x", "NA": "NA.", "a b": "a.b", ".5": "X.5", ".a": ".a", "X1": "X1",
	} {
		if got := MakeName(id); got != want {
			t.Errorf("MakeName(%q) = %q, want %q", id, got, want)
		}
	}
}

func TestKey(t *testing.T) {
	for id, want := range map[string]string{
		"ENSG00000141510.17": "ENSG00000141510", "ENSMUSG00000059552.3": "ENSMUSG00000059552", "7157.0": "7157",
		"Tp53\x1c": "TP53", "AL583836.1": "AL583836.1", "7157.5": "7157.5", "ENSG00000182378.15_PAR_Y": "ENSG00000182378.15_PAR_Y",
	} {
		if got := Key(id); got != want {
			t.Errorf("Key(%q) = %q, want %q", id, got, want)
		}
	}
}

func TestIsDate(t *testing.T) {
	for want, ids := range map[bool]string{
		true:  "1-Mar 02-Sep Sep-02 2-Sep-21 2021-09-02 9/2/2021 01.03.2020",
		false: "MARCH1 SEPT2 DEC1 HLA-A NKX2-1 AL583836.1 7157",
	} {
		for id := range strings.FieldsSeq(ids) {
			if IsDate(id) != want {
				t.Errorf("IsDate(%q) is not %v", id, want)
			}
		}
	}
}

func TestJoin(t *testing.T) {
	for _, c := range []struct{ name, samples, others, want string }{
		{"equal ids first", "a A", "A a", "[1 0]"},
		{"R's names, either way", "X1A2 D10-D", "D10.D 1A2", "[1 0]"},
		{"X is never stripped", "XA", "A", "[-1]"},
		{"case", "s1 s2", "S2 S1", "[1 0]"},
		{"accents", "Zo\u00eb", "Zoe\u0308", "[0]"},
		{"not one to one", "a-1 a+1", "a.1", "[-1 -1]"},
		{"aliquots to samples", "TCGA-AA-0001-01A-11R-A00Z-07 TCGA.AA.0001.11A.11R.A00Z.07", "TCGA-AA-0001-11 TCGA-AA-0001-01", "[1 0]"},
		{"a patient's label is the tumour's", "TCGA-AA-0001-11A TCGA-AA-0001-01A", "TCGA-AA-0001", "[-1 0]"},
		{"two tumours of a patient", "TCGA-AA-0001-01A TCGA-AA-0001-06A", "TCGA-AA-0001", "[-1 -1]"},
		{"other sample type", "TCGA-AA-0001-01A", "TCGA-AA-0001-11", "[-1]"},
		{"BAM paths", `/x/knockout.sorted.bam y\s2Aligned.sortedByCoord.out.bam`, "s2 knockout", "[1 0]"},
		{"BAM folders", "run/s1/hits.bam run/s2/hits.bam", "s2 s1", "[1 0]"},
		{"a prefix is no match", "s10.bam", "s1", "[-1]"},
	} {
		var got []int
		for _, p := range Join(strings.Fields(c.samples), strings.Fields(c.others)) {
			got = append(got, p.Index)
		}
		if fmt.Sprint(got) != c.want {
			t.Errorf("%s: got %v, want %s", c.name, got, c.want)
		}
	}
}
