package classify_test

import (
	"go/build"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The matrix and the penalties know nothing of each other or of the loss. Only descent joins them.
func TestInnerImportsRunOneWay(t *testing.T) {
	allowed := map[string][]string{"design": nil, "penalty": nil, "descent": {"design", "loss", "penalty"}}
	folders, err := os.ReadDir("internal")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		may, known := allowed[folder.Name()]
		p, err := build.ImportDir(filepath.Join("internal", folder.Name()), 0)
		if err != nil || !known {
			t.Fatalf("%s has no place in the order, or cannot be read: %v", folder.Name(), err)
		}
		for _, imported := range p.Imports {
			inner := strings.Contains(imported, "/pathway/classify") || strings.HasSuffix(imported, "/internal/loss")
			if inner && !slices.Contains(may, path.Base(imported)) {
				t.Errorf("%s imports %s", p.Name, imported)
			}
		}
	}
}
