package fdr

import (
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestAdjustByHand(t *testing.T) {
	if got, want := Adjust([]float64{0.04, 0.01, 0.9, 0.03}), []float64{0.16 / 3, 0.04, 0.9, 0.16 / 3}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}
