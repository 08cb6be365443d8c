package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/internal/sharedtest"
)

const module = "github.com/ladmpsap/pathway/"

// layers lists every folder of the module. A package may depend only on its own and on
// those after it, and belongs to the longest that holds it.
var layers = []string{
	"scripts", "bench", "cmd/pathway", "cmd/pathway/internal/runner", "cmd/pathway/internal/lowrank", "cmd/pathway/internal/job",
	"output", "output/internal/present", "output/internal/page", "output/internal/figure", "output/internal/reading",
	"study", "meta", "crossval", "enrich", "qc", "classify", "groups", "ingest", "solver", "outcome", "internal",
}

func layerOf(path string) int {
	found := -1
	for k, layer := range layers {
		if strings.HasPrefix(path+"/", module+layer+"/") && (found < 0 || len(layer) > len(layers[found])) {
			found = k
		}
	}
	return found
}

// The packages ingest and classify test the order of their own inner packages.
func TestImportsRunOneWay(t *testing.T) {
	list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")
	list.Dir = sharedtest.Root(t)
	listed, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		own := layerOf(paths[0])
		if own < 0 {
			t.Errorf("%s is in no layer", paths[0])
			continue
		}
		reads := layers[own] == "ingest"
		for _, dep := range paths[1:] {
			upward := layerOf(dep) >= 0 && layerOf(dep) < own
			readerSolves := reads && layerOf(dep) == slices.Index(layers, "solver")
			numericsRead := !reads && own >= slices.Index(layers, "crossval") && strings.Contains(dep, "apache/arrow")
			if upward || readerSolves || numericsRead {
				t.Errorf("%s depends on %s", paths[0], dep)
			}
		}
	}
}
