package output

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// A dot plot has at most dotRows sets. Its columns take at most mostDotPlots figures.
const dotRows, mostDotPlots = 24, 5

// comparisonsSection is the part of a page that is about several comparisons.
type comparisonsSection struct {
	// Effects stand on the first screen.
	Effects, Interactions []page.Figure
	List, Findings        page.Table
	Notes                 []string
}

func (cs *comparisons) section() *comparisonsSection {
	if cs == nil {
		return nil
	}
	s, section := cs.study, &comparisonsSection{List: cs.listTable(), Findings: cs.findingsTable(), Notes: cs.notes()}
	// Both plots have the same rows, so that each finding has its test of a difference.
	found, sets := len(findingSets(cs.tested(), eitherWay)), topSets(cs.tested(), dotRows, func(c *comparison) []enrich.Shift { return c.findings })
	caption := "A dot's area is the mean change of the set's genes, beyond that of other genes. Compare the areas, and not the fills: an open dot beside a filled one is no evidence of a difference."
	if found == 0 {
		sets = topSets(cs.tested(), shownPathways, func(c *comparison) []enrich.Shift { return c.Test.Sets })
	} else if found > len(sets) {
		caption += fmt.Sprintf(" These are %d of the %s findings.", len(sets), text.Int(found))
	}
	f := figure.DotMatrix{Up: cs.way(crossval.Up), Down: cs.way(crossval.Down)}
	f.Title, f.Caution = "Pathways for "+cs.subject(), s.caution(found > 0)
	section.Effects = cs.dotPlots("comparisons", f, sets, cs.effects, caption)
	if cs.interactions != nil {
		f.Title, f.Up, f.Down = "Each response, less that in "+cs.versus(), "More up, or less down", "More down, or less up"
		section.Interactions = cs.dotPlots("interactions", f, sets, cs.interactions, "Each dot is an interaction, with its own test. Only a filled dot here is evidence that a response differs.")
	}
	return section
}

// dotPlots gives a figure a row for each set, and a column for each of some comparisons.
func (cs *comparisons) dotPlots(name string, f figure.DotMatrix, sets []int, some []*comparison, caption string) []page.Figure {
	f.HollowName, f.Unit = fmt.Sprintf("q > %g", cs.study.FDR), cs.effectUnit()
	for _, c := range some {
		f.Columns = append(f.Columns, strings.TrimSuffix(c.Name(), " versus "+c.Versus))
	}
	for _, set := range sets {
		f.Rows = append(f.Rows, cs.dotRow(set, some))
	}
	return dotPlots(name, f, caption)
}

func dotPlots(name string, f figure.DotMatrix, caption string) (figures []page.Figure) {
	parts := f.Split()
	if len(parts) > mostDotPlots {
		parts, caption = parts[:mostDotPlots], caption+" The tables have the further columns."
	}
	for k, part := range parts {
		figures = append(figures, page.Drawn(numbered(name, k), part, caption))
	}
	return figures
}

func (cs *comparisons) effectUnit() string {
	if s := cs.study; s.Outcome.Positive == nil && s.Outcome.Class == nil {
		return "slope"
	} else if s.Reading.Values.Transform == ingest.TransformNone {
		return "difference"
	}
	return "log2 fold change"
}

func (cs *comparisons) dotRow(set int, columns []*comparison) figure.DotRow {
	row := figure.DotRow{Name: cs.study.Sets[set].Name}
	for _, c := range columns {
		// The sign is the tested one, from which a small effect's may differ.
		shift, tested := c.bySet[set]
		cell := figure.DotCell{Value: math.Copysign(shift.Effect, shift.Shift), Hollow: shift.Q > cs.study.FDR}
		if !tested {
			cell.Value = math.NaN()
		}
		row.Cells = append(row.Cells, cell)
	}
	return row
}

// topSets takes the first of each comparison's shifts in turn, so that no strong comparison fills the list. Those
// that go up come first, in order of evidence.
func topSets(some []*comparison, most int, shifts func(*comparison) []enrich.Shift) (sets []int) {
	type candidate struct {
		enrich.Shift
		set, rank int
	}
	var candidates []candidate
	for _, c := range some {
		for rank, s := range shifts(c)[:min(len(shifts(c)), most)] {
			candidates = append(candidates, candidate{s, c.set(s), rank})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Or(a.rank-b.rank, cmp.Compare(a.P, b.P)) })
	seen := map[int]bool{}
	candidates = seq.Filter(candidates, func(c candidate) bool {
		first := !seen[c.set]
		seen[c.set] = true
		return first
	})
	candidates = candidates[:min(len(candidates), most)]
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(directionOf(b.Shift.Shift), directionOf(a.Shift.Shift)), cmp.Compare(a.P, b.P))
	})
	for _, c := range candidates {
		sets = append(sets, c.set)
	}
	return sets
}

func (cs *comparisons) listTable() page.Table {
	s := cs.study
	t := page.Table{Name: "comparisons", Interactive: len(cs.all) > dotRows, Columns: []page.Column{page.Words("Comparison"), page.Numbers("Samples"),
		page.Numbers("Pathways up"), page.Numbers("Pathways down"), page.Numbers("Significant genes"), page.Words("Strongest findings")}}
	for _, c := range page.FirstRows(&t, cs.all, "summary.json") {
		row := []page.Cell{{Text: c.Name(), Detail: c.folder}, page.Counted(len(c.Samples)), page.Plain("-"), page.Plain("-"), page.Plain("-"), page.Plain("Left out: " + c.LeftOut)}
		if c.Test != nil {
			var names []string
			for _, f := range c.findings {
				names = append(names, withSign(s.Sets[c.set(f)].Name, f.Shift))
			}
			genes := seq.Filter(c.Test.Fits, func(f enrich.GeneFit) bool { return f.Tested && f.Q <= s.FDR })
			row = append(row[:2], page.Counted(len(c.going(crossval.Up))), page.Counted(len(c.going(crossval.Down))), page.Counted(len(genes)),
				leadingCell([]string{cmp.Or(text.List(names, 2), "none")}))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (cs *comparisons) findingsTable() page.Table {
	type found struct {
		*comparison
		enrich.Shift
	}
	var all []found
	for _, c := range cs.tested() {
		for _, f := range c.findings {
			all = append(all, found{c, f})
		}
	}
	slices.SortStableFunc(all, func(a, b found) int { return cmp.Compare(a.P, b.P) })
	s := cs.study
	t := page.Table{Name: "changes", Interactive: len(all) > shownPathways, Columns: []page.Column{page.Words("Pathway"), page.Words("Comparison"),
		page.Numbers("q"), page.Numbers("Shift"), page.Numbers("Genes"), page.Words("Leading genes"), page.Words("Relatives")}}
	for _, f := range page.FirstRows(&t, all, "comparisons.tsv") {
		set := s.Sets[f.set(f.Shift)]
		t.Rows = append(t.Rows, []page.Cell{page.Described(set.Name, set.Description), page.Plain(f.Name()), page.Measured(f.Q, formatP), page.Measured(f.Shift.Shift, signed),
			page.Counted(f.Size), leadingCell(f.leading(f.Shift, leadingGenes)), relativesCell(s.setNames(f.relatives(f.Shift, s.FDR)))})
	}
	return t
}
