package main

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// spoiledStudy has 12 cases and then 12 controls, in which no gene differs.
type spoiledStudy struct {
	rng      *rand.Rand
	rows     [][]float64
	batches  []string
	perDonor int
}

const spoiledSamples = 24

func isCase(i int) bool { return i < spoiledSamples/2 }

func (s *spoiledStudy) each(change func(g, i int, v float64) float64) {
	for g, row := range s.rows {
		for i, v := range row {
			row[i] = change(g, i, v)
		}
	}
}

func (w workspace) writeSpoiled(spoil func(*spoiledStudy)) {
	s := &spoiledStudy{perDonor: 1, rng: rand.New(rand.NewPCG(1, 2)), batches: slices.Repeat([]string{"b1", "b2"}, spoiledSamples/2)}
	for range 3000 {
		s.rows = append(s.rows, slices.Repeat([]float64{7 + 5*s.rng.Float64()}, spoiledSamples))
	}
	s.each(func(_, _ int, v float64) float64 { return v + s.rng.NormFloat64()/2 })
	spoil(s)
	matrix, sheet, sets := [][]string{{"gene"}}, "sample\tlabel\tbatch\tdonor\n", ""
	for i := range spoiledSamples {
		matrix[0] = append(matrix[0], fmt.Sprint("S", i))
		sheet += fmt.Sprintf("S%d\t%s\t%s\td%d\n", i, map[bool]string{true: "case", false: "control"}[isCase(i)], s.batches[i], i/s.perDonor)
	}
	for g, row := range s.rows[:min(len(s.rows), 1200)] {
		matrix = append(matrix, append([]string{fmt.Sprint("GENE", g)}, strings.Fields(strings.Trim(fmt.Sprintf("%.9g", row), "[]"))...))
		if g < 200 && g%20 == 0 {
			sets += fmt.Sprint("\nSET", g, "\tna")
		}
		if g < 200 {
			sets += fmt.Sprint("\tGENE", g)
		}
	}
	w.writeCells("x.tsv", matrix)
	w.write("y.tsv", sheet)
	w.write("z.gmt", sets[1:]+"\n")
}

func (w workspace) cautions(summary string) (kinds string) {
	for _, c := range w.object(summary)["cautions"].([]any) {
		kinds += c.(map[string]any)["kind"].(string)
	}
	return kinds
}

func TestArtefactsAreNamedEverywhere(t *testing.T) {
	const inputs = simulatedInputs + "--label-column label "
	for kind, c := range map[string]struct {
		spoil        func(*spoiledStudy)
		says, remedy string
		explains     bool
	}{
		"": {func(*spoiledStudy) {}, "", "", false},
		"replicates": {func(s *spoiledStudy) {
			s.perDonor = 2
			s.each(func(g, i int, _ float64) float64 { return s.rows[g][i/2*2] + s.rng.NormFloat64()/20 })
		}, "give --group-column donor", "--group-column donor", true},
		"level": {func(s *spoiledStudy) {
			s.each(func(_, i int, v float64) float64 { return v + map[bool]float64{true: 0.4}[isCase(i)] })
		}, `higher in "case"`, "", true},
		"confounded": {func(s *spoiledStudy) {
			slices.Sort(s.batches)
			s.each(func(g, i int, v float64) float64 { return v + map[bool]float64{true: float64(g%3 - 1)}[isCase(i)] })
		}, `"batch" divides the samples exactly`, "", true},
		"few_genes": {func(s *spoiledStudy) {
			effect := func(row []float64) float64 { return math.Abs(floats.Sum(row[:12]) - floats.Sum(row[12:])) }
			slices.SortFunc(s.rows, func(a, b []float64) int { return cmp.Compare(effect(b), effect(a)) })
			s.rows = s.rows[:200]
		}, "only 200 genes", "", true},
		"outlier": {func(s *spoiledStudy) {
			s.each(func(_, i int, v float64) float64 {
				return math.Round(math.Exp2(v - map[bool]float64{true: 11}[i == 5]))
			})
		}, "--exclude S5", "--exclude S5", false},
		"scale": {func(s *spoiledStudy) {
			s.each(func(_, i int, v float64) float64 { return map[bool]float64{true: math.Exp2(v), false: v}[i == 5] })
		}, "--exclude S5", "--exclude S5", false},
	} {
		t.Run(cmp.Or(kind, "sound"), func(t *testing.T) {
			t.Parallel()
			w := workspace{t, t.TempDir()}
			w.writeSpoiled(c.spoil)
			for _, command := range []string{"run --mu 0.05 --folds 3", "enrich"} {
				w.expectText(w.exits(0, command+" "+inputs+"--draws 100 --quiet --force -o out"), c.says)
				page := w.read("out/report.html")
				if got := w.cautions("out/summary.json"); got != kind || strings.Contains(page, `id="cautions"`) != (kind != "") || !strings.Contains(page, "figure-components") {
					t.Errorf("%s gives the cautions %q", command, got)
				}
				finding := fmt.Sprint(w.object("out/summary.json")["finding"])
				if command != "enrich" && (regexp.MustCompile("Pathways (probably )?separate").MatchString(finding) || strings.Contains(finding, "could explain that") != c.explains) {
					t.Errorf("the finding is %s", finding)
				}
			}
			w.expectText(w.exits(0, "inspect "+inputs), c.says)
			if c.remedy != "" {
				if w.exits(0, "enrich "+inputs+"--draws 100 -o mended "+c.remedy); w.cautions("mended/summary.json") != "" {
					t.Errorf("%s leaves the cautions %q", c.remedy, w.cautions("mended/summary.json"))
				}
			}
		})
	}
}

func TestPredictNamesASampleFarFromTheTrainingOnes(t *testing.T) {
	w := storedWorkspace(t)
	matrix := w.cells("x.tsv")
	for g, row := range matrix {
		if matrix[g] = row[:2]; g > 0 {
			row[1] = fmt.Sprint(30 * (g % 2))
		}
	}
	w.writeCells("new.tsv", matrix)
	w.expectText(w.exits(0, "predict --model model-v1.json -e new.tsv -l y.tsv -o out"), matrix[0][1]+" is", "far outside the training data")
	if w.exits(0, "predict --model model-v1.json -e x.tsv -l y.tsv -o sound"); w.cautions("out/summary.json") != "outlier" || w.cautions("sound/summary.json") != "" {
		t.Errorf("the cautions are %q, and %q for the training samples", w.cautions("out/summary.json"), w.cautions("sound/summary.json"))
	}
}

func TestAdviceCanWork(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.writeSpoiled(func(s *spoiledStudy) {
		slices.Sort(s.batches)
		s.each(func(g, i int, v float64) float64 { return v + map[bool]float64{true: 4}[g < 20 && isCase(i)] })
	})
	const run = "run " + simulatedInputs + "--label-column label --draws 100 --force -o out "
	w.expectText(w.exits(2, run+"--group-column batch"), "class and group cannot be told apart")
	for pairs, advice := range map[int]string{4: "too small for the model to reach p ≤ 0.05", 12: "control better than chance."} {
		sheet := "sample\tlabel\tpair\n"
		for i := range pairs {
			sheet += fmt.Sprintf("S%d\tcase\tp%d\nS%d\tcontrol\tp%[2]d\n", i, i, 12+i)
		}
		w.write("y.tsv", sheet)
		printed := w.exits(0, run+"--group-column pair")
		if w.expectText(printed, advice); strings.Contains(printed, "--permutations") {
			t.Errorf("%d pairs: %s", pairs, printed)
		}
	}
}
