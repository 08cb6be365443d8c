package main

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const shardedRun = "run " + simulatedInputs + "--folds 3 --permutations 2 --random-sets 1 "

func TestMergedShardsEqualOneRun(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, shardedRun+"-o whole")
	w.write("copy/x.tsv", w.read("x.tsv"))
	w.exits(0, shardedRun+"--shard 1/3 -o a")
	w.exits(0, strings.Replace(shardedRun, "x.tsv", "copy/x.tsv", 1)+"--shard 2/3 -o b --threads 1")
	w.exits(0, shardedRun+"--shard 3/3 -o c")
	w.exits(0, "merge c -o merged a b --quiet")
	w.expectSameResults("whole", "merged")

	// There are more shards than units, so the last is empty.
	var folders []string
	for i := 1; i <= 4; i++ {
		folders = append(folders, fmt.Sprint("s", i))
		w.exits(0, fmt.Sprintf("run %s --folds 2 --shard %d/4 -o s%d", simulatedInputs, i, i))
	}
	w.exits(0, "merge -o small", folders...)
	w.exits(0, "run "+simulatedInputs+"--folds 2 -o whole --force")
	w.expectSameResults("whole", "small")
}

func TestMergeNamesEachBadShard(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, shardedRun+"--shard 1/2 -o one")
	w.exits(0, shardedRun+"--shard 2/2 -o two")
	w.exits(0, shardedRun+"--shard 2/3 -o third")
	w.exits(0, shardedRun+"--shard 2/2 --seed 2 --min-size 5 -o seed")
	w.write("y.tsv", strings.Replace(w.read("y.tsv"), "control", "case", 1))
	w.exits(0, shardedRun+"--shard 2/2 -o labels")

	good := w.read("two/shard.jsonl")
	lines := strings.SplitAfter(good, "\n")
	w.write("copy/shard.jsonl", good)
	w.write("cut/shard.jsonl", good[:len(good)-20])
	w.write("short/shard.jsonl", strings.Join(lines[:3], ""))
	w.write("doubled/shard.jsonl", good+lines[1])
	w.write("edited/shard.jsonl", strings.Replace(good, `"uncertified":0`, `"uncertified":1`, 1))
	w.write("empty/shard.jsonl", "")
	w.write("newer/shard.jsonl", strings.ReplaceAll(good, `"format_version":3`, `"format_version":4`))
	w.write("added/shard.jsonl", withNewSetting(good))
	w.write("running/.pathway-journal", lines[0])

	for folders, want := range map[string]string{
		"one":          "missing shards: 2/2",
		"one two copy": "shard 2/2 is repeated",
		"one third":    "this is shard 2/3",
		"one seed":     "other settings (--min-size 5, not 10; --seed 2, not 1)",
		"one labels":   "other inputs (--labels)",
		"one cut":      "damaged: the line is cut short",
		"one short":    "damaged: it lacks",
		"one doubled":  "damaged: it holds a unit twice",
		"one edited":   "shard.jsonl:2: the shard is damaged: the line does not match its checksum",
		"one empty":    "damaged: it has no header",
		"one newer":    "format_version 4",
		"one added":    `unknown field "strata"); merge with a newer release`,
		"one running":  "unfinished",
		"one nowhere":  "no shard.jsonl",
	} {
		printed := w.exits(2, "merge "+folders+" -o out")
		if w.expectText(printed, want); folders != "one" {
			w.expectText(printed, "pathway: "+folders[strings.LastIndex(folders, " ")+1:])
		}
	}
	w.exits(0, "merge one two -o out")
}

func TestUncertifiedShardsMergeWithExitCode3(t *testing.T) {
	w := newWorkspace(t)
	w.exits(3, "run "+simulatedInputs+"--max-iterations 3 --shard 1/1 -o part")
	w.expectText(w.exits(3, "merge part -o merged"), "ran out of iterations")
	w.exits(3, "run "+simulatedInputs+"--max-iterations 3 -o whole")
	w.expectSameResults("whole", "merged")
}

// withNewSetting gives a shard or journal a sound header, as a later release might write it.
func withNewSetting(file string) string {
	header, rest, _ := strings.Cut(file, "\n")
	_, record, _ := strings.Cut(strings.TrimSuffix(header, "}"), `"record":`)
	record = strings.Replace(record, `"settings":{`, `"settings":{"strata":"site",`, 1)
	return fmt.Sprintf(`{"format_version":1,"sha256":"%x","record":%s}`+"\n%s", sha256.Sum256([]byte(record)), record, rest)
}

// A shard is a journal that is complete, so it serves as one here.
func TestResumeFromAnOddJournal(t *testing.T) {
	w := newWorkspace(t)
	const run = shardedRun + "--shard 1/2 "
	w.exits(0, run+"-o good")
	good := w.read("good/shard.jsonl")

	w.write("doubled/.pathway-journal", good+strings.SplitAfter(good, "\n")[1])
	w.expectText(w.exits(0, run+"--resume -o doubled"), "Resuming after 7 of 7", "holds 7 of")

	w.write("newer/.pathway-journal", withNewSetting(good))
	w.expectText(w.exits(2, run+"--resume -o newer"), "the release that began the run")
	w.exits(0, run+"--resume --force -o newer")
	if w.read("doubled/shard.jsonl") != good || w.read("newer/shard.jsonl") != good {
		t.Error("a resumed shard differs")
	}
}

// writeWorkbook saves y.tsv as the sheets "first" and "second" of book.xlsx, the
// latter with one more case.
func (w workspace) writeWorkbook() {
	w.Helper()
	book := excelize.NewFile()
	w.write("second.tsv", strings.Replace(w.read("y.tsv"), "control", "case", 1))
	for sheet, file := range map[string]string{"first": "y.tsv", "second": "second.tsv"} {
		if _, err := book.NewSheet(sheet); err != nil {
			w.Fatal(err)
		}
		for k, row := range w.cells(file) {
			if err := book.SetSheetRow(sheet, fmt.Sprint("A", k+1), &row); err != nil {
				w.Fatal(err)
			}
		}
	}
	if err := book.SaveAs(w.path("book.xlsx")); err != nil {
		w.Fatal(err)
	}
}

func TestAnotherWorksheetIsAnotherInput(t *testing.T) {
	w := newWorkspace(t)
	w.writeWorkbook()
	const run = "run -e x.tsv -g z.gmt --positive case --folds 3 -l book.xlsx#"
	w.exits(0, run+"first --shard 1/2 -o one")
	w.exits(0, run+"second --shard 2/2 -o other")
	w.expectText(w.exits(2, "merge one other -o out"), "other inputs (--labels)")
	w.exits(0, run+"FIRST --shard 2/2 -o two")
	w.exits(0, "merge one two -o out")
	w.expectText(w.read("out/report.html"), "book.xlsx#first")
}
