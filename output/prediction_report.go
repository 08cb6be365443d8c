package output

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/output/internal/present"
)

//go:embed prediction.html.tmpl
var predictionTemplate string

// predictionPage shows the scores. The fields from KeyFigures on are those of a validation.
type predictionPage struct {
	studyPage
	Scores        page.Figure
	Predictions   page.Table
	Missing       page.Table
	MissingWeight string
	KeyFigures    []keyFigure
	Words         present.Words
	Figures       []page.Figure
	Metrics       page.Table
	Accuracy      present.Accuracy
}

func (p prediction) reportFiles() []File {
	report := p.page()
	return append(report.figureFiles(report.Figures, []page.Figure{report.Scores}),
		File{"report.html", func(w io.Writer) error { return page.Write(w, predictionTemplate, report) }})
}

func (p prediction) page() predictionPage {
	s := p.study
	report := predictionPage{
		studyPage: studyPage{
			Version: s.Version, Comparison: "prediction", Samples: text.Count(len(s.Design.IDs), "sample"),
			Warnings: s.portableWarnings(), Cautions: s.cautions(), Facts: p.facts(), Files: s.filesTable(),
			Headline: "The model scored " + text.Count(len(s.Design.IDs), "sample") + ".",
			Finding:  []string{"The result: " + p.calls.Phrase + ".", "No sample has a known outcome, so this page cannot say how right the model is. Give the outcomes as --labels to validate it."},
		},
		Scores: p.scoresFigure(), Predictions: p.samplesTable(), Missing: p.missingTable(), MissingWeight: text.Percent(p.missingWeight()),
	}
	if v := p.validation; v != nil {
		report.Words, report.Accuracy, report.Metrics = v.study.words(), v.Accuracy, v.metricsTable()
		report.Comparison, report.Samples, report.Doubtful = "validation", report.Words.Samples, !v.holds()
		report.Headline, report.Finding, report.KeyFigures = v.verdict(), v.sentences(), v.keyFigures()
		report.Figures = append(v.comparison(), v.Figures...)
	}
	return report
}

// kinds are the samples' outcomes if any is known, and otherwise their calls.
func (p prediction) kinds() (kinds present.Strata, meaning string) {
	samples, v := len(p.calls.Values), p.validation
	switch {
	case v == nil && p.calls.Called.Names == nil:
		return present.Strata{Names: []string{""}, Of: make([]int, samples)}, ""
	case v == nil:
		return p.calls.Called, " Its colour is the class that it is called."
	}
	known := v.study.presenter().Strata()
	kinds = present.Strata{Names: known.Names, Of: slices.Repeat([]int{len(known.Names)}, samples)}
	for i, labelled := range p.Labelled {
		if labelled {
			kinds.Of[i] = known.Of[v.place[i]]
		}
	}
	if v.samples < samples {
		kinds.Names = append(slices.Clip(kinds.Names), "No label")
	}
	return kinds, " Its colour is its true outcome."
}

func (p prediction) scoresFigure() page.Figure {
	kinds, meaning := p.kinds()
	f := figure.Scatter{
		Heading: figure.Heading{Title: "The samples' scores"}, Kinds: kinds.Names,
		X: figure.Axis{Label: "Samples, from the lowest to the highest", Scale: figure.Count}, Y: figure.Axis{Label: p.calls.Label},
	}
	values, doubtful := p.calls.Values, p.study.doubtful()
	if !slices.Contains(doubtful, "") { // a caution on all singles out none
		clear(doubtful)
	}
	order := seq.Indices(len(values))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	for rank, i := range order {
		f.Spots = append(f.Spots, figure.Spot{X: float64(rank + 1), Y: values[i], Kind: kinds.Of[i], Label: doubtful[i], Ringed: doubtful[i] != ""})
	}
	if slices.ContainsFunc(f.Spots, func(s figure.Spot) bool { return s.Ringed }) {
		meaning += " One with a caution is ringed."
	}
	return page.Drawn("scores", f, "Each dot is a sample."+meaning)
}

func (p prediction) samplesTable() page.Table {
	t := page.Table{Name: "predictions", Interactive: true, Columns: []page.Column{page.Words("sample")}}
	columns := p.columns(seq.Filter(p.study.presenter().Columns().Details, func(c present.Column) bool { return c.Name == "score" }))
	for _, c := range columns {
		t.Columns = append(t.Columns, page.Words(c.Name))
	}
	for _, one := range page.FirstRows(&t, present.Applied(p.Model, p.Scores), "predictions.tsv") {
		row := []page.Cell{page.Plain(p.study.Design.IDs[one.Sample])}
		for k, c := range columns {
			cell := page.Plain(fmt.Sprint(c.Cell(one)))
			if v, isNumber := c.Cell(one).(float64); isNumber {
				cell, t.Columns[1+k].Numeric = page.Measured(v, func(v float64) string { return fmt.Sprintf("%.4g", v) }), true
			}
			row = append(row, cell)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (p prediction) missingTable() page.Table {
	t := page.Table{Name: "genes", Interactive: true, Columns: []page.Column{page.Words("Gene"), page.Numbers("Share of the weight")}}
	for _, g := range page.FirstRows(&t, p.Missing, "missing_genes.tsv") {
		t.Rows = append(t.Rows, []page.Cell{page.Plain(g.ID), page.Measured(g.Share, func(v float64) string { return fmt.Sprintf("%.1f%%", 100*v) })})
	}
	return t
}
