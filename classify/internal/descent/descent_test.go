package descent

import (
	"math"
	"testing"

	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/loss"
)

// lassoPath has one gene, which is higher in the positive class.
func lassoPath() *Path {
	samples := []int{0, 1, 2, 3}
	x := design.New([][]float64{{3, 1, 2, 0}}, 4, samples)
	f := loss.Logistic([]bool{true, true, false, false}, []float64{0.25, 0.25, 0.25, 0.25})
	return NewPath(x, []int{0}, NewLoss(f, design.New(nil, 4, samples)), penalty.Latent(groups.NewSelection(1, [][]int{{0}}), []float64{1}), true)
}

// From so far off, Newton's method does not reach the intercept, whose optimum gives log 2.
func TestNoGapIsClaimedAtAnUnsettledIntercept(t *testing.T) {
	path := lassoPath()
	path.working.free[0] = 1e6
	s, err := path.Fit(t.Context(), 10, 1e-6, 1000)
	if err != nil || s.Within(1e-6) || s.Objective-s.Gap > math.Ln2 {
		t.Errorf("error %v, solution %+v", err, s)
	}
}

func TestLimitsDecideWhetherTheQuantisedIsUsed(t *testing.T) {
	for limits, want := range map[design.Limits]bool{{}: true, design.DefaultLimits: false} {
		path := lassoPath()
		path.design.Limits = limits
		s, err := path.Fit(t.Context(), path.MuMax()/2, 1e-10, 1000)
		if err != nil || !s.Within(1e-10) || (path.working.approximate != nil) != want {
			t.Errorf("limits %v: error %v, solution %+v, want the quantised copy: %v", limits, err, s, want)
		}
	}
}
