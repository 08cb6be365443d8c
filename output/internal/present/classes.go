package present

import (
	"fmt"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

// What two classes and several have in common.

const guessByClass = "Majority class"

// tally lists the sizes of the strata, in which format places a size and a name.
func (s Strata) tally(format string) []string {
	var sizes []string
	for k, members := range s.Members() {
		sizes = append(sizes, fmt.Sprintf(format, text.Int(len(members)), text.AfterCount(s.Names[k])))
	}
	return sizes
}

func (s Strata) sizes() string { return strings.Join(s.tally("%s %s"), ", ") }

func (s Strata) labelColumn() Column {
	return Column{"label", func(p Prediction) any { return s.Names[s.Of[p.Sample]] }}
}

// confusion counts the calls by true class, in rows, and gives each sample's share of wrong ones.
func (s Strata) confusion(predictions []Prediction, call func(Prediction) int) (counts [][]int, wrong []float64) {
	for range s.Names {
		counts = append(counts, make([]int, len(s.Names)))
	}
	wrong = make([]float64, len(s.Of))
	for _, p := range predictions {
		is, called := s.Of[p.Sample], call(p)
		counts[is][called]++
		if is != called {
			wrong[p.Sample] += float64(len(wrong)) / float64(len(predictions))
		}
	}
	return counts, wrong
}

// called sorts the predictions by their calls.
func (s Strata) called(predictions []Prediction, call func(Prediction) int) Strata {
	called := Strata{Names: s.Names}
	for _, p := range predictions {
		called.Of = append(called.Of, call(p))
	}
	return called
}

// rightCalls counts those of each class, and says if only the ranking holds.
func (s Strata) rightCalls(counts [][]int, f crossval.Figures) string {
	const named = 6
	var right []string
	for k, members := range s.Members() {
		if len(members) > 0 {
			right = append(right, fmt.Sprintf("%s of %s %s", text.Int(counts[k][k]), text.Int(len(members)), s.Names[k]))
		}
	}
	sentence := "The right calls are " + text.List(right, named) + "."
	if guessing := 1 - 1/float64(len(right)); f.Of(crossval.AUC).Lower > crossval.AUC.Chance() && f.Of(crossval.BalancedError).Upper >= guessing {
		sentence += " So the ranking holds, but the calls are not clearly better than guessing, " + shifted
	}
	return sentence
}

func countedInRepeats(r *crossval.Result) string {
	if n := r.Folds[len(r.Folds)-1].Repeat; n > 1 {
		return fmt.Sprintf(" Each sample counts once in each of the %d repeats.", n)
	}
	return ""
}

func weighting(w classify.ClassWeight, classes string) string {
	if w == classify.Balanced {
		return "the " + classes + " given equal total weight"
	}
	return "each sample counted once"
}

// errorsAgainstGuess compares the model's errors with those of calling every sample the given class.
func errorsAgainstGuess(r *crossval.Result, guessed, classes string) Accuracy {
	model, guess := r.Assessment(crossval.Pathways).Figures, r.Assessment(crossval.Majority).Figures
	of := func(f crossval.Figures, m crossval.Metric) string { return text.Percent(f.Of(m).Value) }
	return Accuracy{
		Sentence: fmt.Sprintf("The error is %s, against %s for always guessing the %s class; with %s classes counted equally, it is %s against %s.",
			of(model, crossval.Error), of(guess, crossval.Error), guessed, classes, of(model, crossval.BalancedError), of(guess, crossval.BalancedError)),
		Fields: struct {
			AUCPooled     bool    `json:"auc_pooled"`
			MajorityError float64 `json:"majority_error"`
		}{r.PooledAUC, guess.Of(crossval.Error).Value},
	}
}
