package crossval

import (
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Result is what a whole study found.
type Result struct {
	// Final is the unit of the model on all samples.
	Final *Outcome
	// Folds are the outer folds of the real data, by repeat and fold.
	Folds []Fold
	// Methods lists those that were evaluated, Pathways first.
	Methods []Evaluation
	// PooledAUC says that some fold lacks a class, so that each AUC is over a
	// whole repeat's scores and not a mean over folds.
	PooledAUC bool

	// Permutation and RandomSets are nil unless they were asked for.
	Permutation, RandomSets *NullTest
	// Tally counts the fits of all units.
	Tally
}

// Fold is an outer fold with the figures of its Pathways model. AUC and
// BalancedError are NaN if it lacks a class.
type Fold struct {
	*Outcome
	AUC, Error, BalancedError float64
}

// Evaluation is how one method did.
type Evaluation struct {
	Method Method `json:"method"`
	Metrics
	// PathwaysGain is the AUC of Pathways minus this method's.
	PathwaysGain Estimate `json:"pathways_auc_gain"`
}

// NullTest compares the AUC with those of draws from a null hypothesis.
type NullTest struct {
	// AUCs has one for each draw, in order.
	AUCs []float64
	// P is (1 + draws at least as good) / (1 + draws), so it is never 0.
	P float64
}

// Method returns the evaluation of m, or nil.
func (r *Result) Method(m Method) *Evaluation {
	if k := slices.IndexFunc(r.Methods, func(e Evaluation) bool { return e.Method == m }); k >= 0 {
		return &r.Methods[k]
	}
	return nil
}

// Summarise computes a study's figures. It needs the outcome of every unit of a plan, in
// any order, with that plan's design and [Plan.Options].
func Summarise(design Design, options Options, outcomes []*Outcome) (*Result, error) {
	ordered, err := inOrder(options.Units(), outcomes)
	if err != nil {
		return nil, err
	}
	r := &Result{Final: ordered[0]}
	for _, o := range ordered {
		r.Fits, r.Uncertified = r.Fits+o.Fits, r.Uncertified+o.Uncertified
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
	r.PooledAUC = slices.ContainsFunc(observed, lacksAClass)
	for _, o := range observed {
		r.Folds = append(r.Folds, newFold(o))
	}

	s := newSampling(classes(observed), design.Clusters, crossInflation)
	headline := s.auc(batches(observed, Pathways))
	for _, m := range []Method{Pathways, Penalised, Retrained, Lasso, Ridge, Covariates, Majority} {
		if observed[0].Scores[m] != nil {
			b := batches(observed, m)
			r.Methods = append(r.Methods, Evaluation{m, s.metrics(b), s.difference(headline, s.auc(b))})
		}
	}
	r.Permutation = s.nullTest(headline.value, draws[1:1+options.Permutations])
	r.RandomSets = s.nullTest(headline.value, draws[1+options.Permutations:])
	return r, nil
}

func inOrder(units []Unit, outcomes []*Outcome) ([]*Outcome, error) {
	byUnit := map[Unit]*Outcome{}
	for _, o := range outcomes {
		byUnit[o.Unit] = o
	}
	ordered := make([]*Outcome, len(units))
	for k, u := range units {
		if ordered[k] = byUnit[u]; ordered[k] == nil {
			return nil, fmt.Errorf("crossval: no outcome for %v", u)
		}
	}
	if len(outcomes) != len(units) || len(units) == 1 {
		return nil, fmt.Errorf("crossval: %d outcomes for %d units", len(outcomes), len(units))
	}
	return ordered, nil
}

func lacksAClass(o *Outcome) bool {
	return !slices.Contains(o.Positive, true) || !slices.Contains(o.Positive, false)
}

// classes collects every sample's class from the folds that held it out.
func classes(folds []*Outcome) []bool {
	var positive []bool
	for _, o := range folds {
		for k, i := range o.Test {
			for len(positive) <= i {
				positive = append(positive, false)
			}
			positive[i] = o.Positive[k]
		}
	}
	return positive
}

// batches returns a method's predictions fold by fold, or repeat by repeat if some
// fold lacks a class.
func batches(folds []*Outcome, m Method) [][]prediction {
	pooled := slices.ContainsFunc(folds, lacksAClass)
	positive := classes(folds)
	larger := indicator(2*cluster(seq.Indices(len(positive))).positives(positive) > len(positive))
	var all [][]prediction
	for _, o := range folds {
		if !pooled || o.Fold == 1 {
			all = append(all, nil)
		}
		shift := classify.PriorShift(o.Prior, o.Prevalence)
		for k, score := range o.Scores[m] {
			p := prediction{o.Test[k], o.Positive[k], score, score + shift}
			if m == Majority {
				// A training part's larger class can be whichever its fold did not hold
				// out, which would make this baseline far worse than guessing.
				p.score, p.logOdds = larger, score
			}
			all[len(all)-1] = append(all[len(all)-1], p)
		}
	}
	return all
}

func newFold(o *Outcome) Fold {
	m := Evaluate(o.Scores[Pathways], o.Positive, 0)
	return Fold{Outcome: o, AUC: m.AUC.Value, Error: m.Error.Value, BalancedError: m.BalancedError.Value}
}

func (s sampling) nullTest(observed float64, draws [][]*Outcome) *NullTest {
	if len(draws) == 0 {
		return nil
	}
	test, asGood := &NullTest{}, 0.0
	for _, folds := range draws {
		auc := s.auc(batches(folds, Pathways)).value
		test.AUCs = append(test.AUCs, auc)
		asGood += indicator(auc >= observed-1e-12) // a tie, but for rounding, counts against the finding
	}
	test.P = (1 + asGood) / float64(1+len(draws))
	return test
}
