package qc

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"
)

var seeds = flag.Int("qc.seeds", 2, "studies to simulate for each fault")

var everyone, cases = span(0, 24), span(0, 12)

func TestReplicates(t *testing.T) {
	subjects := func(each int) func(int) any { return func(i int) any { return fmt.Sprint("S", i/each) } }
	runTrials(t, map[string]trial{
		"triplicates": {func(f *fixture) {
			f.replicate(3, 0.9)
			f.column("subject id", subjects(3))
			f.column("age", func(i int) any { return i / 3 % 4 })
		}, Replicates, everyone, true, "--group-column 'subject id'"},
		"joined already":    {spoil: func(f *fixture) { f.replicate(3, 0.9); f.column("s", subjects(3)); f.GroupColumn = "s" }},
		"joined in part":    {func(f *fixture) { f.replicate(4, 0.9); f.column("s", subjects(2)); f.GroupColumn = "s" }, Replicates, everyone, true, `in the column "s"`},
		"loose duplicates":  {func(f *fixture) { f.replicate(2, 0.5) }, Replicates, everyone, true, "--group-column"},
		"two subjects each": {func(f *fixture) { f.replicate(6, 0.9); f.column("donor", subjects(6)) }, Replicates, everyone, true, "Give each group"},
		"a few":             {func(f *fixture) { f.relate(0.6, 0, 1); f.relate(0.6, 4, 5); f.relate(0.6, 20, 23) }, Replicates, []int{0, 1, 4, 5, 20, 23}, true, "s20, s23"},
		"one exact copy":    {func(f *fixture) { f.relate(1, 3, 7); f.shift(0.5, 7) }, Replicates, []int{3, 7}, true, "s3, s7"},
		"three copies":      {func(f *fixture) { f.relate(1, 3, 7, 9) }, Replicates, []int{3, 7, 9}, true, "s3, s7, s9"},
		"with two labels":   {func(f *fixture) { f.relate(0.99, 3, 17) }, Replicates, []int{3, 17}, false, "differ in their outcome"},
		"matched pairs": {func(f *fixture) {
			for i := range 12 {
				f.relate(0.9, i, i+12)
			}
			f.column("donor", func(i int) any { return i % 12 })
		}, Replicates, everyone, false, "--group-column donor"},
		"faint, with a column": {func(f *fixture) { f.replicate(2, 0.2); f.column("mouse", subjects(2)) }, Replicates, everyone, true, "--group-column mouse"},
		"a covariate with a level in one class": {spoil: func(f *fixture) {
			f.replicate(4, 0.9)
			f.column("genotype", func(i int) any { return min(i/8, 1) })
			f.Covariates = []string{"genotype"}
		}},
		"genotype by treatment": {spoil: func(f *fixture) {
			f.replicate(4, 0.9)
			f.column("genotype", func(i int) any { return i / 4 % 3 })
			f.column("group", subjects(4))
		}},
		"a column alone":     {func(f *fixture) { f.column("mouse", subjects(2)) }, Replicates, everyone, true, "--group-column mouse"},
		"beside a signal":    {func(f *fixture) { f.replicate(2, 0.8); f.separate(2) }, Replicates, everyone, true, ""},
		"in counts":          {func(f *fixture) { f.replicate(3, 1); f.sequence(1); f.logCPM() }, Replicates, everyone, true, ""},
		"with no labels":     {func(f *fixture) { f.replicate(3, 0.9); f.Classes = nil }, Replicates, everyone, true, ""},
		"with a number":      {func(f *fixture) { f.relate(0.99, 3, 4); f.numbers() }, Replicates, []int{3, 4}, false, ""},
		"tight classes":      {spoil: func(f *fixture) { f.separate(5) }},
		"unlabelled classes": {spoil: func(f *fixture) { f.separate(5); f.Classes = nil }},
		"one pair in many": {func(f *fixture) { *f = *newFixture(f.rng.Uint64(), 600, 900, 400); f.relate(0.85, 5, 500) },
			Replicates, []int{5, 500}, false, "only a little"},
	})
}

func TestFaultySamples(t *testing.T) {
	scale := func(by float64) func(float64) float64 { return func(v float64) float64 { return by * v } }
	constant := func(v float64) func(float64) float64 { return func(float64) float64 { return v } }
	noisy := func(f *fixture, samples ...int) {
		f.change(func(v float64) float64 { return v + 2*f.rng.NormFloat64() }, samples...)
	}
	runTrials(t, map[string]trial{
		"a failed library":   {func(f *fixture) { f.sequence(0.0005, 19); f.logCPM() }, Outlier, []int{19}, false, "reads, against a median"},
		"a shallow library":  {func(f *fixture) { f.sequence(0.03, 19); f.logCPM() }, Outlier, []int{19}, false, "--exclude s19"},
		"three of them":      {func(f *fixture) { f.sequence(0.001, 2, 13, 19); f.logCPM() }, Outlier, []int{2, 13, 19}, false, "--exclude s2,s13,s19"},
		"much of a class":    {func(f *fixture) { f.sequence(0.001, 0, 1, 2, 3, 4); f.logCPM() }, Outlier, span(0, 5), true, ""},
		"a deep library":     {spoil: func(f *fixture) { f.sequence(4, 19); f.logCPM() }},
		"in logged counts":   {func(f *fixture) { f.sequence(0.002, 19); f.logCounts() }, Outlier, []int{19}, false, "failed or empty"},
		"all zeros":          {func(f *fixture) { f.change(constant(0), 4) }, Outlier, []int{4}, false, "100%"},
		"all missing":        {func(f *fixture) { f.change(constant(math.NaN()), 4) }, Outlier, []int{4}, false, "100%"},
		"noisy":              {func(f *fixture) { noisy(f, 6) }, Outlier, []int{6}, false, "times as far"},
		"another tissue":     {func(f *fixture) { f.share(1.6, 6, 20) }, Outlier, []int{6, 20}, false, ""},
		"only background":    {func(f *fixture) { f.change(func(float64) float64 { return 3 + 0.3*f.rng.NormFloat64() }, 6) }, Outlier, []int{6}, false, ""},
		"scrambled":          {func(f *fixture) { f.change(func(float64) float64 { return 7 + 2*f.rng.NormFloat64() }, 6) }, Outlier, []int{6}, false, ""},
		"beside a signal":    {func(f *fixture) { f.separate(2); noisy(f, 6) }, Outlier, []int{6}, false, ""},
		"three and three":    {func(f *fixture) { *f = *newFixture(f.rng.Uint64(), 3, 3, 300); noisy(f, 1) }, Outlier, []int{1}, false, ""},
		"a small, far class": {spoil: func(f *fixture) { *f = *newFixture(f.rng.Uint64(), 3, 40, 300); f.share(2, 0, 1, 2) }},
		"a scattered class": {spoil: func(f *fixture) {
			f.change(func(v float64) float64 { return v + 1.5*f.rng.NormFloat64() }, span(0, 12)...)
		}},

		"unlogged":           {func(f *fixture) { f.change(math.Exp2, 19) }, Scale, []int{19}, false, "--exclude s19"},
		"the rest relogged":  {func(f *fixture) { f.change(math.Exp2, 19); f.log2() }, Scale, []int{19}, false, "a typical sample has"},
		"a class unlogged":   {func(f *fixture) { f.change(math.Exp2, cases...); f.log2() }, Scale, cases, true, ""},
		"one logged":         {func(f *fixture) { f.change(math.Exp2, span(1, 24)...); f.log2() }, Scale, []int{0}, false, ""},
		"logged, in counts":  {func(f *fixture) { f.sequence(1); f.change(math.Log1p, 5); f.logCPM() }, Scale, []int{5}, false, ""},
		"natural logarithms": {func(f *fixture) { f.change(scale(math.Ln2), 2, 20) }, Scale, []int{2, 20}, false, ""},
		"standardised":       {func(f *fixture) { f.shift(-7, 8); f.change(scale(0.5), 8) }, Scale, []int{8}, false, ""},
		"other units":        {func(f *fixture) { f.shift(10, 8) }, Scale, []int{8}, false, "shifted by +"},

		"zeros for missing": {func(f *fixture) {
			f.change(func(v float64) float64 { return math.Exp2(v+18) * float64(min(f.rng.IntN(10), 1)) }, everyone...)
			f.log2()
		}, Zeros, nil, false, "--zeros missing"},
		"zeros among logarithms": {func(f *fixture) {
			f.change(func(v float64) float64 { return (v + 18) * float64(min(f.rng.IntN(10), 1)) }, everyone...)
		}, Zeros, nil, false, ""},
		"zeros of counts": {spoil: func(f *fixture) { f.sequence(0.02, everyone...); f.logCPM() }},
	})
}

func TestLevel(t *testing.T) {
	runTrials(t, map[string]trial{
		"logged counts":  {func(f *fixture) { f.sequence(2, cases...); f.logCounts() }, Level, cases, true, `higher in "case" than in "control"`},
		"slight":         {func(f *fixture) { f.shift(-0.3, cases...) }, Level, span(12, 24), true, `higher in "control"`},
		"large":          {func(f *fixture) { f.shift(5, cases...) }, Level, cases, true, ""},
		"a small class":  {func(f *fixture) { *f = *newFixture(f.rng.Uint64(), 4, 30, 300); f.shift(3, 0, 1, 2, 3) }, Level, span(0, 4), true, ""},
		"one of three":   {func(f *fixture) { copy(f.Classes, slices.Repeat([]string{"third"}, 6)); f.shift(1, span(0, 6)...) }, Level, span(0, 6), true, `"third"`},
		"depth":          {func(f *fixture) { f.sequence(3, cases...); f.logCPM() }, Level, cases, true, "times as deep"},
		"a little depth": {spoil: func(f *fixture) { f.sequence(1.2, cases...); f.logCPM() }},
		"with a number": {func(f *fixture) {
			f.numbers()
			for i := range 24 {
				f.shift(float64(i)/24, i)
			}
		}, Level, span(12, 24), true, "a low outcome"},
		"across the classes": {spoil: func(f *fixture) {
			for i := range 24 {
				f.shift(float64(i%4), i)
			}
		}},
		"a signal in a tenth": {spoil: func(f *fixture) {
			for _, row := range f.Rows[:30] {
				for i := range 12 {
					row[i] += 3
				}
			}
		}},
	})
}

func TestConfounding(t *testing.T) {
	trials := map[string]trial{
		"nearly":       {func(f *fixture) { f.byClass("plate", "P1", "P2", 0, 23) }, Confounded, everyone, true, "nearly as the classes do (P2: 1 case, 11 control; P1: 11 case, 1 control)"},
		"hardly":       {spoil: func(f *fixture) { f.byClass("plate", "P1", "P2", 0, 1, 2, 20, 21, 22) }},
		"many plates":  {func(f *fixture) { f.column("plate", func(i int) any { return i / 3 }) }, Confounded, nil, true, "--group-column plate"},
		"kept apart":   {spoil: func(f *fixture) { f.column("plate", func(i int) any { return i / 3 }); f.GroupColumn = "plate" }},
		"as the group": {func(f *fixture) { f.byClass("batch", 1, 2); f.GroupColumn = "batch" }, Confounded, nil, true, "cannot be told apart"},
		"adjusted for": {spoil: func(f *fixture) { f.byClass("batch", 1, 2, 0, 23); f.Covariates = []string{"batch"} }},
		"adjustable": {func(f *fixture) {
			*f = *newFixture(f.rng.Uint64(), 50, 50, 100)
			f.byClass("batch", 1, 2, span(45, 55)...)
		}, Confounded, nil, true, "--covariates batch:categorical"},
		"a day each":    {func(f *fixture) { f.column("when", func(i int) any { return fmt.Sprintf("2021-03-%02d", i+1) }) }, Confounded, nil, true, "2021-03-01 to 2021-03-12: 12 case"},
		"days in turn":  {spoil: func(f *fixture) { f.column("date", func(i int) any { return fmt.Sprintf("%d/3/2021", i%12+1) }) }},
		"RNA quality":   {func(f *fixture) { f.column("RIN", func(i int) any { return 5 + float64(i)/8 }) }, Confounded, nil, true, ""},
		"two columns":   {func(f *fixture) { f.byClass("lane", 1, 2); f.byClass("kit", "x", "y", 3) }, Confounded, nil, true, `does "kit"`},
		"with a number": {func(f *fixture) { f.byClass("batch", "a", "b"); f.numbers() }, Confounded, nil, true, "as the outcome does"},
		"ids":           {spoil: func(f *fixture) { f.column("library", func(i int) any { return fmt.Sprint("L", i) }) }},
		"a measurement": {spoil: func(f *fixture) { f.column("PSA", func(i int) any { return 40.5 - float64(i) }) }},
		"subtypes": {spoil: func(f *fixture) {
			f.column("kind", func(i int) any { return []string{"basal", "luminal", "healthy"}[min(i/6, 2)] })
		}},
		"cases only": {spoil: func(f *fixture) { f.byClass("scanner", "A", "") }},
	}
	for _, c := range [][3]string{
		{"batch", "b2", "b1"}, {"Scan Date", "Mar 3 2019", "Apr 9 2020"}, {"seqRun", "first", "second"}, {"processed_by", "ann", "bo"},
		{"site", "north", "south"}, {"sex", "M", "F"}, {"X3", "k7", "k9"}, {"treatment_batch", "1", "0"}, {"flowcell", "HX2K", "HYY7"},
	} {
		trials[c[0]] = trial{func(f *fixture) { f.byClass(c[0], c[1], c[2]) }, Confounded, everyone, true, "exactly"}
	}
	for _, c := range [][3]string{
		{"diagnosis", "AD", "healthy"}, {"study_group", "A", "B"}, {"sick", "yes", "no"}, {"flag", "1", "0"}, {"cohort", "Cases", "Controls"},
		{"stage", "T2", "T0"}, {"origin", "tumour", "normal"}, {"biopsy site", "liver", "colon"}, {"days_to_death", "20", "900"},
	} {
		trials[c[0]] = trial{spoil: func(f *fixture) { f.byClass(c[0], c[1], c[2]) }}
	}
	runTrials(t, trials)
}

func TestChosenGenes(t *testing.T) {
	best := func(genes, of int) func(*fixture) {
		return func(f *fixture) { *f = *newFixture(f.rng.Uint64(), 12, 12, of); f.keepBest(genes) }
	}
	runTrials(t, map[string]trial{
		"a signature": {best(30, 2000), FewGenes, []int{}, true, "only 30 genes"},
		"a long list": {best(1500, 8000), FewGenes, nil, true, ""},
		"half of them": {func(f *fixture) {
			others := f.Rows
			best(300, 6000)(f)
			f.Rows = append(f.Rows, others...)
		}, FewGenes, nil, true, ""},
		"a panel":           {spoil: func(f *fixture) { f.Genes = 300 }},
		"a strong contrast": {spoil: func(f *fixture) { f.Genes = 2000; f.separate(2) }},
	})
}

func TestNewSamples(t *testing.T) {
	runTrials(t, map[string]trial{
		"like the old":      {spoil: func(f *fixture) { f.predict(40) }},
		"a model of a gene": {spoil: func(f *fixture) { f.predict(1); f.Rows = nil }},
		"one far":           {func(f *fixture) { f.shift(4, 3); f.predict(40); f.Rows = nil }, Outlier, []int{3}, false, "outside the training data"},
		"one unlogged":      {func(f *fixture) { f.change(math.Exp2, 3); f.predict(40); f.Rows = nil }, Outlier, []int{3}, false, ""},
		"one wild gene":     {func(f *fixture) { f.Rows[0][3] = 5000; f.predict(40); f.Rows = nil }, Outlier, []int{3}, false, ""},
		"far and alone":     {func(f *fixture) { *f = *newFixture(f.rng.Uint64(), 1, 0, 50); f.shift(4, 0); f.predict(40) }, Outlier, []int{0}, false, ""},
		"all shifted":       {func(f *fixture) { f.shift(4, everyone...); f.predict(40) }, Scale, everyone, false, "--rescale cohort"},
		"copies":            {func(f *fixture) { f.replicate(2, 0.9); f.predict(40) }, Replicates, everyone, false, "Keep one of each"},
		"unlabelled copies": {spoil: func(f *fixture) { f.replicate(2, 0.9); f.predict(40); f.Classes = nil }},
	})
}
