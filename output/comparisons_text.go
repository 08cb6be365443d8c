package output

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/outcome"
)

// subject is such as "each class against 0" or "treated against control, by genotype".
func (cs *comparisons) subject() string {
	s := cs.study
	subject := s.words().Subject
	if s.Outcome.Kind == outcome.Multiclass {
		subject = fmt.Sprintf("each %s against %s", cmp.Or(s.Reading.Labels.Column, "class"), cs.baseline())
	}
	if s.SplitBy != "" {
		subject += ", by " + s.SplitBy
	}
	return subject
}

func (cs *comparisons) baseline() string { return cmp.Or(cs.study.Outcome.ReferenceClass, "the rest") }

// versus is such as "genotype wild_type".
func (cs *comparisons) versus() string { return cs.study.SplitBy + " " + cs.interactions[0].Versus }

// way is such as "Up in treated" or "Down against the rest".
func (cs *comparisons) way(d crossval.Direction) string {
	up := cmp.Or(cs.study.words().Up, "Up against "+cs.baseline())
	return capitalised(strings.Replace(up, "Up", string(d), 1))
}

func (cs *comparisons) headline() string {
	s := cs.study
	changed, differing := len(findingSets(cs.effects, eitherWay)), len(findingSets(cs.interactions, eitherWay))
	if changed+differing == 0 {
		return fmt.Sprintf("No pathway is significant in %s, at %s.", text.Count(len(cs.tested()), "comparison"), rate(s.FDR))
	}
	headline := fmt.Sprintf("%s changed across %s", text.Count(changed, "pathway"), text.Count(len(cs.effects), "comparison"))
	switch {
	case changed == 0:
		headline = fmt.Sprintf("The response of %s depends on %s", text.Count(differing, "pathway"), s.SplitBy)
	case differing > 0:
		headline += fmt.Sprintf(", and the response of %s depends on %s", text.Int(differing), s.SplitBy)
	}
	return s.qualified(headline + ", at " + rate(s.FDR))
}

// lines name the first findings in each direction, and those of the interactions.
func (cs *comparisons) lines() (lines []string) {
	s := cs.study
	for _, d := range []crossval.Direction{crossval.Up, crossval.Down} {
		if sets := findingSets(cs.effects, func(f enrich.Shift) bool { return directionOf(f.Shift) == d }); sets != nil {
			lines = append(lines, fmt.Sprintf("%s, in some comparison: %s.", cs.way(d), text.List(s.setNames(sets), namesInSentence)))
		}
	}
	switch sets := findingSets(cs.interactions, eitherWay); {
	case sets != nil:
		lines = append(lines, fmt.Sprintf("Responding differently than in %s: %s.", cs.versus(), text.List(s.setNames(sets), namesInSentence)))
	case cs.interactions != nil:
		lines = append(lines, fmt.Sprintf("No tested pathway's response differs significantly from that in %s.", cs.versus()))
	}
	return lines
}

func (cs *comparisons) notes() (notes []string) {
	s := cs.study
	if len(cs.effects) > 1 && len(findingSets(cs.effects, eitherWay)) > 0 {
		note := "A pathway that is significant in one comparison and not in another need not differ between them."
		switch {
		case cs.interactions != nil:
			note += " Only the interactions test that."
		case s.SplitBy != "":
			note += " To test that, name a level as --versus."
		case s.Outcome.ReferenceClass != "":
			note += " To test that, run again with one of those two as --reference."
		}
		notes = append(notes, note)
	}
	untested := seq.Filter(findingSets(cs.effects, eitherWay), func(set int) bool {
		return !slices.ContainsFunc(cs.interactions, func(c *comparison) bool { _, tested := c.bySet[set]; return tested })
	})
	if cs.interactions != nil && len(untested) > 0 {
		notes = append(notes, fmt.Sprintf("No interaction could be tested for %s, since too few genes are measured in both levels.", text.List(s.setNames(untested), namesInSentence)))
	}
	if slices.ContainsFunc(cs.tested(), func(c *comparison) bool { return c.Test.Replicated }) {
		notes = append(notes, s.onReplicates())
	}
	return notes
}

func (cs *comparisons) methods() []string {
	s := cs.study
	sentences := []string{fmt.Sprintf("We tested %s, each on its own samples: %s.", text.Count(len(cs.effects), "comparison"), cs.subject())}
	if s.Reference != nil {
		sentences = append(sentences, "The counts were filtered and normalised anew for each.")
	}
	if cs.interactions != nil {
		sentences = append(sentences, fmt.Sprintf("In %s, the effect in a level less that in %s was tested on the samples of both, and had to be significant among the interactions alone too.",
			text.Count(len(cs.interactions), "interaction"), cs.versus()))
	}
	return append(sentences, s.methodsOnGenes(), methodsOnShift, fmt.Sprintf("Sets with a Benjamini-Hochberg q ≤ %g over all sets of all comparisons were reported%s", s.FDR, exceptRelatives))
}

// write has a row for each comparison, with its strongest finding.
func (cs *comparisons) write(w io.Writer, more []string) {
	const mostRows = 24
	s, tested := cs.study, cs.tested()
	rows := [][]string{{"Comparison", "Up", "Down", "Strongest", "", "q"}}
	for _, c := range tested[:min(len(tested), mostRows)] {
		row := []string{text.Printable(c.Name()), fmt.Sprint(len(c.going(crossval.Up))), fmt.Sprint(len(c.going(crossval.Down))), "none", "", ""}
		if len(c.findings) > 0 {
			f := c.findings[0]
			row = append(row[:3], text.Printable(s.Sets[c.set(f)].Name), string(directionOf(f.Shift)), formatP(f.Q))
		}
		rows = append(rows, row)
	}
	fmt.Fprint(w, "\n", text.Wrap(fmt.Sprintf("Compared %s. %s", cs.subject(), cs.headline()), ""))
	aligned(w, rows)
	if rest := len(tested) - mostRows; rest > 0 {
		fmt.Fprintf(w, "  and %s more\n", text.Int(rest))
	}
	fmt.Fprint(w, text.Wrap(strings.Join(slices.Concat([]string{"comparisons.tsv has them all."}, more, cs.notes(), s.findingOnFaults()), " "), ""))
}
