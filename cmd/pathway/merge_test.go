package main

import (
	"fmt"
	"strings"
	"testing"
)

const shardedRun = "run " + simulatedInputs + "--folds 3 --permutations 2 --random-sets 1 "

func TestMergedShardsEqualOneRun(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, shardedRun+"-o whole")
	w.write("copy/x.tsv", w.read("x.tsv"))
	w.exits(0, shardedRun+"--shard 1/3 -o a")
	w.exits(0, shardedRun+"--shard 2/3 -o b --threads 1 -e copy/x.tsv")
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
	w.write("newer/shard.jsonl", strings.ReplaceAll(good, `"format_version":1`, `"format_version":2`))
	w.write("running/.pathway-journal", lines[0])

	for folders, want := range map[string]string{
		"one":          "missing shards: 2/2",
		"one two copy": "shard 2/2 is repeated",
		"one third":    "this is shard 2/3",
		"one seed":     "other settings (--min-size, --seed)",
		"one labels":   "other inputs (--labels)",
		"one cut":      "damaged: the line is cut short",
		"one short":    "damaged: it lacks",
		"one doubled":  "damaged: it holds a unit twice",
		"one edited":   "shard.jsonl:2: the shard is damaged: the line does not match its checksum",
		"one empty":    "damaged: it has no header",
		"one newer":    "format_version 2",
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
