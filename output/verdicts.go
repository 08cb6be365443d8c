package output

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

// A finding that the interval cannot confirm is worth a test if it has come this share of
// the way from chance to a perfect score.
const promising = 0.3

// enoughDraws is the fewest that can give a significant p-value.
const enoughDraws = 1/crossval.Significance - 1

func (r *Run) beatsChance() bool { return r.result.BeatsChance(crossval.Pathways) }

// sentences say in plain words what was found, and whether to believe it. The first is the headline.
func (r *Run) sentences() []string {
	e := r.evidence
	sentences := slices.Concat([]string{e.headline()}, e.lines(), e.notes(), r.study.findingOnFaults(), r.verdicts())
	if r.study.Simulated {
		sentences = append(sentences, "The data are simulated.")
	}
	return sentences
}

// verdicts are all that there is to say of the prediction.
func (r *Run) verdicts() []string {
	return slices.Concat(r.findingOnChance(), r.findingOnCovariates(), r.findingOnBaselines(), r.findingOnRandomSets(),
		r.findingOnSelection(), r.singleGenePathways(), r.findingOnBlend(), r.findingOnSignature(), r.findingOnFits())
}

func (r *Run) findingOnFits() []string {
	if n := r.result.Uncertified; n > 0 {
		return []string{fmt.Sprintf("Of %s, %s missed the tolerance, so these figures may be inexact.", text.Count(r.result.Fits, "fit"), text.Int(n))}
	}
	return nil
}

// onPrediction is one line. It gives no figure that may be luck.
func (r *Run) onPrediction() string {
	if !r.beatsChance() {
		return r.verdictOnChance()
	}
	style, e := r.headline(), r.estimate(crossval.Pathways)
	return fmt.Sprintf("%s (held-out %s %s).", strings.TrimSuffix(r.verdictOnChance(), "."), style.Title, style.Full(e.Value))
}

// looksGood reports whether the headline metric is far from chance, whatever its interval.
func (r *Run) looksGood() bool {
	chance := r.result.Headline.Chance()
	return r.estimate(crossval.Pathways).Value >= chance+promising*(1-chance)
}

func (r *Run) verdictOnChance() string {
	subject := "Pathways"
	if len(r.study.Covariates) > 0 {
		subject = "Pathways and covariates together"
	}
	switch artefacts := r.study.artefacts(); {
	case !r.beatsChance() && r.looksGood() && !r.result.Permutation.Decisive():
		return fmt.Sprintf("There are too few samples to tell whether %s %s better than chance.", strings.ToLower(subject), r.words.Task)
	case !r.beatsChance():
		return fmt.Sprintf("%s do not clearly %s better than chance.", subject, r.words.Task)
	case artefacts != "":
		return fmt.Sprintf("%s seem to %s, but %s could explain that.", subject, r.words.Task, artefacts)
	case r.estimate(crossval.Pathways).Lower <= r.result.Headline.Chance():
		return fmt.Sprintf("%s probably %s better than chance, but how well is uncertain.", subject, r.words.Task)
	}
	return fmt.Sprintf("%s %s better than chance.", subject, r.words.Task)
}

func (r *Run) findingOnChance() []string {
	style, e := r.headline(), r.estimate(crossval.Pathways)
	sentences := []string{r.verdictOnChance(), fmt.Sprintf("On held-out samples the %s is %s (95%% interval %s).", style.Title, style.Full(e.Value), style.Interval(e)), r.accuracy.Sentence}
	if !r.beatsChance() {
		sentences = append(sentences, "The model's selection should not be interpreted.")
	}
	return slices.DeleteFunc(slices.Concat(sentences, r.findingOnPermutations()), func(sentence string) bool { return sentence == "" })
}

func (r *Run) findingOnPermutations() (sentences []string) {
	if test := r.result.Permutation; test != nil {
		sentences = append(sentences, nullVerdict(test, "permutation", " of the labels")+".")
	}
	if advice := r.adviceOnChance(); advice != "" {
		sentences = append(sentences, advice)
	}
	return sentences
}

// adviceOnChance says how firm the verdict is, and what could make it firmer.
func (r *Run) adviceOnChance() string {
	e, chance := r.estimate(crossval.Pathways), r.result.Headline.Chance()
	above := e.Lower > chance
	switch least := r.study.Design.LeastP(r.result.Response); {
	case r.beatsChance() && above:
	case r.beatsChance():
		return fmt.Sprintf("The verdict follows the permutations, which are the sharper test; the interval is cautious, and includes %g.", chance)
	case least > crossval.Significance:
		return fmt.Sprintf("The study is too small for the model to reach p ≤ %g with any result: its labels can be shuffled in so few ways that no p is below %.2g.", crossval.Significance, least)
	case above:
		return fmt.Sprintf("The verdict follows the permutations; the interval lies above %g, so take it as borderline.", chance)
	case r.looksGood() && !r.result.Permutation.Decisive():
		return "The interval is cautious, and --permutations 199 would be a sharper test."
	}
	return ""
}

// findingOnBlend does not go by which model won, since the outer folds are too noisy to choose.
func (r *Run) findingOnBlend() []string {
	blend := r.result.Final.Model.Blend
	if blend == nil {
		return nil
	}
	var shares []string
	for _, part := range blend.Parts {
		shares = append(shares, text.Percent(part.Share)+" "+strings.ToLower(r.method(part.Method).name))
	}
	style, e, advice := r.headline(), r.estimate(crossval.Blend), "Use model.json for a model of a few pathways, and blend.json for the most accurate prediction"
	if !r.hasSignature() {
		advice += "; --max-genes 20 adds a short signature"
	}
	return []string{
		fmt.Sprintf("For a blend of the three models (%s), the %s is %s (%s).", strings.Join(shares, ", "), style.Title, style.Full(e.Value), style.Interval(e)),
		advice + ".",
	}
}

// findingOnCovariates gives the figure for which covariates are included.
func (r *Run) findingOnCovariates() []string {
	alone := r.result.Assessment(crossval.Covariates)
	if alone == nil {
		return nil
	}
	gain := alone.PathwaysGain
	return []string{fmt.Sprintf("The pathways add %s to the covariates' %s (%s to %s).", signed(gain.Value), r.headline().Title, signed(gain.Lower), signed(gain.Upper))}
}

// nullVerdict says how many draws did as well as the real thing, and what that leaves open.
func nullVerdict(test *crossval.NullTest, draw, of string) string {
	draws := len(test.AUCs)
	asGood, limit := text.Int(int(math.Round(test.P*float64(draws+1)))-1), ""
	if asGood == "0" {
		asGood, limit = "none", ", the least that so many can give"
	}
	if !test.Decisive() {
		limit = fmt.Sprintf("; it takes %g to reach %g", enoughDraws, crossval.Significance)
	}
	return fmt.Sprintf("Of %s%s, %s did as well (p = %.2g%s)", text.Count(draws, draw), of, asGood, test.P, limit)
}

func (r *Run) findingOnBaselines() []string {
	var better, level, worse []string
	for _, m := range []crossval.Method{crossval.Covariates, crossval.Lasso, crossval.Ridge} {
		e := r.result.Assessment(m)
		if e == nil {
			continue
		}
		name := r.scored(m)
		switch {
		case e.PathwaysGain.Lower > 0 && r.beatsChance():
			better = append(better, name)
		case e.PathwaysGain.Upper < 0 && r.result.BeatsChance(m):
			worse = append(worse, name)
		default:
			level = append(level, name)
		}
	}
	var sentences []string
	add := func(format string, names []string, joint string) {
		if len(names) > 0 {
			sentences = append(sentences, fmt.Sprintf(format, joined(names, joint)))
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
		if r.beatsChance() && r.study.artefacts() == "" && r.result.Assessment(crossval.Ridge).PathwaysGain.Lower <= 0 {
			return []string{"The signal may be spread over many genes; --random-sets 99 tests whether these sets matter."}
		}
		return nil
	}
	sentence := nullVerdict(test, "draw", " of random gene sets")
	switch {
	case !test.Decisive():
	case test.P <= crossval.Significance:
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
