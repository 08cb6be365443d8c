package crossval

import (
	"reflect"
	"testing"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/simulate"
)

func TestInnerOuterAndFinalFitsAllEnterLADMPSAP(t *testing.T) {
	s := simulate.New(simulate.Options{Samples: 60, Genes: 200, Sets: 12, Planted: 2, Effect: 0.8, Seed: 1})
	for _, solver := range []classify.Solver{classify.SolverAuto, classify.SolverLADMPSAP} {
		task, err := classify.NewTask(classify.Data{Genes: s.Values, Response: classify.Binary(s.Positive)}, s.Sets, classify.Options{Solver: solver})
		if err != nil {
			t.Fatal(err)
		}
		p, err := NewPlan(task, Design{}, Options{Mu: []float64{0.05, 0.04, 0.03}})
		if err != nil {
			t.Fatal(err)
		}
		for _, u := range outcomesOf(t, p, p.options.Units(), 2) {
			// Five inner folds try each μ, and the outer fit takes one. The final model also has its path.
			want := 5*3 + 1
			if u.Kind == Final {
				want += 3
			}
			if w := u.Solver; w.Fits != want || w.LADMPSAPFits != want || u.Uncertified > 0 || (w.NewtonSteps == 0) != (solver == classify.SolverLADMPSAP) {
				t.Errorf("%s, %v: %+v, want %d fits", solver, u.Unit, u.Tally, want)
			}
		}
	}
}

func TestPointerToAResponseServesAsItsValue(t *testing.T) {
	s := simulate.New(simulate.Options{Samples: 30, Genes: 40, Sets: 2, Outcome: "survival", Seed: 1})
	var results []*Result
	for _, r := range []classify.Response{classify.Survival{Time: s.Time, Event: s.Event}, &classify.Survival{Time: s.Time, Event: s.Event}} {
		p := planFor(t, classify.Data{Genes: s.Values, Response: r}, s.Sets, Design{}, Options{Permutations: 1})
		result, err := Summarise(Design{}, p.options, outcomesOf(t, p, p.options.Units(), 1))
		if err != nil {
			t.Fatal(err)
		}
		if scores := result.HeldOut(Covariates); scores != nil || len(result.HeldOut(Ridge)) != 30 {
			t.Errorf("a method that was not evaluated has the scores %v", scores)
		}
		results = append(results, result)
	}
	if !reflect.DeepEqual(results[0].Assessments, results[1].Assessments) {
		t.Error("the results differ")
	}
}
