package solver_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// A program that imports the solver must not have to compile Arrow or the
// command line's libraries.
func TestTheLibraryNeedsOnlyGonum(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", "./...").Output()
	if err != nil {
		t.Skipf("needs the go command: %v", err)
	}
	modules := slices.Compact(slices.Sorted(strings.FieldsSeq(string(out))))
	modules = slices.DeleteFunc(modules, func(m string) bool { return m == "golang.org/x/sys" }) // only on amd64
	if want := []string{"github.com/ladmpsap/pathway", "gonum.org/v1/gonum"}; !slices.Equal(modules, want) {
		t.Errorf("it needs %v, want %v", modules, want)
	}
}
