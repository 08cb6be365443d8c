package qc

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestRepeatedPatients(t *testing.T) {
	named := func(name string, value func(i int) any) func(*fixture) {
		return func(f *fixture) { f.column(name, value) }
	}
	fours := func(i int) any { return i / 4 }
	barcodes := func(patient func(i int) int) func(*fixture) {
		return func(f *fixture) {
			for i := range f.IDs {
				f.IDs[i] = fmt.Sprintf("TCGA.AB.%04d.%02dA", patient(i), i)
			}
		}
	}
	runTrials(t, map[string]trial{
		"donors":           {named("donor", fours), Replicates, everyone, true, "6 values with 4 samples each, each within one class"},
		"subjects":         {named("SubjectID", fours), Replicates, everyone, true, "--group-column SubjectID"},
		"tags":             {named("origin", func(i int) any { return fmt.Sprint("K", i/2) }), Replicates, everyone, true, "--group-column origin"},
		"in both classes":  {named("donor", func(i int) any { return i % 4 }), Replicates, everyone, false, "--group-column donor"},
		"with a number":    {func(f *fixture) { f.column("patient", fours); f.numbers() }, Replicates, everyone, true, ""},
		"grouped":          {spoil: func(f *fixture) { f.column("donor", fours); f.GroupColumn = "donor" }},
		"matched pairs":    {spoil: named("patient", func(i int) any { return i % 12 })},
		"a donor's age":    {spoil: named("donor_age", func(i int) any { return 40 + i%5 })},
		"patient or not":   {spoil: func(f *fixture) { f.byClass("patient", "yes", "no") }},
		"barcodes":         {barcodes(func(i int) int { return i / 2 }), Replicates, everyone, true, "12 patients with 2 samples each"},
		"matched barcodes": {spoil: barcodes(func(i int) int { return i % 12 })},
	})
}

func TestCopiesOfTheOutcome(t *testing.T) {
	// The cases die, early.
	survival := func(add func(*fixture)) func(*fixture) {
		return func(f *fixture) {
			add(f)
			f.numbers()
			for i := range f.IDs {
				f.Events = append(f.Events, i < 12)
			}
		}
	}
	days := func(name string) func(*fixture) {
		return survival(func(f *fixture) { f.column(name, func(i int) any { return fmt.Sprintf("2019-05-%02d", i+1) }) })
	}
	runTrials(t, map[string]trial{
		"the event":    {survival(func(f *fixture) { f.byClass("vital", "gone", "well") }), OutcomeCopy, nil, false, "the outcome in other words"},
		"bands":        {func(f *fixture) { f.byClass("band", "high", "low"); f.numbers() }, OutcomeCopy, nil, false, "the outcome in other words"},
		"a batch":      {survival(func(f *fixture) { f.byClass("batch", "a", "b") }), Confounded, nil, true, "cannot be told apart"},
		"last contact": {spoil: days("date_of_last_contact")},
		"scan dates":   {days("scan_date"), Confounded, nil, true, ""},
	})
}

func TestMissingValues(t *testing.T) {
	// lose takes the first genes from some samples, and a twentieth of all values at random.
	lose := func(genes int, samples ...int) func(*fixture) {
		return func(f *fixture) {
			for g, row := range f.Rows {
				for i := range row {
					if (g+i)%20 == 0 || g < genes && slices.Contains(samples, i) {
						row[i] = math.NaN()
					}
				}
				f.Tested = append(f.Tested, Gene{fmt.Sprint("g", g), row})
			}
			f.Sets = []Set{{"other", span(20, 40)}, {"lost", span(0, 10)}}
		}
	}
	runTrials(t, map[string]trial{
		"evenly":              {spoil: lose(0)},
		"absent in one class": {lose(8, cases...), Missing, cases, false, "g0, g1, g2, g3, g4, g5 and 2 more. The sets most affected: lost (8 of 10)."},
		"absent in the larger class": {func(f *fixture) {
			*f = *newFixture(f.rng.Uint64(), 14, 8, 300)
			lose(8, span(0, 14)...)(f)
			f.Tested, f.Sets = f.Tested[8:], nil
		}, Missing, span(0, 14), false, "at least 8 genes left out"},
		"a covariate": {func(f *fixture) {
			f.column("age", func(i int) any { return []any{"", 30 + i%7}[min(i/3, 1)] })
			f.Covariates = []string{"age"}
		}, MissingCovariates, span(0, 3), true, "--exclude s0,s1,s2"},
	})
}

func TestDetectionLimitsInNullStudies(t *testing.T) {
	const studies = 100
	// A limit that is higher by 0.5 loses about 4% more of the values.
	for higher, want := range map[float64][2]int{0: {0, 4}, 0.5: {studies - 2, studies}} {
		cautioned := 0
		for seed := range uint64(studies) {
			f := newFixture(seed, 10, 10, 300)
			for g, row := range f.Rows {
				for i, v := range row {
					if v < 4.5 || i < 10 && v < 4.5+higher {
						row[i] = math.NaN()
					}
				}
				f.Tested = append(f.Tested, Gene{fmt.Sprint("g", g), row})
			}
			if slices.ContainsFunc(f.check(t).Cautions, func(c Caution) bool { return c.Kind == Missing && (higher == 0 || c.Explains != "") }) {
				cautioned++
			}
		}
		t.Logf("a limit higher by %v: %d of %d cautioned", higher, cautioned, studies)
		if cautioned < want[0] || cautioned > want[1] {
			t.Errorf("want from %d to %d", want[0], want[1])
		}
	}
}
