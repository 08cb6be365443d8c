package classify

import (
	"slices"
	"testing"
)

func TestStoredLevelWithADecimalCommaMatchesItsNumber(t *testing.T) {
	rows, err := Covariate{Name: "dose", Levels: []string{"0,5", "1,5"}}.Rows([]string{"1.5", "0.5", "1,5"})
	if err != nil || !slices.Equal(rows[0], []float64{1, 0, 1}) {
		t.Errorf("rows %v, error %v", rows, err)
	}
}
