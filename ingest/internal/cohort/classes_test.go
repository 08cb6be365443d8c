package cohort

import "testing"

func TestDefaultPositiveClass(t *testing.T) {
	for _, pair := range [][2]string{{"MUT", "WT"}, {"tumor", "normal"}, {"1", "0"}, {"RA", "non_RA"}, {"ER_pos", "ER_neg"}, {"ER+", "ER-"}, {"B", "a"},
		{"+", "-"}, {"drug", "none"}, {"Post", "Pre"}, {"DMT", "NGT"}, {"after", "before"}, {"infected", "uninfected"}} {
		for _, classes := range [][]string{{pair[0], pair[1]}, {pair[1], pair[0]}} {
			if got := defaultPositive(classes); got != pair[0] {
				t.Errorf("of %q, %q is positive", classes, got)
			}
		}
	}
}

func TestNearSpellings(t *testing.T) {
	for near, pairs := range map[bool][][2]string{
		true: {{"tumor", "tumour"}, {"control", "contrl"}, {"Case", "cases"}, {"normal", "nromal"}, {"wild type", "Wild-type"}, {"wildtype", "wild_type"},
			{"acute leukemia", "acute leukaemia"}, {"day 1", "day_1"}, {"treated", "treeted"}},
		false: {{"LumA", "LumB"}, {"luma", "lumb"}, {"stage I", "stage II"}, {"StageIII", "StageII"}, {"ER+", "ER-"}, {"ER-", "ER"}, {"treated", "untreated"}, {"male", "female"},
			{"typical", "atypical"}, {"day10", "day100"}, {"1.5", "15"}, {"-1", "1"}, {"1-2", "12"}, {"ALL", "AML"}, {"10000", "10100"}, {"<50", ">50"}, {"*", "#"}},
	} {
		for _, pair := range pairs {
			if areNear(pair[0], pair[1]) != near || areNear(pair[1], pair[0]) != near {
				t.Errorf("%q: near is not %v", pair, near)
			}
		}
	}
}
