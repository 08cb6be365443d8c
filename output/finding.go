package output

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

const (
	significance = 0.05
	// Fewer draws than this cannot give a p-value of 0.05.
	enoughDraws = 19
	// From this AUC up, a finding that the interval cannot confirm is worth a test.
	promisingAUC = 0.65
)

func decisive(test *crossval.NullTest) bool { return test != nil && len(test.AUCs) >= enoughDraws }

// beatsChance goes by the permutations if there are enough, and else by the interval.
func (r *Run) beatsChance() bool {
	if decisive(r.result.Permutation) {
		return r.result.Permutation.P <= significance
	}
	return r.result.Method(crossval.Pathways).AUC.Lower > 0.5
}

// finding says in plain sentences what was found, and whether to believe it. The
// first is the headline.
func (r *Run) finding() []string {
	sentences := slices.Concat(r.findingOnPathways(), r.findingOnChance(), r.findingOnBaselines(), r.findingOnRandomSets(), r.findingOnSelection())
	if n := r.result.Uncertified; n > 0 {
		sentences = append(sentences, fmt.Sprintf("Of %s, %s missed the tolerance, so these figures may be inexact.", text.Count(r.result.Fits, "fit"), text.Int(n)))
	}
	if r.study.Simulated {
		sentences = append(sentences, "The data are simulated.")
	}
	return sentences
}

func (r *Run) findingOnPathways() []string {
	sentences := slices.Concat(r.evidence.finding(), r.evidence.assumptions())
	if len(r.evidence.enriched) == 0 {
		return sentences
	}
	return slices.Concat(sentences, r.singleGenePathways(), r.study.poorCoverage())
}

func interval(e crossval.Estimate) string { return fmt.Sprintf("%.2f to %.2f", e.Lower, e.Upper) }

func (r *Run) findingOnChance() []string {
	s, m := r.study, r.result.Method(crossval.Pathways)
	subject := "Pathways"
	if len(s.Covariates) > 0 {
		subject = "Pathways and covariates together"
	}
	above := m.AUC.Lower > 0.5
	format := "%s separate %s from %s better than chance."
	switch {
	case !r.beatsChance():
		format = "%s do not clearly separate %s from %s better than chance, so selection alone should not be interpreted."
	case !above:
		format = "%s probably separate %s from %s better than chance, but how well is uncertain."
	}
	guess := r.result.Method(crossval.Majority)
	sentences := []string{
		fmt.Sprintf(format, subject, s.PositiveClass, s.NegativeClass),
		fmt.Sprintf("On held-out samples the AUC is %.2f (95%% interval %s).", m.AUC.Value, interval(m.AUC)),
		fmt.Sprintf("The error is %s, against %s for always guessing the larger class; with both classes counted equally, it is %s against %s.",
			text.Percent(m.Error.Value), text.Percent(guess.Error.Value), text.Percent(m.BalancedError.Value), text.Percent(guess.BalancedError.Value)),
	}
	if test := r.result.Permutation; test != nil {
		sentences = append(sentences, nullVerdict(test, "permutation", " of the labels")+".")
	}
	switch {
	case r.beatsChance() && !above:
		sentences = append(sentences, "The verdict follows the permutations, which are the sharper test; the interval is cautious, and includes 0.5.")
	case !r.beatsChance() && above:
		sentences = append(sentences, "The verdict follows the permutations; the interval lies above 0.5, so take it as borderline.")
	case !above && m.AUC.Value >= promisingAUC && !decisive(r.result.Permutation):
		sentences = append(sentences, "The interval is cautious, and --permutations 199 would be a sharper test.")
	}
	return sentences
}

// nullVerdict says how many draws did as well as the real thing, and what that leaves open.
func nullVerdict(test *crossval.NullTest, draw, of string) string {
	draws := len(test.AUCs)
	asGood, limit := text.Int(int(math.Round(test.P*float64(draws+1)))-1), ""
	if asGood == "0" {
		asGood, limit = "none", ", the least that so many can give"
	}
	if !decisive(test) {
		limit = fmt.Sprintf("; it takes %d to reach %g", enoughDraws, significance)
	}
	return fmt.Sprintf("Of %s%s, %s did as well (p = %.2g%s)", text.Count(draws, draw), of, asGood, test.P, limit)
}

var methodNames = map[crossval.Method]string{
	crossval.Pathways:   "Pathways",
	crossval.Penalised:  "Penalised fit",
	crossval.Retrained:  "Retrained fit",
	crossval.Lasso:      "Lasso",
	crossval.Ridge:      "Ridge",
	crossval.Covariates: "Covariates alone",
	crossval.Majority:   "Majority class",
	crossval.Blend:      "Blend",
	crossval.LassoRidge: "Blend without pathways",
}

func (r *Run) findingOnBaselines() []string {
	var better, level, worse []string
	for _, m := range []crossval.Method{crossval.Covariates, crossval.Lasso, crossval.Ridge} {
		e := r.result.Method(m)
		if e == nil {
			continue
		}
		name := fmt.Sprintf("%s (AUC %.2f)", strings.ToLower(methodNames[m]), e.AUC.Value)
		switch {
		case e.PathwaysGain.Lower > 0 && r.beatsChance():
			better = append(better, name)
		case e.PathwaysGain.Upper < 0:
			worse = append(worse, name)
		default:
			level = append(level, name)
		}
	}
	var sentences []string
	add := func(format string, names []string, joint string) {
		if last := len(names) - 1; last > 0 {
			names = []string{strings.Join(names[:last], ", "), names[last]}
		}
		if len(names) > 0 {
			sentences = append(sentences, fmt.Sprintf(format, strings.Join(names, joint)))
		}
	}
	add("Pathways predict better than %s.", better, " and ")
	add("Pathways do not predict clearly better or worse than %s.", level, " or ")
	add("Pathways predict worse than %s.", worse, " and ")
	return sentences
}

func (r *Run) findingOnRandomSets() []string {
	test := r.result.RandomSets
	if test == nil {
		if r.beatsChance() && r.result.Method(crossval.Ridge).PathwaysGain.Lower <= 0 {
			return []string{"The signal may be spread over many genes; --random-sets 99 tests whether these sets matter."}
		}
		return nil
	}
	sentence := nullVerdict(test, "draw", " of random gene sets")
	switch {
	case !decisive(test):
	case test.P <= significance:
		sentence += ", so the real sets matter"
	case r.beatsChance():
		sentence += ", so the selected names may be only one of many ways to describe the signal"
	}
	return []string{sentence + "."}
}

func (r *Run) findingOnSelection() []string {
	final := r.result.Final.Model.Penalised
	if len(final.Pathways) == 0 {
		return []string{"The final model selects no pathway."}
	}
	return []string{fmt.Sprintf("The final model predicts from %s with %s.", text.Count(len(final.Pathways), "gene set"), text.Count(len(final.Genes), "gene"))}
}
