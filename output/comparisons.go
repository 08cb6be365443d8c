package output

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/study"
)

// comparisons presents a study that has several.
type comparisons struct {
	study description
	// all has those that were left out too. The tested ones are either effects or interactions.
	all, effects, interactions []*comparison
}

type comparison struct {
	*study.Comparison
	folder   string
	findings []enrich.Shift
	bySet    map[int]enrich.Shift // for the index of each tested set
}

// newComparisons returns nil for a study that is one comparison.
func newComparisons(s description) *comparisons {
	if s.Comparisons == nil {
		return nil
	}
	cs := &comparisons{study: s}
	for k := range s.Comparisons {
		c := &comparison{Comparison: &s.Comparisons[k], bySet: map[int]enrich.Shift{}}
		cs.all = append(cs.all, c)
		if c.Test == nil {
			continue
		}
		c.folder = fmt.Sprintf("comparisons/%0*d_%s", len(fmt.Sprint(len(s.Comparisons))), k+1, slug(c.Name()))
		c.findings = seq.Select(c.Test.Sets, c.Test.Findings(s.FDR))
		for _, shift := range c.Test.Sets {
			for _, set := range c.Groups[shift.Group] {
				c.bySet[set] = shift
			}
		}
		if c.Versus == "" {
			cs.effects = append(cs.effects, c)
		} else {
			cs.interactions = append(cs.interactions, c)
		}
	}
	return cs
}

// slug makes part of a file's name that any system takes.
func slug(name string) string {
	const longest = 60
	words := strings.FieldsFunc(name, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '.'
	})
	s := strings.Join(words, "_")
	return cmp.Or(strings.TrimRight(s[:min(len(s), longest)], "."), "comparison")
}

func (cs *comparisons) tested() []*comparison { return slices.Concat(cs.effects, cs.interactions) }

// set is the first of those that have a shift's genes.
func (c *comparison) set(s enrich.Shift) int { return c.Groups[s.Group][0] }

func (c *comparison) going(d crossval.Direction) []enrich.Shift {
	return seq.Filter(c.findings, func(s enrich.Shift) bool { return directionOf(s.Shift) == d })
}

func directionOf(shift float64) crossval.Direction {
	if shift < 0 {
		return crossval.Down
	}
	return crossval.Up
}

// relatives lists the sets that belong to a finding, but for its first.
func (c *comparison) relatives(finding enrich.Shift, rate float64) (sets []int) {
	for _, s := range c.Test.Sets {
		if s.Finding == finding.Finding && s.Q <= rate {
			sets = append(sets, c.Groups[s.Group]...)
		}
	}
	return sets[1:]
}

func (c *comparison) leading(s enrich.Shift, most int) (names []string) {
	for _, g := range s.Leading[:min(len(s.Leading), most)] {
		names = append(names, withSign(c.Genes[g], c.Test.Fits[g].T))
	}
	return names
}

// findingSets lists each set that is a finding in some of the comparisons, by its least p. It takes only those that pass.
func findingSets(some []*comparison, pass func(enrich.Shift) bool) (sets []int) {
	least := map[int]float64{}
	for _, c := range some {
		for _, f := range seq.Filter(c.findings, pass) {
			p, seen := least[c.set(f)]
			if !seen {
				p, sets = f.P, append(sets, c.set(f))
			}
			least[c.set(f)] = min(p, f.P)
		}
	}
	slices.SortStableFunc(sets, func(a, b int) int { return cmp.Compare(least[a], least[b]) })
	return sets
}

func eitherWay(enrich.Shift) bool { return true }

func (cs *comparisons) files() []File {
	files := []File{cs.tableFile()}
	for _, c := range cs.tested() {
		files = append(files, cs.findingsFile(c), genesFile(c.folder+"/gene_stats.tsv", c.Test.Fits, byP(c.Test.Fits), true, func(g int) string { return c.Genes[g] }))
	}
	return files
}

func (cs *comparisons) tableFile() File {
	s, header := cs.study, []string{"class", "level", "versus", "pathway", "shift", "shift_p", "q", "direction", "effect", "size", "finding"}
	return tableFile("comparisons.tsv", header, func(t *text.Table) {
		for _, c := range cs.tested() {
			for _, shift := range c.Test.Sets {
				finding := ""
				if shift.Q <= s.FDR {
					finding = s.Sets[c.set(c.Test.Sets[shift.Finding])].Name
				}
				for _, name := range s.setNames(c.Groups[shift.Group]) {
					t.Row(c.Class, c.Level, c.Versus, name, shift.Shift, shift.P, shift.Q, directionOf(shift.Shift), shift.Effect, shift.Size, finding)
				}
			}
		}
	})
}

func (cs *comparisons) findingsFile(c *comparison) File {
	s := cs.study
	return tableFile(c.folder+"/findings.tsv", findingsHeader, func(t *text.Table) {
		for _, f := range c.findings {
			t.Row(s.Sets[c.set(f)].Name, directionOf(f.Shift), f.Q, f.Shift, f.Size, list(c.leading(f, 2*leadingGenes)), list(s.setNames(c.relatives(f, s.FDR))))
		}
	})
}

// comparisonSummary is an element of "comparisons" in summary.json.
type comparisonSummary struct {
	Name     string   `json:"name"`
	Class    string   `json:"class"`
	Level    string   `json:"level"`
	Versus   string   `json:"versus"`
	Samples  int      `json:"samples"`
	Findings []string `json:"findings"`
	Folder   string   `json:"folder,omitempty"`
	LeftOut  string   `json:"left_out,omitempty"`
}

func (cs *comparisons) summary() (all []comparisonSummary) {
	for _, c := range cs.all {
		names := cs.study.setNames(findingSets([]*comparison{c}, eitherWay))
		all = append(all, comparisonSummary{c.Name(), c.Class, c.Level, c.Versus, len(c.Samples), names, c.folder, c.LeftOut})
	}
	return all
}
