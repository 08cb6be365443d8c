package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/internal/sharedtest"
)

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/ladmpsap/pathway/"
	// A package may depend only on those after it.
	layers := []string{"cmd", "internal/study", "internal/job", "internal/output", "crossval", "classify", "groups", "ingest", "solver"}
	layer := func(path string) int {
		return slices.IndexFunc(layers, func(l string) bool { return strings.HasPrefix(path+"/", module+l+"/") })
	}
	list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")
	list.Dir = sharedtest.Root(t)
	listed, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		own := layer(paths[0])
		if own < 0 {
			continue
		}
		for _, dep := range paths[1:] {
			upward := layer(dep) >= 0 && layer(dep) < own
			ingestNotAlone := layers[own] == "ingest" && layer(dep) > own
			numericsRead := own >= slices.Index(layers, "crossval") && layers[own] != "ingest" && strings.Contains(dep, "apache/arrow")
			if upward || ingestNotAlone || numericsRead {
				t.Errorf("%s depends on %s", paths[0], dep)
			}
		}
	}
}
