//go:build unix

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/internal/sharedtest"
)

func (w workspace) snakemake(config map[string]any) (string, error) {
	w.Helper()
	if _, err := exec.LookPath("snakemake"); err != nil {
		w.Skip("needs snakemake on the PATH")
	}
	text, err := json.Marshal(config)
	if err != nil {
		w.Fatal(err)
	}
	w.write("study.json", string(text))
	snakefile := filepath.Join(sharedtest.Root(w), "workflow", "Snakefile")
	cmd := exec.CommandContext(w.Context(), "snakemake", "--snakefile", snakefile, "--configfile", "study.json", "--cores", "2")
	cmd.Dir = w.dir
	printed, err := cmd.CombinedOutput()
	return string(printed), err
}

func TestWorkflowEqualsOneRun(t *testing.T) {
	w := newWorkspace(t)
	const in, out, class = `Ann's "data" $(touch ran),/`, `the "results"; it's $HOME`, `grade {3}'s "high"`
	w.write(in+"x.tsv", w.read("x.tsv"))
	w.write(in+"y.tsv", strings.ReplaceAll(w.read("y.tsv"), "case", class))
	w.write(in+"z.gmt", w.read("z.gmt"))
	printed, err := w.snakemake(map[string]any{
		"expression": in + "x.tsv", "labels": in + "y.tsv", "gene_sets": []string{in + "z.gmt"}, "out": out,
		"shards": 3, "options": []any{"--positive", class, "--permutations", 2},
	})
	if err != nil {
		t.Fatalf("%v\n%s", err, printed)
	}
	w.exits(0, "run --permutations 2 -o single", "-e", in+"x.tsv", "-l", in+"y.tsv", "-g", in+"z.gmt", "--positive", class)
	// The report names the input files, and the workflow's matrix is a converted one.
	for _, name := range []string{out + "/.merged", out + "/report.html", "single/report.html"} {
		if err := os.RemoveAll(w.path(name)); err != nil {
			t.Error(err)
		}
	}
	w.expectSameResults("single", out)
	if _, err := os.Stat(w.path("ran")); err == nil {
		t.Error("a path was run as a command")
	}
}

func TestWorkflowKeepsAndReportsUncertifiedResults(t *testing.T) {
	w := newWorkspace(t)
	w.writeWorkbook()
	printed, err := w.snakemake(map[string]any{
		"expression": "x.tsv", "labels": "book.xlsx#first", "gene_sets": "z.gmt", "out": "out", "shards": 1, "options": []string{"--max-iterations=3"},
	})
	if w.expectText(printed, "not every fit was certified"); err == nil || w.object("out/summary.json")["converged"] != false {
		t.Errorf("%v\n%s", err, printed)
	}
}

func TestWorkflowRefusesOptionsThatWouldBeLost(t *testing.T) {
	w := newWorkspace(t)
	for want, options := range map[string][]any{"belongs in convert_options": {"--count-column", "reverse"}, "put it in quotes": {"--positive", true}} {
		printed, err := w.snakemake(map[string]any{"expression": "x.tsv", "labels": "y.tsv", "gene_sets": "z.gmt", "out": "out", "options": options})
		if w.expectText(printed, want); err == nil {
			t.Errorf("%v was accepted", options)
		}
	}
}
