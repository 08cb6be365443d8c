package main

import (
	"errors"
	"io/fs"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ladmpsap/pathway/solver"
)

func references(t *testing.T) (data, []answer) {
	t.Helper()
	d, answers, err := load("../../../shared/reference/convex")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("needs the reference problems in ../shared")
	} else if err != nil {
		t.Fatal(err)
	}
	return d, answers
}

func TestEveryReferenceProblemGetsItsAnswer(t *testing.T) {
	d, answers := references(t)
	for _, a := range answers {
		if err := a.check(solver.Solve(t.Context(), build(a.name, d), nil)); err != nil {
			t.Error(err)
		}
	}
}

func TestUnitsDoNotChangeTheAnswerOfALinearProgram(t *testing.T) {
	d, answers := references(t)
	rng := rand.New(rand.NewPCG(1, 1))
	factors := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = math.Pow(10, 6*rng.Float64()-3)
		}
		return v
	}
	for _, a := range answers {
		program, ok := linearPrograms[a.name]
		for draw := 0; ok && draw < 100; draw++ {
			p := program(d)
			if err := a.check(solver.Solve(t.Context(), p.scaled(factors(len(p.b)), factors(len(p.c))).problem(), nil)); err != nil {
				t.Errorf("draw %d: %v", draw, err)
			}
		}
	}
}
