package ingest

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/ladmpsap/pathway/internal/seq"
)

// fuzzInput gives text to Load as the input that set points at standard input.
// Whatever the text, the result must be a sound Dataset or a printable Error.
func fuzzInput(f *testing.F, set func(*Options), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	clean := study(f, "", "", "")
	f.Fuzz(func(t *testing.T, text string) {
		o := clean
		set(&o)
		checkInput(t, o, text)
	})
}

func checkInput(t *testing.T, o Options, text string) {
	o.Stdin, o.Threads = strings.NewReader(text), 1
	d, err := Load(t.Context(), o)
	if e := new(Error); errors.As(err, &e) {
		wantFault(t, err)
		return
	} else if err != nil {
		t.Fatalf("%v is not an Error", err)
	}
	checkSound(t, d)
}

func checkSound(t *testing.T, d *Dataset) {
	genes, samples := d.Matrix.Genes(), d.Matrix.Samples()
	if !slices.Equal(genes, seq.Distinct(genes)) || len(seq.Distinct(samples)) != len(samples) || d.Positive != nil && len(d.Positive) != len(samples) {
		t.Errorf("genes %q, samples %q, classes %v", genes, samples, d.Positive)
	}
	for g := range genes {
		if row := d.Matrix.Row(g); len(row) != len(samples) || slices.ContainsFunc(row, func(v float64) bool { return math.IsInf(v, 0) }) {
			t.Errorf("row %v for %d samples", row, len(samples))
		}
	}
	for _, set := range d.Sets {
		if len(seq.Select(genes, set.Genes)) > set.Listed {
			t.Errorf("set %+v", set)
		}
	}
	if strings.ContainsFunc(strings.Join(d.Report.Warnings, ""), unicode.IsControl) {
		t.Errorf("warnings %q", d.Report.Warnings)
	}
}

func sortedValues(m map[string]string) []string { return slices.Sorted(maps.Values(m)) }

func FuzzMatrix(f *testing.F) {
	seeds := append(sortedValues(matrixFormats), starFile, gdcFile, geoDataset, maxQuant, olink, "A\t\t1\t0\nB\tb\t2\t5\n__no_feature\t\t\t9\n",
		"1 2\n3 4\n", wide(cleanMatrix, true))
	fuzzInput(f, func(o *Options) { o.Expression, o.Labels, o.GeneSets = "-", "", nil }, seeds...)
}

func FuzzLabels(f *testing.F) {
	fuzzInput(f, func(o *Options) { o.Labels = "-" }, cleanLabels, wideSheet, threeGroups, seriesMatrix, gct13,
		"4 2 1\n# a b\n0 0 1 1\n", "4 2 1\n#a b\nb a a b\n", "#numeric\n#x\n1 2 3 4\n", "id,x\nS1,\"a\nb\"\nS2,c\n", turnedSheet, geoDataset)
}

func FuzzOutcomes(f *testing.F) {
	for _, seed := range []string{sheetOf("time 1 2,5 3 4", "status 1:DEAD 0:LIVING NA 1:DEAD"), sheetOf("class a a b b"), "#numeric\n#time\n1 2 3 4\n#event\n1 2 2 1\n"} {
		f.Add(seed)
	}
	clean := study(f, "", "", "")
	f.Fuzz(func(t *testing.T, text string) {
		for _, outcome := range []Outcome{OutcomeMulticlass, OutcomeContinuous, OutcomeSurvival} {
			o := clean
			o.Labels, o.Outcome = "-", outcome
			checkInput(t, o, text)
		}
	})
}

// FuzzWorksheet varies the XML inside a sound archive.
func FuzzWorksheet(f *testing.F) {
	f.Add(handWritten)
	f.Fuzz(func(t *testing.T, worksheet string) { checkInput(t, Options{Expression: "-"}, bookOf(worksheet)) })
}

func FuzzGeneSets(f *testing.F) {
	fuzzInput(f, func(o *Options) { o.GeneSets = []string{"-"} }, append(sortedValues(setFormats), cleanGMT, "TP53\nMYC\n")...)
}

func FuzzIDMap(f *testing.F) {
	probes := writeFile(f, "probes", replace(cleanMatrix, "TP53", "1_at", "EGFR", "3_at", "MYC", "5_at"))
	fuzzInput(f, func(o *Options) { o.Expression, o.IDMap = probes, "-" }, append(sortedValues(idMaps), hgnc)...)
}

// FuzzJoin has labels and gene sets meet whatever the matrix turns out to hold.
func FuzzJoin(f *testing.F) {
	fuzzInput(f, func(o *Options) { o.Expression = "-" }, sortedValues(matrixFormats)...)
}
