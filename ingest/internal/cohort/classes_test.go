package cohort

import "testing"

func TestDefaultPositiveClass(t *testing.T) {
	for _, pair := range [][2]string{{"MUT", "WT"}, {"tumor", "normal"}, {"1", "0"}, {"RA", "non_RA"}, {"ER_pos", "ER_neg"}, {"ER+", "ER-"}, {"B", "a"}} {
		for _, classes := range [][]string{{pair[0], pair[1]}, {pair[1], pair[0]}} {
			if got := defaultPositive(classes); got != pair[0] {
				t.Errorf("of %q, %q is positive", classes, got)
			}
		}
	}
}
