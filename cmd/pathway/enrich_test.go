package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestEnrichIsTheTestOfRun(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"--draws 500 --fdr 0.2 -o run")
	for _, threads := range []string{"1", "3"} {
		w.exits(0, "enrich "+simulatedInputs+"--draws 500 --fdr 0.2 --threads "+threads+" -o "+threads)
	}
	w.expectSameResults("1", "3")
	w.expectColumns("run/enrichment.tsv", "1/enrichment.tsv")

	var named []string
	for _, name := range w.object("run/summary.json")["supported_pathways"].([]any) {
		named = append(named, name.(string))
	}
	var want []string
	qs, frequencies, marks := w.numbers("run/pathways.tsv", "q"), w.numbers("run/pathways.tsv", "frequency"), w.column("run/pathways.tsv", "supported")
	for k, name := range w.column("run/pathways.tsv", "pathway") {
		supported := qs[k] <= 0.2 && (frequencies[k] >= 0.5 || w.numbers("run/pathways.tsv", "norm")[k] > 0)
		supported = supported && w.column("run/enrichment.tsv", "explained_by")[slices.Index(w.column("run/enrichment.tsv", "pathway"), name)] == ""
		if supported {
			want = append(want, name)
		}
		if marks[k] != fmt.Sprint(supported) {
			t.Errorf("%s has q %v and frequency %v, but supported is %s", name, qs[k], frequencies[k], marks[k])
		}
	}
	if slices.Sort(want); len(want) == 0 || !slices.Equal(slices.Sorted(slices.Values(named)), want) {
		t.Errorf("the summary supports %v, want %v", named, want)
	}
}

func TestEnrichOnFewSamples(t *testing.T) {
	w := newWorkspace(t)
	samples := w.cells("x.tsv")[0][1:]
	sheet := func(n int) {
		text := "sample\tlabel\tpatient\tarm\n"
		for i, sample := range samples[:n] {
			text += fmt.Sprintf("%s\t%s\tp%d\t%d\n", sample, []string{"case", "control"}[i%2], i/2, i%2)
		}
		w.write("y.tsv", text)
	}
	const command = "enrich " + simulatedInputs + "--label-column label --draws 300 --force -o out "
	for n, shiftAlone := range map[int]bool{4: true, 12: false} {
		sheet(n)
		for _, design := range []string{"", "--group-column patient"} {
			if printed := strings.Join(strings.Fields(w.exits(0, command+design)), " "); strings.Contains(printed, "rest on the shift test alone") != shiftAlone {
				t.Errorf("%d samples %s: %s", n, design, printed)
			}
		}
	}
	w.expectText(w.exits(2, command+"--covariates arm"), "cannot be tested")
}
