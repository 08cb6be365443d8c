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

	m := &Model{PositiveClass: "yes", NegativeClass: "no", Prior: 0.5, Prevalence: 0.3}
	m.SetWeights(fit.Linear, ids, covariates)
	var file bytes.Buffer
	if err := m.Save(&file); err != nil {
		t.Fatal(err)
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
	for text, want := range map[string]string{
		`gene,weight`:                         "not a model",
		`{"auc": 0.5}`:                        "not a model",
		`{"format_version": 2, "genes": 7}`:   "newer release",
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
