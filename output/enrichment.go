package output

import (
	"fmt"
	"io"
	"slices"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// Enrichment is the test of every gene set, with no model.
type Enrichment struct {
	study    description
	evidence *evidence
}

// EnrichmentFileNames lists every file that an enrichment may write, to check a folder beforehand.
func EnrichmentFileNames() []string {
	return append([]string{"summary.json", "findings.tsv", "enrichment.tsv", "gene_stats.tsv", "activity.tsv", "comparisons.tsv", "report.html", "dropped.tsv"}, figurePaths(slices.Concat(evidenceFigureNames(), sampleFigureNames)...)...)
}

// Files lists the results.
func (e *Enrichment) Files() []File {
	s, evidence := e.study, e.evidence
	sentences := slices.Concat([]string{evidence.headline()}, evidence.lines(), evidence.leadingNotes(), s.findingOnFaults(), e.onPrediction())
	report := evidence.page(e.onPrediction(), slices.Concat(s.methodsOnData(), evidence.methods()))
	return slices.Concat([]File{jsonFile("summary.json", object{evidence.summary(), field("finding", sentences)})}, evidence.files(), []File{
		s.droppedFile(), {"report.html", func(w io.Writer) error { return page.Write(w, templates+`{{template "enrichment" .}}`, report) }},
	}, report.figureFiles())
}

func (e *Enrichment) onPrediction() []string {
	if e.study.NoPrediction == "" {
		return nil
	}
	return []string{"The prediction was left out, as the study is too small to cross-validate: " + e.study.NoPrediction + "."}
}

// WriteSummary writes what was read and found, for a terminal.
func (e *Enrichment) WriteSummary(w io.Writer) {
	writeFacts(w, e.study.facts())
	e.evidence.writeFindings(w)
	for _, line := range e.onPrediction() {
		fmt.Fprint(w, "\n", text.Wrap(line, ""))
	}
}
