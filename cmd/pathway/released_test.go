package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

var recordNames = flag.String("names.record", "", "write the commands' names to this file, as the record of a release")

// TestReleasedNamesRemain holds the program to the record of every release: its commands and
// flags, and the files, columns and JSON fields that releasedUses make them write.
func TestReleasedNamesRemain(t *testing.T) {
	now := offeredNames(t)
	records, _ := filepath.Glob(filepath.FromSlash("../../.ci/releases/*/commands.txt"))
	if *recordNames != "" {
		if err := os.WriteFile(*recordNames, []byte(now.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if len(records) == 0 {
		t.Fatal("no release has a record")
	}
	for _, record := range records {
		content, err := os.ReadFile(record)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(content)) {
			place, released, _ := strings.Cut(line, ": ")
			if gone := slices.DeleteFunc(strings.Fields(released), func(name string) bool { return now[place][name] }); len(gone) > 0 {
				t.Errorf("%s: %s of release %s is gone", place, strings.Join(gone, ", "), filepath.Base(filepath.Dir(record)))
			}
		}
	}
}

// names holds what scripts can rely on, by its place: a command, a file, or an object in it.
type names map[string]map[string]bool

func (n names) add(place, name string) {
	if n[place] == nil {
		n[place] = map[string]bool{}
	}
	n[place][name] = true
}

func (n names) String() string {
	var lines strings.Builder
	for _, place := range slices.Sorted(maps.Keys(n)) {
		fmt.Fprintf(&lines, "%s: %s\n", place, strings.Join(slices.Sorted(maps.Keys(n[place])), " "))
	}
	return lines.String()
}

func offeredNames(t *testing.T) names {
	t.Helper()
	n, w := names{}, newWorkspace(t)
	for _, option := range []string{"--help", "-h", "--version", "-v", "help"} {
		w.exits(0, option)
		n.add("pathway", option)
	}
	for _, command := range commands() {
		for _, name := range command.Names() {
			n.add("pathway", name)
		}
		n.addFlags(command)
	}
	w.writeReleasedInputs()
	for _, use := range releasedUses {
		n.addOutputs(w, use)
	}
	return n
}

// addFlags marks with = those that take a value.
func (n names) addFlags(command *cli.Command) {
	for _, f := range command.Flags {
		for _, name := range f.Names() {
			if name = "--"[:min(len(name), 2)] + name; f.(cli.DocGenerationFlag).TakesValue() {
				name += "="
			}
			n.add(command.Name+" flags", name)
		}
	}
}

func (n names) addOutputs(w workspace, use string) {
	w.Helper()
	words := strings.Fields(use)
	command, out := words[0], words[len(words)-1]
	printed, err := w.command(use).Output()
	if err != nil && !slices.Contains(words, "--json") { // inspect reports a fault in its JSON
		w.exits(0, use)
	}
	switch {
	case slices.Contains(words, "--json"):
		n.addJSON(w, command+" --json", string(printed))
	case path.Ext(out) != "":
		w.read(out)
		n.add(command+" files", out)
	default:
		for file, content := range w.contents(out) {
			n.add(command+" files", file)
			switch path.Ext(file) {
			case ".json":
				n.addJSON(w, command+" "+file, content)
			case ".tsv":
				for _, column := range slices.DeleteFunc(w.cells(out + "/" + file)[0], isData) {
					n.add(command+" "+file, column)
				}
			}
		}
	}
}

// isData matches a heading or a key that comes from the inputs: an id, a pixel or a study's title.
var isData = regexp.MustCompile(`^SIM|^sample_\d|^S\d|^\d| |type_[ABC]$`).MatchString

func (n names) addJSON(w workspace, place, content string) {
	w.Helper()
	var root any
	if err := json.Unmarshal([]byte(content), &root); err != nil {
		w.Fatalf("%s: %v", place, err)
	}
	var walk func(at string, value any)
	walk = func(at string, value any) {
		switch v := value.(type) {
		case []any:
			for _, element := range v {
				walk(at+"[]", element)
			}
		case map[string]any:
			for key, field := range v {
				if isData(key) {
					key = "*"
				}
				n.add(strings.TrimSpace(place+" "+at), key)
				walk(at+"."+key, field)
			}
		}
	}
	walk("", root)
}
