package enrich

import (
	"reflect"
	"testing"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// The genes fill three blocks, and the draws several rounds.
func TestResultIsTheSameWithoutACopyOfTheGenes(t *testing.T) {
	s := simulate.New(simulate.Options{Samples: 12, Genes: 1000, Sets: 80, Outcome: "continuous", Planted: 1, Effect: 1, Seed: 1})
	data, sets := Data{Genes: s.Values, Residuals: [][]float64{s.Value, s.Values[0]}, Covariates: s.Values[1:2]}, groups.NewSelection(1000, s.Sets)
	want, err := Test(t.Context(), data, sets, Options{Draws: 3000})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := testHolding(t.Context(), data, sets, Options{Draws: 3000, Threads: 3}, 0); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the results differ, with the error %v", err)
	}
}
