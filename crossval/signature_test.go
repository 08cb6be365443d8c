package crossval

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
)

func TestSignatureOfEachKind(t *testing.T) {
	const limit = 7
	forEachKind(t, func(t *testing.T, kind classify.Kind) {
		s := plantedStudy(kind, 1)
		data, options := classify.Data{Genes: s.Values, Response: responseOfStudy(s)}, Options{Folds: 3, InnerFolds: 3}
		without := resultOf(t, planFor(t, data, s.Sets, Design{}, options), 1)
		options.MaxGenes = limit
		p := planFor(t, data, s.Sets, Design{}, options)
		r := resultOf(t, p, 2)
		if others := r.Assessments[:len(r.Assessments)-1]; !reflect.DeepEqual(others, without.Assessments) || without.SignatureGenes() != nil {
			t.Errorf("the signature changes the other methods: %v, want %v", others, without.Assessments)
		}
		genes, planted := r.SignatureGenes(), slices.Concat(s.Sets[s.Planted[0]], s.Sets[s.Planted[1]])
		if len(genes) != limit || !slices.Contains(planted, genes[0].Index) || !r.BeatsChance(Signature) {
			t.Errorf("genes %v, planted %v, figures %v", genes, planted, r.Assessment(Signature))
		}
		for _, f := range r.Folds {
			if len(f.SignatureGenes) != limit {
				t.Errorf("%v has the genes %v", f.Unit, f.SignatureGenes)
			}
		}
		sizes := r.SignatureSizes
		if len(sizes) != 4 || sizes[2].MaxGenes != 5 || sizes[3] != (SignatureSize{limit, r.Assessment(Signature).Headline()}) || sizes[0].Value >= sizes[3].Value {
			t.Errorf("sizes %v", sizes)
		}
		expectSameAfterJSON(t, p, r)
	})
}

// The first gene to enter the lasso's path is that with the largest correlation.
func TestSignatureOfOneGeneIsTheMostCorrelated(t *testing.T) {
	s := plantedStudy(classify.KindContinuous, 2)
	r := resultOf(t, planFor(t, classify.Data{Genes: s.Values, Response: responseOfStudy(s)}, s.Sets, Design{}, Options{Folds: 2, InnerFolds: 2, MaxGenes: 1}), 1)
	strength := func(g int) float64 { return math.Abs(stat.Correlation(s.Values[g], s.Value, nil)) }
	genes := r.SignatureGenes()
	if len(genes) != 1 || slices.ContainsFunc(slices.Concat(s.Sets...), func(g int) bool { return strength(g) > strength(genes[0].Index) }) {
		t.Errorf("the signature is %v", genes)
	}
}

func TestSignatureMayHaveFewerGenesThanItsLimit(t *testing.T) {
	s := smallStudy(1, 1)
	r := resultOf(t, planOf(t, s, Design{}, Options{Folds: 2, InnerFolds: 2, MaxGenes: math.MaxInt}), 1)
	if n := len(r.SignatureGenes()); n != len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.Sets...))))) {
		t.Errorf("%d genes, want all those of the sets", n)
	}
}
