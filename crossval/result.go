package crossval

import (
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify"
)

// Result is what a whole study found.
type Result struct {
	// Response is that of every sample, and Headline the metric by which methods are compared.
	Response classify.Response
	Headline Metric
	// Final is the unit of the model on all samples.
	Final *UnitResult
	// Folds are the outer folds of the real data, by repeat and fold.
	Folds []Fold
	// Assessments has each method that was evaluated, Pathways first. For two classes,
	// and only then, Methods has the same figures as fields.
	Assessments []Assessment
	Methods     []Evaluation
	// PooledAUC says that some fold lacks a class, so that each AUC is over a
	// whole repeat's scores and not a mean over folds.
	PooledAUC bool
	// SignatureSizes has a few increasing limits, of which the last is Options.MaxGenes.
	SignatureSizes []SignatureSize

	// Permutation and RandomSets are nil unless they were asked for.
	Permutation, RandomSets *NullTest
	// Tally counts the fits of all units.
	Tally
}

// Fold is an outer fold with the figures of its Pathways model. One that its samples or the
// kind of response cannot give is NaN.
type Fold struct {
	*Outcome                  // the unit's result
	AUC, Error, BalancedError float64
	// Headline is the value of Result.Headline. A fold's R² is against the variance of all samples.
	Headline float64
}

// Assessment is how one method did.
type Assessment struct {
	Method  Method  `json:"method"`
	Figures Figures `json:"figures"`
	// PathwaysGain is the headline of Pathways minus this method's, paired by sample.
	PathwaysGain Estimate `json:"pathways_gain"`
}

// Headline returns the first figure.
func (a *Assessment) Headline() Estimate { return a.Figures[0].Estimate }

// Evaluation is an [Assessment] for two classes.
type Evaluation struct {
	Method Method `json:"method"`
	Metrics
	// PathwaysGain is the AUC of Pathways minus this method's.
	PathwaysGain Estimate `json:"pathways_auc_gain"`
}

// NullTest compares the headline of Pathways with those of draws from a null hypothesis.
type NullTest struct {
	// AUCs has the headline of each draw, in order, whichever metric that is.
	AUCs []float64
	// P is (1 + draws at least as good) / (1 + draws), so it is never 0.
	P float64
}

// Assessment returns that of m, or nil.
func (r *Result) Assessment(m Method) *Assessment {
	if k := slices.IndexFunc(r.Assessments, func(a Assessment) bool { return a.Method == m }); k >= 0 {
		return &r.Assessments[k]
	}
	return nil
}

// Method returns the evaluation of m, or nil.
func (r *Result) Method(m Method) *Evaluation {
	if k := slices.IndexFunc(r.Methods, func(e Evaluation) bool { return e.Method == m }); k >= 0 {
		return &r.Methods[k]
	}
	return nil
}

// Summarise computes a study's figures. It needs the result of every unit of a plan, in
// any order, with that plan's design and [Plan.Options].
func Summarise(design Design, options Options, results []*UnitResult) (*Result, error) {
	ordered, err := inOrder(options.Units(), results)
	if err != nil {
		return nil, err
	}
	draws := slices.Collect(slices.Chunk(ordered[1:], options.Folds*options.Repeats))
	observed := draws[0]
	held := 0
	for _, o := range observed[:options.Folds] {
		held += len(o.Test)
	}
	if err := design.check(held); err != nil {
		return nil, err
	}
	r := &Result{Final: ordered[0], Response: responseOf(observed[:options.Folds]), Tally: Total(ordered)}
	if r.Response == nil || r.Response.Len() != held {
		return nil, fmt.Errorf("crossval: the folds hold out %d samples, which are not those of one study", held)
	}
	j := scorerOf(r.Response)
	s := newSampling(j, held, design.Clusters, crossInflation)
	r.Headline, r.PooledAUC = j.traits().headline, j.traits().nominal && anyLacks(j.lacks, observed)
	for _, o := range observed {
		f := j.figures(s, []*UnitResult{o}, Pathways)
		r.Folds = append(r.Folds, Fold{o, f.Of(AUC).Value, f.Of(Error).Value, f.Of(BalancedError).Value, f.Of(r.Headline).Value})
	}
	headline := r.assess(j, s, observed)
	for _, size := range options.signatureSizes() {
		m := options.signatureOf(size)
		if !allScored(observed, m) {
			return nil, fmt.Errorf("crossval: a fold has no scores for %s", m)
		}
		r.SignatureSizes = append(r.SignatureSizes, SignatureSize{size, j.figures(s, observed, m).Of(r.Headline)})
	}
	r.Permutation = s.nullTest(headline, draws[1:1+options.Permutations], options.Folds)
	r.RandomSets = s.nullTest(headline, draws[1+options.Permutations:], options.Folds)
	return r, nil
}

// assess judges each method that every fold has, and returns the headline of Pathways.
func (r *Result) assess(j scorer, s sampling, folds []*UnitResult) float64 {
	headline := j.headline(s, folds, Pathways)
	for _, m := range []Method{Pathways, Penalised, Retrained, Lasso, Ridge, Covariates, Majority, Blend, LassoRidge, Signature} {
		if !allScored(folds, m) {
			continue
		}
		a := Assessment{m, j.figures(s, folds, m).finite(), s.difference(headline, j.headline(s, folds, m), j.traits().span)}
		r.Assessments = append(r.Assessments, a)
		if r.Response.Kind() == classify.KindBinary {
			r.Methods = append(r.Methods, Evaluation{m, a.Figures.metrics(), a.PathwaysGain})
		}
	}
	return headline.value
}

func allScored(folds []*UnitResult, m Method) bool {
	return !slices.ContainsFunc(folds, func(o *UnitResult) bool { return o.Scores[m] == nil })
}

func inOrder(units []Unit, results []*UnitResult) ([]*UnitResult, error) {
	byUnit := map[Unit]*UnitResult{}
	for _, o := range results {
		byUnit[o.Unit] = o
	}
	ordered := make([]*UnitResult, len(units))
	for k, u := range units {
		if ordered[k] = byUnit[u]; ordered[k] == nil {
			return nil, fmt.Errorf("crossval: no result for %v", u)
		}
	}
	if len(results) != len(units) || len(units) == 1 {
		return nil, fmt.Errorf("crossval: %d results for %d units", len(results), len(units))
	}
	return ordered, nil
}

func (s sampling) nullTest(observed float64, draws [][]*UnitResult, perRepeat int) *NullTest {
	if len(draws) == 0 {
		return nil
	}
	test, asGood := &NullTest{}, 0.0
	for _, folds := range draws {
		value := scorerOf(responseOf(folds[:perRepeat])).headline(s, folds, Pathways).value
		test.AUCs = append(test.AUCs, value)
		asGood += indicator(value >= observed-1e-12) // a tie, but for rounding, counts against the finding
	}
	test.P = (1 + asGood) / float64(1+len(draws))
	return test
}
