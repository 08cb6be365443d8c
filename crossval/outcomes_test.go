package crossval

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/simulate"
)

var kinds = []classify.Kind{classify.KindBinary, classify.KindMulticlass, classify.KindContinuous, classify.KindSurvival}

func forEachKind(t *testing.T, test func(t *testing.T, kind classify.Kind)) {
	for _, kind := range kinds {
		t.Run(string(kind), func(t *testing.T) { test(t, kind) })
	}
}

func plantedStudy(kind classify.Kind, seed uint64) *simulate.Study {
	return simulate.New(simulate.Options{Outcome: string(kind), Samples: 80, Genes: 160, Sets: 8, Planted: 2, Effect: 1.2, Seed: seed})
}

func responseOfStudy(s *simulate.Study) classify.Response {
	return (&UnitResult{Positive: s.Positive, ClassNames: s.ClassNames, Class: s.Class, Value: s.Value, Time: s.Time, Event: s.Event}).Response()
}

func planFor(t *testing.T, data classify.Data, sets [][]int, d Design, o Options) *Plan {
	t.Helper()
	task, err := classify.NewTask(data, sets, classify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := NewPlan(task, d, o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEachKindHasTheWholeProcedure(t *testing.T) {
	forEachKind(t, func(t *testing.T, kind classify.Kind) {
		s := plantedStudy(kind, 1)
		data := classify.Data{Genes: s.Values, Covariates: simulate.New(simulate.Options{Samples: 80, Genes: 1, Seed: 5}).Values, Response: responseOfStudy(s)}
		p := planFor(t, data, s.Sets, Design{}, Options{Folds: 3, InnerFolds: 3, Permutations: 2, RandomSets: 1})
		r := resultOf(t, p, 2)
		if !reflect.DeepEqual(r.Response, data.Response) || len(r.Assessments) != 9 || (r.Methods != nil) != (kind == classify.KindBinary) {
			t.Errorf("response %v, assessments %v", r.Response, r.Assessments)
		}
		if !r.BeatsChance(Pathways) || !r.BeatsChance(Blend) || r.BeatsChance(Covariates) || r.Assessment(Covariates).PathwaysGain.Lower <= 0 || r.Permutation.P != 1.0/3 {
			t.Errorf("assessments %v, permutations %v", r.Assessments, r.Permutation)
		}
		if guess := r.Assessment(Majority); guess.Figures[0].Metric != r.Headline || guess.Headline().Value != r.Headline.Chance() || r.BeatsChance(Majority) {
			t.Errorf("with no information: %v", guess)
		}
		for _, top := range r.Pathways(p.task.Groups())[:2] {
			k := slices.Index(s.Planted, top.Group)
			if k < 0 || top.Frequency != 1 || top.Direction != []Direction{Up, Down}[k] || kind == classify.KindMulticlass && top.Class != k {
				t.Errorf("a top pathway is %+v; planted %v", top, s.Planted)
			}
		}
		expectSameAfterJSON(t, p, r)
		expectSavedModels(t, r, data)
	})
}

func expectSameAfterJSON(t *testing.T, p *Plan, want *Result) {
	t.Helper()
	var outcomes []*UnitResult
	text, err := json.Marshal(outcomesOf(t, p, p.options.Units(), 1))
	if err != nil || json.Unmarshal(text, &outcomes) != nil {
		t.Fatal("the outcomes do not pass through JSON:", err)
	}
	got, err := Summarise(p.design, p.Options(), outcomes)
	if err != nil || !reflect.DeepEqual(got.Assessments, want.Assessments) || !reflect.DeepEqual(got.Permutation, want.Permutation) ||
		!reflect.DeepEqual(got.Final.Model.Scores, want.Final.Model.Scores) {
		t.Errorf("one thread and JSON give another result: %v", err)
	}
}

// expectSavedModels reads each model back, and scores the training samples with it.
func expectSavedModels(t *testing.T, r *Result, data classify.Data) {
	t.Helper()
	var ids []string
	for g := range data.Genes {
		ids = append(ids, simulate.GeneID(g))
	}
	for _, m := range []Method{Pathways, Blend} {
		var file bytes.Buffer
		model := r.NamedModel(m, classify.Options{}, ids, []classify.Covariate{{Name: "age"}})
		model.PositiveClass, model.NegativeClass = "a", "b"
		if err := model.Save(&file); err != nil {
			t.Fatal(err)
		}
		model, err := classify.LoadModel(&file)
		if err != nil {
			t.Fatal(err)
		}
		rows := classify.Data{Covariates: data.Covariates}
		for _, g := range model.Genes {
			rows.Genes = append(rows.Genes, data.Genes[slices.Index(ids, g.ID)])
		}
		scores := model.Linear().Scores(rows, seq.Indices(data.Response.Len()))
		if !slices.EqualFunc(scores, r.Final.Model.Scores[m], func(a, b float64) bool { return math.Abs(a-b) < 1e-10 }) {
			t.Errorf("the saved %s scores %v, want %v", m, scores, r.Final.Model.Scores[m])
		}
		v, seen := model.Validation, Assess(model, data.Response, scores).Of(r.Headline)
		if !v.BeatsChance || v.AUC+v.Value != r.Assessment(m).Headline().Value || !(seen.Lower > r.Headline.Chance()) {
			t.Errorf("the saved %s has the validation %+v, and %v on its own samples", m, v, seen)
		}
	}
}
