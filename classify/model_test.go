package classify

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/internal/seq"
)

func TestSavedModelScoresAsItsFit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	d := randomData(rng, 40, 20)
	expectSavedModelScoresAsItsFit(t, rng, d, &Model{PositiveClass: "yes", NegativeClass: "no", Validation: &Validation{}}, `"format_version": 1`, `"auc": 0`)
	for _, kind := range otherKinds {
		m := &Model{Validation: &Validation{Metric: "figure", Value: 0.7}}
		expectSavedModelScoresAsItsFit(t, rng, withOutcome(rng, d, kind), m, `"format_version": 2`, `"outcome": "`+string(kind))
	}
}

func expectSavedModelScoresAsItsFit(t *testing.T, rng *rand.Rand, d Data, m *Model, texts ...string) {
	ids, site, age := make([]string, 20), make([]string, 40), make([]string, 40)
	for i := range site {
		ids[i%20], site[i], age[i] = fmt.Sprint("g", i%20), string(rune('a'+rng.IntN(3))), fmt.Sprint(rng.IntN(80))
	}
	age[3] = ""
	var covariates []Covariate
	for _, column := range [][]string{site, site, age} { // the copy adds nothing
		c, err := NewCovariate("c", column, false)
		if err != nil {
			t.Fatal(err)
		}
		rows, _ := c.Rows(column)
		covariates, d.Covariates = append(covariates, c), append(d.Covariates, rows...)
	}
	path := train(t, d, randomSets(rng, 8, 20, 6), Options{}).Pathways()
	fit := certified(t, path, path.MuMax()/3, 1e-6)

	m.SetResponse(d.Outcome(), Balanced, fit.Scores(d, seq.Indices(40)))
	m.SetWeights(fit.Linear, ids, covariates)
	var file bytes.Buffer
	if err := m.Save(&file); err != nil {
		t.Fatal(err)
	}
	for _, text := range texts {
		if !strings.Contains(file.String(), text) {
			t.Errorf("no %s in %s", text, &file)
		}
	}
	loaded, err := LoadModel(&file)
	if err != nil || !reflect.DeepEqual(loaded, m) {
		t.Fatalf("loaded %+v, %v; saved %+v", loaded, err, m)
	}
	own := Data{Covariates: d.Covariates}
	for _, g := range loaded.Genes {
		own.Genes = append(own.Genes, d.Genes[slices.Index(ids, g.ID)])
	}
	if got, want := loaded.Linear().Scores(own, seq.Indices(40)), fit.Scores(d, seq.Indices(40)); !slices.Equal(got, want) {
		t.Errorf("scores %v, want %v", got, want)
	}
}

func TestLoadModelRefuses(t *testing.T) {
	const rest = `"intercept": 0, "positive_class": "a", "negative_class": "b", "prior": 0.5, "prevalence": 0.5`
	const second = `{"format_version": 2, "intercept": 0, "genes": [], "outcome": `
	for text, want := range map[string]string{
		second + `"counts"}`:   "newer release",
		second + `"survival"}`: "needs a baseline",
		second + `"survival", "baseline": {"times": [2, 1], "log_hazards": [0, 1], "follow_up": 2}}`: "must rise",
		second + `"multiclass"}`: "two or more",
		second + `"multiclass", "classes": [{"name": "a", "genes": [1]}]}`: "each of 0 genes",
		second + `"continuous", "classes": [{}]}`:                          "lists classes",

		`gene,weight`:                         "not a model",
		`{"auc": 0.5}`:                        "not a model",
		`{"format_version": 4, "genes": 7}`:   "newer release",
		`{"format_version": 1, ` + rest + `}`: "no list of genes",
		`{"format_version": 1, ` + rest + `, "genes": [{"id": "TP53", "weight": 1}]}`: "TP53",
	} {
		if _, err := LoadModel(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want one with %q", text, err, want)
		}
	}
}

func TestCovariates(t *testing.T) {
	c, err := NewCovariate("grade", strings.Split("2 1 3 1 2 3 1 2 3", " "), true)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := c.Rows([]string{"1", "2", "3", ""})
	if err != nil || fmt.Sprint(rows) != "[[0 1 0 NaN] [0 0 1 NaN]]" {
		t.Errorf("rows %v, %v", rows, err)
	}
	if _, err := c.Rows([]string{"4"}); err == nil {
		t.Error("took an unknown level")
	}
	for values, want := range map[string]string{"41 52 unknown 63": "mixes", "a a a": "fewer than two", "a b c d": "too many"} {
		if _, err := NewCovariate("x", strings.Fields(values), false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want one with %q", values, err, want)
		}
	}
}

func TestPriorShift(t *testing.T) {
	// Even odds under equal priors are 1 to 4 where a fifth are positive.
	if p := Probability(PriorShift(0.5, 0.2)); math.Abs(p-0.2) > 1e-15 {
		t.Errorf("probability %v, want 0.2", p)
	}
}
