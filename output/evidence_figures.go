package output

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/study"
)

// The genes' t are drawn for leastPictured sets, and for more if more are supported. Their
// values are drawn for mostHeatMaps findings.
const leastPictured, mostPictured, mostHeatMaps = 6, 12, 4

func numbered(name string, k int) string { return fmt.Sprint(name, "_", k+1) }

func evidenceFigureNames() []string {
	names := []string{"enrichment", "volcano", "activity"}
	for k := range mostPictured {
		names = append(names, numbered("genes", k))
	}
	for k := range mostDotPlots {
		names = append(names, numbered("comparisons", k), numbered("interactions", k))
	}
	for k := range mostHeatMaps {
		names = append(names, numbered("heat_map", k))
	}
	return names
}

const noiseCaution = "Not significant: noise has a top too"

// caution heads a figure that names pathways, because figures get copied out of reports.
func (s description) caution(significant bool) string {
	switch {
	case !significant:
		return noiseCaution
	case s.artefacts() != "":
		return artefactCaution
	}
	return ""
}

var leans = map[crossval.Direction]figure.Lean{crossval.Up: figure.Up, crossval.Down: figure.Down}

func (e *evidence) chart() page.Figure {
	shown := e.shown(shownPathways)
	f := figure.Dots{Label: "Shift: the genes' mean z, less that of all genes", HollowName: fmt.Sprintf("q > %g", e.fdr)}
	f.Title, f.Caution = fmt.Sprintf("The top findings (%d of %s)", len(shown), text.Int(len(e.findings))), e.study.caution(len(e.findings) > 0)
	if len(e.findings) == 0 {
		f.Title = "The sets that came nearest"
	}
	for _, d := range directions {
		if e.test.Signed {
			f.Leans[leans[d]] = capitalised(e.way(d))
		}
	}
	for _, finding := range shown {
		dot := figure.Dot{Name: e.study.groupName(finding.Group), Note: "q = " + formatP(finding.Q), Value: finding.Shift,
			Size: len(finding.Leading), Lean: leans[finding.Direction], Hollow: finding.Q > e.fdr}
		if !e.test.Design.Shifted {
			f.Label, dot.Value = "Enrichment score", e.test.Sets[finding.Group].Score
		}
		f.Rows = append(f.Rows, dot)
	}
	return page.Drawn("enrichment", f, "A larger dot has more genes. q is the false discovery rate.")
}

func (e *evidence) volcano() []page.Figure {
	const namedEachWay, leastP = 7, 1e-300
	if e.test.Fits == nil {
		return nil
	}
	f := figure.Scatter{
		Heading: figure.Heading{Title: "Every gene"}, X: figure.Axis{Label: e.study.effectLabel()}, Y: figure.Axis{Label: "-log10 p"},
		Kinds: []string{figure.Neither: "Not significant", figure.Up: capitalised(e.way(crossval.Mixed)), figure.Down: ""}, ByLean: true,
	}
	if e.test.Signed {
		f.Kinds[figure.Up], f.Kinds[figure.Down] = capitalised(e.way(crossval.Up)), capitalised(e.way(crossval.Down))
	} else {
		f.X.Label = "Mean expression"
	}
	var named [3]int
	for _, g := range e.testedGenes() {
		fit := e.test.Fits[g]
		spot := figure.Spot{X: fit.Effect, Y: -math.Log10(max(fit.P, leastP))}
		if !e.test.Signed {
			spot.X = fit.Mean
		}
		if fit.Q <= e.fdr {
			spot.Kind = int(figure.Up)
			if fit.T < 0 {
				spot.Kind = int(figure.Down)
			}
			named[spot.Kind]++
			if named[spot.Kind] <= namedEachWay {
				spot.Label = e.geneName(g)
			}
		}
		f.Spots = append(f.Spots, spot)
	}
	return []page.Figure{page.Drawn("volcano", f, fmt.Sprintf("Each dot is a gene, coloured if it is significant at %s. gene_stats.tsv has them all.", rate(e.fdr)))}
}

// effectLabel says what a gene's effect is measured in.
func (s description) effectLabel() string {
	what := "log2 fold change"
	if s.Reading.Values.Transform == ingest.TransformNone {
		what = "Difference"
	}
	if s.Outcome.Positive == nil {
		return "Slope of expression, towards " + s.words().High
	}
	return what + ", " + s.words().Subject
}

// heatMap lays out rows of standard scores by the samples' outcome.
func (e *evidence) heatMap(title string, names []string, rows [][]float64) figure.HeatMap {
	strata := e.study.presenter().Strata()
	f := figure.HeatMap{Heading: figure.Heading{Title: title, Caution: e.study.caution(len(e.findings) > 0)}, Low: "Lower", High: "Higher"}
	members := strata.Members()
	for b, name := range strata.Names {
		f.Blocks = append(f.Blocks, fmt.Sprintf("%s (%s)", name, text.Int(len(members[b]))))
	}
	for k, values := range rows {
		row := figure.HeatRow{Name: names[k]}
		for _, samples := range members {
			row.Values = append(row.Values, seq.Select(values, samples))
		}
		f.Rows = append(f.Rows, row)
	}
	return f
}

func (e *evidence) column() string {
	if len(e.study.Design.IDs) > figure.HeatColumns {
		return "the mean of some samples"
	}
	return "a sample"
}

func (e *evidence) geneHeatMaps() (figures []page.Figure) {
	const mostGenes = 16
	for _, finding := range e.top(mostHeatMaps) {
		var names []string
		var rows [][]float64
		for _, g := range finding.Leading[:min(len(finding.Leading), mostGenes)] {
			names, rows = append(names, e.study.Genes[g]), append(rows, e.study.Profiles[g])
		}
		if slices.ContainsFunc(rows, func(row []float64) bool { return row == nil }) {
			continue
		}
		f := e.heatMap(e.study.groupName(finding.Group), names, rows)
		f.ShortNames = true
		figures = append(figures, page.Drawn(numbered("heat_map", len(figures)), f,
			fmt.Sprintf("%s, q = %s. The %d leading genes of %s; a column is %s.", capitalised(e.way(finding.Direction)), formatP(finding.Q), len(rows), text.Int(len(finding.Leading)), e.column())))
	}
	return figures
}

func (e *evidence) activityHeatMap() []page.Figure {
	if e.study.Activity == nil {
		return nil
	}
	shown := seq.Filter(e.shown(shownPathways), func(f study.Finding) bool { return e.study.Activity[f.Group] != nil })
	var rows [][]float64
	for _, f := range shown {
		activity := e.study.Activity[f.Group]
		rows = append(rows, vec.Scaled(1/stat.StdDev(activity, nil), activity))
	}
	return []page.Figure{page.Drawn("activity", e.heatMap("Pathway activity in each sample", e.names(shown), rows),
		fmt.Sprintf("Activity is the mean of a set's standardised genes, and does not use the outcome. A column is %s. activity.tsv has the numbers.", e.column()))}
}

// distributions draw the genes of the findings, and of the next best sets.
func (e *evidence) distributions() (figures []page.Figure) {
	var background []float64
	for _, g := range e.study.Groups.Genes() {
		background = append(background, e.test.T(g))
	}
	var pictured []int
	for _, f := range e.findings {
		pictured = append(pictured, f.Group)
	}
	pictured = append(pictured, seq.Filter(e.test.ByEvidence(), func(j int) bool { return !slices.Contains(pictured, j) })...)
	for k, j := range pictured[:min(len(pictured), max(leastPictured, len(e.supported)), mostPictured)] {
		caption := fmt.Sprintf("%s, q = %s.", text.Count(len(e.genes(j)), "gene"), formatP(e.test.Sets[j].OverallQ))
		if k == 0 {
			caption += " Each bar is a gene. A set like any other would follow the line."
		}
		figures = append(figures, page.Drawn(numbered("genes", k), e.waterfall(j, background), caption))
	}
	return figures
}

func (e *evidence) waterfall(group int, background []float64) figure.Waterfall {
	f := figure.Waterfall{Heading: figure.Heading{Title: e.study.groupName(group)}, Label: "Root of moderated F", Background: background, BackgroundName: "All genes"}
	if e.test.Signed {
		f.Label, f.UpName, f.DownName = "Moderated t", e.study.words().Up, "Down"
	}
	f.Caution = e.study.caution(e.test.Sets[group].OverallQ <= e.fdr)
	var up, down []string
	for k, g := range e.test.Leading(e.genes(group), 0) {
		t := e.test.T(g)
		f.Values = append(f.Values, t)
		switch {
		case k >= leadingGenes:
		case t > 0:
			up = append(up, e.study.Genes[g])
		default:
			down = slices.Insert(down, 0, e.study.Genes[g])
		}
	}
	f.Highest, f.Lowest = strings.Join(up, ", "), strings.Join(down, ", ")
	return f
}
