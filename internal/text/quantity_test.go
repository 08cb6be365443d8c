package text

import (
	"slices"
	"strings"
	"testing"
)

func TestQuantitiesSortAsPeopleWould(t *testing.T) {
	for _, order := range []string{
		"-1|0|1e-3|0.01|0,5|2|10", "day 2|day 10", "D-2|D-10", "30min|2h|24 h|2d|1 week", "500pM|100 nM|1 uM|10µM", "B|cd4|CD14|NK", "2h_10nM|2h_1uM|10h_1nM",
	} {
		want := strings.Split(order, "|")
		got := slices.Clone(want)
		slices.Reverse(got)
		if slices.SortFunc(got, CompareQuantities); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if !SameQuantity("0.0", "0") || !SameQuantity("WT", "wt") || SameQuantity("1h", "1d") || SameQuantity("1", "1a") {
		t.Error("SameQuantity confuses labels")
	}
}
