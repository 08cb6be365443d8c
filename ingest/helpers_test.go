package ingest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/ladmpsap/pathway/internal/seq"
)

// The clean study that most tests save in some other way.
const (
	cleanMatrix = "gene\tS1\tS2\tS3\tS4\nTP53\t1.5\t2\t-3.25\t4\nEGFR\t5\t6.125\t7\tNA\nMYC\t0.5\t0\t1e-3\t12\n"
	cleanValues = "S1 S2 S3 S4; EGFR [5 6.125 7 NaN]; MYC [0.5 0 0.001 12]; TP53 [1.5 2 -3.25 4]"
	cleanLabels = "sample\tlabel\nS1\tcase\nS2\tcontrol\nS3\tcontrol\nS4\tcase\n"
	cleanGroups = "case vs control: S1+ S2- S3- S4+"
	cleanGMT    = "P53 targets\tna\tTP53\tMYC\tMDM2\nGROWTH\tna\tEGFR\tMYC\n"
	cleanSets   = "GROWTH 2 [EGFR MYC]; P53 targets 3 [MYC TP53]"
)

func writeFile(tb testing.TB, name, content string) string {
	tb.Helper()
	return writeIn(tb, tb.TempDir(), name, content)
}

func writeIn(tb testing.TB, dir, name, content string) string {
	tb.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		tb.Fatal(err)
	}
	return path
}

// study writes the given inputs, and the clean ones for those that are empty.
func study(tb testing.TB, matrix, labels, sets string) Options {
	tb.Helper()
	dir := tb.TempDir()
	write := func(name, content, clean string) string {
		if content == "" {
			content = clean
		}
		return writeIn(tb, dir, name, content)
	}
	return Options{
		Expression: write("matrix", matrix, cleanMatrix),
		Labels:     write("labels", labels, cleanLabels),
		GeneSets:   []string{write("sets", sets, cleanGMT)},
	}
}

func load(tb testing.TB, o Options) *Dataset {
	tb.Helper()
	d, err := Load(tb.Context(), o)
	if err != nil {
		tb.Fatal(err)
	}
	return d
}

func showValues(d *Dataset) string {
	parts := []string{strings.Join(d.Matrix.Samples(), " ")}
	for i, gene := range d.Matrix.Genes() {
		parts = append(parts, fmt.Sprint(gene, " ", d.Matrix.Row(i)))
	}
	return strings.Join(parts, "; ")
}

func showGroups(d *Dataset) string {
	text := d.PositiveClass + " vs " + d.NegativeClass + ":"
	for i, id := range d.Matrix.Samples() {
		switch {
		case !d.Labelled[i]:
			text += " " + id + "?"
		case d.Positive[i]:
			text += " " + id + "+"
		default:
			text += " " + id + "-"
		}
	}
	return text
}

func showSets(d *Dataset) string {
	var parts []string
	for _, set := range d.Sets {
		parts = append(parts, fmt.Sprint(set.Name, " ", set.Listed, " ", seq.Select(d.Matrix.Genes(), set.Genes)))
	}
	return strings.Join(parts, "; ")
}

func equal[T comparable](tb testing.TB, got, want T) {
	tb.Helper()
	if got != want {
		tb.Errorf("\ngot  %v\nwant %v", got, want)
	}
}

// wantFault checks for an Error with a remedy whose text holds all of parts.
func wantFault(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	var e *Error
	if !errors.As(err, &e) || e.Cause == "" || e.Remedy == "" {
		tb.Fatalf("got %v, want an Error with a cause and a remedy", err)
	}
	if strings.ContainsFunc(err.Error(), unicode.IsControl) {
		tb.Errorf("%q holds a control character", err)
	}
	short := *e // a temporary folder is named after its test, and so can hold the very words
	short.File = filepath.Base(e.File)
	for _, part := range parts {
		if !strings.Contains(short.Error(), part) {
			tb.Errorf("%q does not say %q", err, part)
		}
	}
}

func wantWarning(tb testing.TB, warnings []string, part string) {
	tb.Helper()
	if !strings.Contains(strings.Join(warnings, "\n"), part) {
		tb.Errorf("warnings %q do not say %q", warnings, part)
	}
}

func one(b bool) int {
	if b {
		return 1
	}
	return 0
}
