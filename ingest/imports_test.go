package ingest

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The order is read from the package's documentation, so that the two cannot part.
func TestInnerImportsRunOneWay(t *testing.T) {
	const self = "github.com/ladmpsap/pathway/ingest"
	doc, err := os.ReadFile("doc.go")
	if err != nil {
		t.Fatal(err)
	}
	var order []string
	for _, line := range regexp.MustCompile(`(?m)^//\t(\w+)  `).FindAllSubmatch(doc, -1) {
		order = append(order, self+"/internal/"+string(line[1]))
	}
	order = append(order, self)
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	equal(t, strings.Count(string(listed), "\n"), len(order))
	for line := range strings.Lines(string(listed)) {
		paths := strings.Fields(line)
		own := slices.Index(order, paths[0])
		if own < 0 {
			t.Errorf("%s is not listed in doc.go", paths[0])
			continue
		}
		for _, imported := range paths[1:] {
			if slices.Index(order, imported) > own {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
}
