package output

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/meta"
)

// Studies disagree on a set if its heterogeneity has a p-value of at most this.
const disagreeAt = 0.05

// combined is a meta-analysis.
type combined struct {
	*meta.Result
	fdr         float64
	version     string
	significant []meta.Combined
}

// PresentCombined returns the results of [meta.Combine], at a false discovery rate. The version is the program's.
func PresentCombined(r *meta.Result, fdr float64, version string) Results {
	return combined{r, fdr, version, seq.Filter(r.Sets, func(c meta.Combined) bool { return c.Q <= fdr })}
}

// CombinedFileNames lists every file that a meta-analysis may write, to check a folder beforehand.
func CombinedFileNames() []string {
	var figures []string
	for k := range mostDotPlots {
		figures = append(figures, numbered("studies", k))
	}
	for k := range mostForests {
		figures = append(figures, numbered("forest", k))
	}
	return append([]string{"summary.json", "combined.tsv", "studies.tsv", "report.html"}, figurePaths(figures...)...)
}

func (c combined) Files() []File {
	var studies []string
	for _, s := range c.Studies {
		studies = append(studies, s.Name)
	}
	summary := struct {
		Studies     []string `json:"studies"`
		GeneSets    int      `json:"gene_sets"`
		FDR         float64  `json:"fdr"`
		Findings    []string `json:"findings"`
		Disagreeing []string `json:"disagreeing"`
		Finding     []string `json:"finding"`
	}{studies, len(c.Sets), c.fdr, namesOf(c.significant), namesOf(seq.Filter(c.Sets, disagree)), append([]string{c.headline()}, c.lines()...)}
	return append([]File{jsonFile("summary.json", summary), c.setsFile(), c.studiesFile()}, c.reportFiles()...)
}

func disagree(set meta.Combined) bool { return set.HeterogeneityP <= disagreeAt }

// namesOf is never nil.
func namesOf(sets []meta.Combined) []string {
	names := []string{}
	for _, set := range sets {
		names = append(names, set.Name)
	}
	return names
}

func (c combined) setsFile() File {
	return tableFile("combined.tsv", []string{"pathway", "shift", "p", "q", "studies", "agreeing", "heterogeneity_p", "direction"}, func(t *text.Table) {
		for _, set := range c.Sets {
			t.Row(set.Name, set.Shift, set.P, set.Q, set.Studies, set.Agreeing, set.HeterogeneityP, directionOf(set.Shift))
		}
	})
}

func (c combined) studiesFile() File {
	return tableFile("studies.tsv", []string{"pathway", "study", "shift", "se", "shift_p"}, func(t *text.Table) {
		for _, set := range c.Sets {
			for a, part := range set.Parts {
				if part != nil {
					t.Row(set.Name, c.Studies[a].Name, part.Shift, part.SE, part.P)
				}
			}
		}
	})
}

func (c combined) going(d crossval.Direction) []meta.Combined {
	return seq.Filter(c.significant, func(set meta.Combined) bool { return directionOf(set.Shift) == d })
}

// positive is what "up" means in all studies.
func (c combined) positive() string {
	if first := c.Studies[0].Positive; !slices.ContainsFunc(c.Studies, func(s meta.Study) bool { return !strings.EqualFold(s.Positive, first) }) && first != "" {
		return first
	}
	return "each study's positive class"
}

func (c combined) headline() string {
	over := fmt.Sprintf("Over %d studies, ", len(c.Studies))
	if len(c.significant) == 0 {
		return fmt.Sprintf("%sno pathway is significant at %s.", over, rate(c.fdr))
	}
	return fmt.Sprintf("%s%s up and %s down with %s, at %s.", over, pathwaysAre(len(c.going(crossval.Up))), text.Int(len(c.going(crossval.Down))), c.positive(), rate(c.fdr))
}

func (c combined) lines() (lines []string) {
	for _, d := range []crossval.Direction{crossval.Up, crossval.Down} {
		if sets := c.going(d); len(sets) > 0 {
			lines = append(lines, fmt.Sprintf("%s: %s.", capitalised(string(d)), text.List(namesOf(sets), namesInSentence)))
		}
	}
	return append(lines, c.onDisagreement()...)
}

// onDisagreement also counts the sets that are not significant, since opposite shifts cancel.
func (c combined) onDisagreement() (lines []string) {
	if sets := seq.Filter(c.significant, disagree); len(sets) > 0 {
		lines = append(lines, fmt.Sprintf("The studies differ more than chance allows on %s of these: %s.", text.Int(len(sets)), text.List(namesOf(sets), namesInSentence)))
	}
	shared, differing := seq.Filter(c.Sets, func(set meta.Combined) bool { return set.Studies > 1 }), seq.Filter(c.Sets, disagree)
	if len(differing) > 0 {
		slices.SortStableFunc(differing, func(a, b meta.Combined) int { return cmp.Compare(a.HeterogeneityP, b.HeterogeneityP) })
		lines = append(lines, fmt.Sprintf("Of all %s in two or more studies, they differ on %s (heterogeneity p ≤ %g), where chance would give about %.0f; most of all on %s.",
			text.Count(len(shared), "set"), text.Int(len(differing)), disagreeAt, disagreeAt*float64(len(shared)), text.List(namesOf(differing[:min(len(differing), namesInSentence)]), namesInSentence)))
	}
	return lines
}

// shown are the first significant sets or, if there are none, those with the most evidence.
func (c combined) shown(most int) []meta.Combined {
	if len(c.significant) == 0 {
		return c.Sets[:min(len(c.Sets), most, shownPathways)]
	}
	return c.significant[:min(len(c.significant), most)]
}

func (c combined) WriteSummary(w io.Writer) {
	fmt.Fprint(w, text.Wrap(c.headline(), ""))
	rows := [][]string{{"", "q", "Agreeing", "Pathway"}}
	if len(c.significant) == 0 {
		rows[0][3] = "Nearest to it"
	}
	for _, set := range c.shown(shownPathways) {
		rows = append(rows, []string{string(directionOf(set.Shift)), formatP(set.Q), fmt.Sprintf("%d of %d", set.Agreeing, set.Studies), text.Printable(set.Name)})
	}
	aligned(w, rows)
	if rest := len(c.significant) - shownPathways; rest > 0 {
		fmt.Fprintf(w, "  and %s more in combined.tsv\n", text.Int(rest))
	}
	if lines := c.onDisagreement(); lines != nil {
		fmt.Fprint(w, text.Wrap(strings.Join(lines, " "), ""))
	}
}
