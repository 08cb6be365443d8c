package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/seq"
)

const factorial = "-e counts.tsv -l design.tsv -g twenty.gmt --draws 200 "

// writeFactorial writes counts of four donors at three doses in two cell types, and one pair of a third type. The
// drug raises SET0 in both types, and lowers SET1 in type T only. Only T expresses SET2.
func (w workspace) writeFactorial() {
	rng := rand.New(rand.NewPCG(1, 2))
	sheet := [][]string{{"sample", "dose", "drug", "type", "donor"}}
	for i := range 26 {
		dose := []string{"0", "10", "2"}[i%3]
		sheet = append(sheet, []string{fmt.Sprint("S", i), dose, []string{"drug", "none"}[strings.Count(dose[:1], "0")], []string{"T", "<B>", "NK"}[i/12], fmt.Sprint("d", i/3%4)})
	}
	matrix, sets := [][]string{{"gene"}}, make([][]string, 20)
	for _, row := range sheet[1:] {
		matrix[0] = append(matrix[0], row[0])
	}
	for g := range 600 {
		row, base, set := []string{fmt.Sprint("G", g)}, 6+3*rng.Float64(), g/20
		for _, sample := range sheet[1:] {
			level, drug, isT := base+rng.NormFloat64()/4, sample[2] == "drug", sample[3] == "T"
			switch {
			case set == 0 && drug:
				level++
			case set == 1 && drug && isT:
				level -= 1.5
			case set == 2 && !isT:
				level = -3
			}
			row = append(row, fmt.Sprint(distuv.Poisson{Lambda: math.Exp2(level), Src: rng}.Rand()))
		}
		if matrix = append(matrix, row); set < len(sets) && g%20 == 0 {
			sets[set] = []string{fmt.Sprint("SET", set), "na"}
		}
		if set < len(sets) {
			sets[set] = append(sets[set], row[0])
		}
	}
	w.writeCells("counts.tsv", matrix)
	w.writeCells("design.tsv", sheet)
	w.writeCells("twenty.gmt", sets)
}

// comparisons describes each by its name and its findings.
func (w workspace) comparisons(folder string) string {
	var all []string
	for _, element := range w.object(folder + "/summary.json")["comparisons"].([]any) {
		c := element.(map[string]any)
		all = append(all, fmt.Sprint(c["name"], c["findings"]))
	}
	return strings.Join(all, " ")
}

func TestClassesAgainstAReference(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.writeFactorial()
	w.exits(0, "enrich "+factorial+"--label-column dose --reference 0 --covariates type -o doses")
	if classes := slices.Compact(w.column("doses/comparisons.tsv", "class")); !slices.Equal(classes, []string{"2", "10"}) {
		t.Errorf("the classes are %q", classes)
	}
	w.exits(0, "enrich "+factorial+"--label-column dose --positive 10 --negative 0 --covariates type -o alone")
	if got, want := w.numbers("doses/comparisons/2_10/gene_stats.tsv", "t"), w.numbers("alone/gene_stats.tsv", "t"); !floats.EqualApprox(got, want, 1e-7) {
		t.Error("a comparison's genes are not those of its samples alone")
	}
	w.exits(0, "enrich "+factorial+"--label-column drug --reference none -o two")
	if first := w.cells("two/findings.tsv")[1]; first[0] != "SET0" || first[1] != "up" || !strings.HasPrefix(w.comparisons("two"), "drug[SET0") {
		t.Errorf("one class against its reference has %q, and the comparisons %s", first, w.comparisons("two"))
	}
	w.expectText(w.exits(2, "enrich "+factorial+"--label-column dose --reference 5 -o none"), `"5"`, `"10"`)
}

func TestClassesAgainstTheRest(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.writeFactorial()
	for _, command := range []string{"enrich", "run --mu 0.1 --ridge 1"} {
		w.exits(0, command+" "+factorial+"--label-column dose --outcome multiclass --force -o rest")
		if first := w.cells("rest/comparisons/1_0/findings.tsv")[1]; first[0] != "SET0" || first[1] != "down" {
			t.Errorf("%s: the first finding without the drug is %q", command, first)
		}
		w.expectText(w.read("rest/report.html"), "each dose against the rest", "All classes at once")
	}
}

func TestLevelsAndInteractions(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.writeFactorial()
	const split = "enrich " + factorial + "--label-column drug --positive drug --split-by type --group-column donor "
	w.expectText(w.exits(0, split+"--versus <B> --threads 1 -o one"), `left out "NK": it has 1 "drug" and 1 "none"`, "need not differ")
	if got, want := w.comparisons("one"), "<B>[SET0] NK[] T[SET1 SET0] NK versus <B>[] T versus <B>[SET1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	// Each type has its own filter, and an interaction needs a gene in both.
	for folder, want := range map[string]bool{"1_B": false, "3_T": true, "5_T_versus_B": false} {
		if slices.Contains(w.column("one/comparisons/"+folder+"/gene_stats.tsv", "gene"), "G45") != want {
			t.Errorf("%s tests a gene of T alone: %v", folder, !want)
		}
	}
	if strings.Contains(w.read("one/report.html"), "<B>") {
		t.Error("a level's name became markup")
	}
	w.exits(0, split+"--versus <B> --threads 3 -o three")
	w.expectSameResults("one", "three")

	w.exits(0, split+"--force -o one")
	if _, err := os.Stat(w.path("one/comparisons/5_T_versus_B")); err == nil {
		t.Error("an earlier comparison's folder is left")
	}
	p, q := w.numbers("one/comparisons.tsv", "shift_p"), w.numbers("one/comparisons.tsv", "q")
	for k := range p {
		want := 1.0
		for _, other := range seq.Filter(p, func(other float64) bool { return other >= p[k] }) {
			want = min(want, other*float64(len(p))/float64(len(seq.Filter(p, func(v float64) bool { return v <= other }))))
		}
		if math.Abs(q[k]/want-1) > 1e-8 {
			t.Fatalf("row %d has q = %v, and over the whole table it is %v", k, q[k], want)
		}
	}
	w.expectText(w.exits(2, split+"--versus C -o none"), `no sample has "C"`)
	w.expectText(w.exits(2, split+"--split-by drug -o none"), `no level of "drug" can be tested`)
	w.expectText(w.exits(2, "enrich "+factorial+"--label-column drug --positive drug --versus T -o none"), "--split-by")
}

// enrichType writes the results of one cell type's samples, in a folder of its name.
func (w workspace) enrichType(folder string, first int, flags string) {
	var others []string
	for i := range 26 {
		if i < first || i >= first+12 {
			others = append(others, fmt.Sprint("S", i))
		}
	}
	w.exits(0, "enrich "+factorial+"--label-column drug "+flags+" --exclude "+strings.Join(others, ",")+" -o "+folder)
}

func TestCompareStudies(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.writeFactorial()
	w.enrichType("t/results", 0, "--positive drug")
	w.enrichType("b/results", 12, "--positive drug")
	w.enrichType("reversed", 12, "--positive none")
	printed := w.exits(0, "compare t/results b/results -o both")
	w.expectText(printed, "share an input file (t/results with b/results)", "differ more than chance allows")
	if strings.Contains(printed, "share samples") || strings.Contains(printed, "positive classes") {
		t.Errorf("a needless warning in %s", printed)
	}
	sets, differ := w.column("both/combined.tsv", "pathway"), w.column("both/combined.tsv", "heterogeneity_p")
	if first := w.cells("both/combined.tsv")[1]; first[0] != "SET0" || first[5] != "2" || differ[slices.Index(sets, "SET2")] != "NA" {
		t.Errorf("the first set is %q, and the heterogeneity of %q is %q", first, sets, differ)
	}
	if disagreeing := w.object("both/summary.json")["disagreeing"].([]any); !slices.Contains(disagreeing, "SET1") || slices.Contains(disagreeing, "SET0") {
		t.Errorf("the studies disagree on %v", disagreeing)
	}
	w.expectText(w.exits(0, "compare b/results reversed -o opposite"), `"drug" in results; "none" in reversed`, "share samples", "no pathway is significant")

	w.exits(0, "enrich "+factorial+"--label-column dose --reference 0 -o doses")
	w.write("old/run.json", `{"program": "pathway", "version": "0.2.0", "command": "enrich", "files": ["summary.json", "enrichment.tsv"]}`)
	w.write("old/summary.json", `{"outcome": "binary"}`)
	whole := w.read("reversed/gene_stats.tsv")
	w.write("reversed/gene_stats.tsv", whole[:len(whole)-3])
	for folder, want := range map[string]string{
		"old": "older release", "doses": "several comparisons", "both": "no tests of the gene sets", "absent": "no run.json",
		"reversed": "damaged", "t/../t/results": "given twice", "": "two or more",
	} {
		w.expectText(w.exits(2, "compare t/results "+folder+" -o none"), want)
	}
	w.expectText(w.exits(2, "compare t/results b/results --force -o b/results"), "input")
}
