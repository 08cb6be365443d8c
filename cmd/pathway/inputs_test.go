package main

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestConvertPipesIntoRun(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o direct")
	stream, err := w.command("convert -e x.tsv -o -").Output()
	if err != nil {
		t.Fatal(err)
	}
	piped := strings.Replace("run "+simulatedInputs, "x.tsv", "-", 1)
	for out, c := range map[string]struct{ size, code int }{"piped": {len(stream), 0}, "cut": {len(stream) - 8, 2}} {
		run := w.command(piped + "-o " + out)
		run.Stdin = bytes.NewReader(stream[:c.size])
		if printed, err := run.CombinedOutput(); exitCode(err) != c.code {
			t.Fatalf("%s: %v\n%s", out, err, printed)
		}
	}
	for _, name := range []string{"predictions.tsv", "pathways.tsv", "folds.tsv"} {
		if w.read("direct/"+name) != w.read("piped/"+name) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestInspectSizesSetsAsAFitDoes(t *testing.T) {
	w := newWorkspace(t)
	type set struct {
		Name, Status string
		Size         int
	}
	inspect := func(more string) []set {
		var report struct {
			Sets []set `json:"gene_sets"`
		}
		if err := json.Unmarshal([]byte(w.exits(0, "inspect --json "+simulatedInputs+more)), &report); err != nil {
			t.Fatal(err)
		}
		return report.Sets
	}
	largest := slices.MaxFunc(inspect(""), func(a, b set) int { return a.Size - b.Size })
	limit := "--max-size " + strconv.Itoa(largest.Size-1)
	var dropped []string
	for _, s := range inspect(limit) {
		if s.Status != "used" {
			dropped = append(dropped, s.Name)
		}
	}
	w.exits(0, "fit -o fit "+simulatedInputs+limit)
	if byFit := w.column("fit/dropped.tsv", "name"); !slices.Contains(dropped, largest.Name) || !slices.Equal(dropped, byFit) {
		t.Errorf("inspect drops %v, and fit drops %v", dropped, byFit)
	}
}

func TestPublicFilesNeedNoPreparation(t *testing.T) {
	const sets = "genesets/h.all.v2022.1.Hs.symbols.gmt"
	for name, c := range map[string]struct {
		args []string
		want string
	}{
		"probes with a chip": {
			public(t, "-e", "p53/P53_hgu95av2.gct", "-l", "p53/P53.cls", "--id-map", "annotation/HG_U95.chip.gz", "-g", sets),
			"33 MUT (the positive class) and 17 WT",
		},
		"a GEO series": {
			append(public(t, "-e", "arthritis/GSE55235_series_matrix.txt.gz", "--id-map", "annotation/GPL96.txt.gz", "-g", sets),
				"--label-column", "disease state", "--positive", "rheumatoid arthritis"),
			"10 rheumatoid arthritis (the positive class) and 20 not",
		},
		"counts": {
			public(t, "-e", "pickrell/counts.tsv.gz", "-l", "pickrell/labels.tsv", "--id-map", "annotation/gene_ids.tsv.gz", "-g", "genesets/c5.bp.v6.2.symbols.gmt"),
			"transform tmm",
		},
		"missing values": {
			public(t, "-e", "vantveer/train.tsv.gz", "-l", "vantveer/train.labels.tsv", "-g", "genesets/c2.cp.v2.5.entrez.gmt"),
			"missing, imputed",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := workspace{t, t.TempDir()}
			w.expectText(w.exits(0, "run --folds 2 --inner-folds 2 -o out", c.args...), c.want)
		})
	}
}

func TestRankedListsAreRefusedWithTheReason(t *testing.T) {
	w := newWorkspace(t)
	rnk, deseq := "", "gene,baseMean,log2FoldChange,padj\n"
	for _, row := range w.cells("x.tsv")[1:] {
		rnk, deseq = rnk+row[0]+"\t"+row[1]+"\n", deseq+row[0]+",10,"+row[1]+",0.5\n"
	}
	for name, content := range map[string]string{"ranks.rnk": rnk, "stat.tsv": "gene\tstat\n" + rnk, "results.csv": deseq} {
		w.write(name, content)
		for _, labels := range []string{"", " -l y.tsv"} {
			w.expectText(w.exits(2, "enrich -g z.gmt -o out -e "+name+labels), "ranked list", "correlated genes", "a column for each sample")
		}
	}
}
