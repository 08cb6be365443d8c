package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ladmpsap/pathway/internal/simulate"
)

// TestMain puts this program on the PATH as pathway.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"pathway": main}) }

// TestScripts runs testdata/script. Each starts beside a simulated x.tsv, y.tsv and
// z.gmt, and "exits N ARGS" runs pathway and checks its exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   filepath.Join("testdata", "script"),
		Setup: func(e *testscript.Env) error { return saveSimulated(e.WorkDir, smallSimulation()) },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if code := strconv.Itoa(exitCode(ts.Exec("pathway", args[1:]...))); code != args[0] {
					ts.Fatalf("exit code %s, want %s", code, args[0])
				}
			},
		},
	})
}

func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

func smallSimulation() *simulate.Study {
	return simulate.New(simulate.Options{Samples: 40, Genes: 150, Sets: 10, Planted: 1, Effect: 1, Seed: 1})
}

func saveSimulated(dir string, s *simulate.Study) error {
	for name, write := range map[string]func(io.Writer) error{"x.tsv": s.WriteMatrix, "y.tsv": s.WriteLabels, "z.gmt": s.WriteSets} {
		var content bytes.Buffer
		if err := errors.Join(write(&content), os.WriteFile(filepath.Join(dir, name), content.Bytes(), 0o600)); err != nil {
			return err
		}
	}
	return nil
}

// workspace is a folder to run pathway in.
type workspace struct {
	*testing.T
	dir string
}

// simulatedInputs names the files that a new workspace holds.
const simulatedInputs = "-e x.tsv -l y.tsv -g z.gmt --positive case "

func newWorkspace(t *testing.T) workspace {
	t.Helper()
	w := workspace{t, t.TempDir()}
	if err := saveSimulated(w.dir, smallSimulation()); err != nil {
		t.Fatal(err)
	}
	return w
}

// command splits line at spaces, and adds the other arguments as they are.
func (w workspace) command(line string, more ...string) *exec.Cmd {
	cmd := exec.CommandContext(w.Context(), "pathway", append(strings.Fields(line), more...)...)
	cmd.Dir = w.dir
	return cmd
}

// exits runs pathway, checks its exit code and returns all that it printed.
func (w workspace) exits(code int, line string, more ...string) string {
	w.Helper()
	printed, err := w.command(line, more...).CombinedOutput()
	if exitCode(err) != code {
		w.Fatalf("pathway %s %s: %v, want exit code %d\n%s", line, more, err, code, printed)
	}
	return string(printed)
}

func (w workspace) path(name string) string { return filepath.Join(w.dir, filepath.FromSlash(name)) }

func (w workspace) read(name string) string {
	w.Helper()
	content, err := os.ReadFile(w.path(name))
	if err != nil {
		w.Fatal(err)
	}
	return string(content)
}

func (w workspace) write(name, content string) {
	w.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(w.path(name)), 0o700), os.WriteFile(w.path(name), []byte(content), 0o600)); err != nil {
		w.Fatal(err)
	}
}

// cells reads a table, with its header.
func (w workspace) cells(name string) [][]string {
	w.Helper()
	reader := csv.NewReader(strings.NewReader(w.read(name)))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		w.Fatalf("%s: %v", name, err)
	}
	return rows
}

func (w workspace) writeCells(name string, rows [][]string) {
	var content strings.Builder
	for _, row := range rows {
		content.WriteString(strings.Join(row, "\t") + "\n")
	}
	w.write(name, content.String())
}

func (w workspace) column(name, header string) []string {
	w.Helper()
	rows := w.cells(name)
	k := slices.Index(rows[0], header)
	if k < 0 {
		w.Fatalf("%s has no column %s", name, header)
	}
	var column []string
	for _, row := range rows[1:] {
		column = append(column, row[k])
	}
	return column
}

func (w workspace) numbers(name, header string) []float64 {
	w.Helper()
	var numbers []float64
	for _, cell := range w.column(name, header) {
		v, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			w.Fatal(err)
		}
		numbers = append(numbers, v)
	}
	return numbers
}

func (w workspace) object(name string) map[string]any {
	w.Helper()
	var object map[string]any
	if err := json.Unmarshal([]byte(w.read(name)), &object); err != nil {
		w.Fatal(err)
	}
	return object
}

// contents reads every file under a folder, hidden ones too.
func (w workspace) contents(folder string) map[string]string {
	w.Helper()
	all := map[string]string{}
	err := fs.WalkDir(os.DirFS(w.path(folder)), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all[name] = w.read(folder + "/" + name)
		}
		return err
	})
	if err != nil {
		w.Fatal(err)
	}
	return all
}

// expectSameResults compares two folders byte for byte, but for run.json.
func (w workspace) expectSameResults(a, b string) {
	w.Helper()
	first, second := w.contents(a), w.contents(b)
	if len(first) < 3 || !slices.Equal(slices.Sorted(maps.Keys(first)), slices.Sorted(maps.Keys(second))) {
		w.Fatalf("%s holds %v, and %s holds %v", a, slices.Sorted(maps.Keys(first)), b, slices.Sorted(maps.Keys(second)))
	}
	for name := range first {
		if name != "run.json" && first[name] != second[name] {
			w.Errorf("%s differs between %s and %s", name, a, b)
		}
	}
}

func (w workspace) expectText(printed string, wanted ...string) {
	w.Helper()
	for _, want := range wanted {
		if !strings.Contains(strings.Join(strings.Fields(printed), " "), want) {
			w.Errorf("no %q in:\n%s", want, printed)
		}
	}
}
