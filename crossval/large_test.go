package crossval

import (
	"reflect"
	"testing"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// The study is large enough for the folds on one thread to share their passes over the data.
func TestThreadsChangeNothingInALargeStudy(t *testing.T) {
	s := simulate.New(simulate.Options{Samples: 2200, Genes: 1000, Sets: 50, Planted: 2, Effect: 0.15, Seed: 1})
	task, err := classify.NewTask(classify.Data{Genes: s.Values, Response: classify.Binary(s.Positive)}, s.Sets, classify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := NewPlan(task, Design{}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	var finals []*UnitResult
	for _, threads := range []int{1, 4} {
		err := plan.Run(t.Context(), []Unit{{Kind: Final}}, Resources{Threads: threads}, func(o *UnitResult) error {
			finals = append(finals, o)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if !reflect.DeepEqual(finals[0], finals[1]) || finals[0].Uncertified > 0 {
		t.Errorf("the outcomes differ, or %d fits are not certified", finals[0].Uncertified)
	}
}
