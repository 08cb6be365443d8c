package output

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/study"
)

// namesInSentence is the most pathways that a line names.
const namesInSentence = 3

func formatP(p float64) string {
	if p < 1e-4 {
		return fmt.Sprintf("%.1e", p)
	}
	return fmt.Sprintf("%#.2g", p)
}

// pathwaysAre returns "1 pathway is" or "2 pathways are".
func pathwaysAre(n int) string {
	if n == 1 {
		return "1 pathway is"
	}
	return text.Count(n, "pathway") + " are"
}

func rate(fdr float64) string { return fmt.Sprintf("a false discovery rate of %.3g%%", 100*fdr) }

// way puts a direction into words, such as "down in tumour".
func (e *evidence) way(d crossval.Direction) string {
	switch up := e.study.words().Up; {
	case d != crossval.Mixed:
		return strings.Replace(up, "Up", string(d), 1)
	case e.test.Signed:
		return "both ways"
	}
	return "different between the classes"
}

func capitalised(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

// headline counts the findings.
func (e *evidence) headline() string {
	switch {
	case e.comparisons != nil:
		return e.comparisons.headline()
	case e.test == nil:
		return "The gene sets were not tested."
	case len(e.findings) == 0:
		return fmt.Sprintf("No pathway is significant at %s.", rate(e.fdr))
	}
	var parts []string
	for _, d := range directions {
		switch n := len(e.going(d)); {
		case n == 0:
		case parts == nil && d == crossval.Mixed && e.test.Signed:
			parts = append(parts, pathwaysAre(n)+" changed both ways")
		case parts == nil:
			parts = append(parts, pathwaysAre(n)+" "+e.way(d))
		case d == crossval.Mixed:
			parts = append(parts, text.Int(n)+" changed both ways")
		default:
			parts = append(parts, text.Int(n)+" "+string(d))
		}
	}
	return e.study.qualified(joined(parts, " and ") + ", at " + rate(e.fdr))
}

// joined puts commas between all but the last two.
func joined(parts []string, last string) string {
	if n := len(parts) - 1; n > 0 {
		return strings.Join(parts[:n], ", ") + last + parts[n]
	}
	return strings.Join(parts, "")
}

// lines follow the headline, and are three at most: the first findings of each direction, and the genes.
func (e *evidence) lines() (lines []string) {
	if e.comparisons != nil {
		return append(e.comparisons.lines(), e.onAllClasses()...)
	} else if e.test == nil {
		return nil
	}
	for _, d := range directions {
		if findings := e.going(d); len(findings) > 0 {
			lines = append(lines, fmt.Sprintf("%s: %s.", capitalised(e.way(d)), text.List(e.names(findings), namesInSentence)))
		}
	}
	if lines == nil {
		lines = e.whyNone()
	}
	lines = append(lines, e.onGenes()...)
	return lines[:min(len(lines), 3)]
}

func (e *evidence) onAllClasses() []string {
	if len(e.findings) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("In a test of all classes at once, %s different (findings.tsv).", pathwaysAre(len(e.findings)))}
}

func (e *evidence) onGenes() []string {
	if e.test.Fits == nil {
		return nil
	}
	var up, down int
	for _, f := range e.test.Fits {
		if f.Tested && f.Q <= e.fdr && f.T >= 0 {
			up++
		} else if f.Tested && f.Q <= e.fdr {
			down++
		}
	}
	tested := text.Count(len(e.testedGenes()), "tested gene")
	switch {
	case up+down == 0:
		return []string{fmt.Sprintf("None of %s is significant on its own.", tested)}
	case !e.test.Signed:
		return []string{fmt.Sprintf("Of %s, %s differ at that rate.", tested, text.Int(up))}
	}
	return []string{fmt.Sprintf("Of %s, %s went up and %s down at that rate.", tested, text.Int(up), text.Int(down))}
}

func (e *evidence) whyNone() (sentences []string) {
	switch d := e.test.Design; {
	case len(e.ranking) == 1:
		sentences = append(sentences, "The tests compare the sets with each other, so one alone cannot reach significance; read its association_p.")
	case d.Shifted:
	case 1/float64(1+d.Draws) > e.fdr/2:
		sentences = append(sentences, fmt.Sprintf("With %s, no set could be expected to reach significance; raise --draws.", text.Count(d.Draws, "draw")))
	case d.LeastQ > e.fdr:
		units := text.Count(d.Units, "independent sample")
		if d.Blocks > 0 {
			units = fmt.Sprintf("%s in %s", text.Count(d.Units, "sample"), text.Count(d.Blocks, "group"))
		}
		sentences = append(sentences, fmt.Sprintf("This design cannot reach significance: with %s, no q can fall below about %.2g. The order of the sets is only a hint.", units, d.LeastQ))
	}
	if d, n := e.test.Design, e.associated(); n > 0 && (d.Combined || !d.Shifted) {
		sentences = append(sentences, e.study.qualified(fmt.Sprintf("The genes of %s of the %s do go with the outcome, though no set stands out from the rest",
			text.Int(n), text.Count(len(e.ranking), "set"))))
	}
	return sentences
}

// leadingNotes are those of the test that the headline speaks of.
func (e *evidence) leadingNotes() []string {
	if e.comparisons != nil {
		return e.comparisons.notes()
	}
	return e.notes()
}

func (s description) onReplicates() string {
	return fmt.Sprintf("With so few groups in %s, the test takes a group's samples of one outcome as independent; if they are replicates, average them first.", s.GroupColumn)
}

// notes say what the findings rest on, where that is less than usual.
func (e *evidence) notes() (notes []string) {
	if e.test == nil {
		return nil
	}
	const alone = "so the findings rest on the shift test alone, and the permutations' p and q in enrichment.tsv count for nothing."
	switch d := e.test.Design; {
	case d.Unequal:
		notes = append(notes, "The samples that weigh most, such as a smaller class, vary more than the others. That makes permutation p-values too small, "+alone)
	case d.Shifted && !d.Combined:
		notes = append(notes, "The samples or the draws allow too few permutations, "+alone)
	}
	if e.test.Design.Replicated {
		notes = append(notes, e.study.onReplicates())
	}
	if len(e.findings) > 0 {
		notes = append(notes, e.study.poorCoverage()...)
	}
	return notes
}

// writeFindings writes the headline and a table of the first findings, or of the sets that came nearest.
func (e *evidence) writeFindings(w io.Writer) {
	if e.comparisons != nil {
		e.comparisons.write(w, e.onAllClasses())
		return
	}
	fmt.Fprint(w, "\n", text.Wrap(e.headline(), ""))
	if e.test == nil {
		return
	}
	rows := [][]string{{"", "q", "Genes", "Pathway"}}
	for _, f := range e.shown(shownPathways) {
		rows = append(rows, []string{e.directionWord(f.Direction), formatP(f.Q), fmt.Sprint(len(f.Leading)), text.Printable(e.study.groupName(f.Group))})
	}
	sentences := e.onGenes()
	if len(e.findings) == 0 {
		rows[0][3], rows, sentences = "Nearest to it", rows[:min(len(rows), 1+namesInSentence)], e.lines()
	}
	aligned(w, rows)
	if rest := len(e.findings) - shownPathways; rest > 0 {
		fmt.Fprintf(w, "  and %s more in findings.tsv\n", text.Int(rest))
	}
	fmt.Fprint(w, text.Wrap(strings.Join(slices.Concat(sentences, e.notes(), e.study.findingOnFaults()), " "), ""))
}

// shown are the top findings or, if there are none, the sets with the most evidence.
func (e *evidence) shown(most int) (shown []study.Finding) {
	if len(e.findings) > 0 {
		return e.top(most)
	}
	for _, j := range e.test.ByEvidence()[:min(len(e.ranking), most)] {
		shown = append(shown, e.study.Evidence(j))
	}
	return shown
}

func (e *evidence) directionWord(d crossval.Direction) string {
	switch {
	case !e.test.Signed:
		return "differs"
	case d == crossval.Mixed:
		return "both ways"
	}
	return string(d)
}
