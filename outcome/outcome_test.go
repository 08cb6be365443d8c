package outcome

import (
	"reflect"
	"testing"
)

func TestSelectAndConcatKeepEveryColumnAndNoOther(t *testing.T) {
	for _, o := range []Outcome{
		{Kind: Binary, Positive: []bool{true, false, false}, PositiveClass: "a", NegativeClass: "b"},
		{Kind: Multiclass, Class: []int{2, 0, 1}, ClassNames: []string{"a", "b", "c"}},
		{Kind: Continuous, Value: []float64{1, 2, 3}},
		{Kind: Survival, Time: []float64{1, 2, 3}, Event: []bool{false, true, true}},
	} {
		shuffled := o.Select([]int{2}).Concat(o.Select([]int{0, 1}))
		if back := shuffled.Select([]int{1, 2, 0}); shuffled.Len() != 3 || reflect.DeepEqual(shuffled, o) || !reflect.DeepEqual(back, o) {
			t.Errorf("%+v became %+v, and then %+v", o, shuffled, back)
		}
	}
}
