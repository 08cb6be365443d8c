package output

import (
	"fmt"
	"io"
	"slices"
	"strings"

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
	return append([]string{"summary.json", "enrichment.tsv", "report.html", "dropped.tsv"}, figurePaths(slices.Concat(evidenceFigureNames(), sampleFigureNames)...)...)
}

// Files lists the results.
func (e *Enrichment) Files() []File {
	summary, report := object{e.evidence.summary(), field("finding", e.finding())}, e.page()
	return append([]File{
		jsonFile("summary.json", summary), e.evidence.file(), e.study.droppedFile(),
		{"report.html", func(w io.Writer) error { return page.Write(w, templates+`{{template "enrichment" .}}`, report) }},
	}, report.figureFiles()...)
}

func (e *Enrichment) finding() []string {
	sentences := slices.Concat(e.evidence.finding(), e.evidence.assumptions(), e.study.findingOnFaults())
	if len(e.evidence.enriched) > 0 {
		sentences = append(sentences, e.study.poorCoverage()...)
	}
	return sentences
}

func (e *Enrichment) page() studyPage {
	s, evidence := e.study, e.evidence
	associated := keyFigure{"Sets associated", text.Int(evidence.associated()), "whose genes go with the outcome at all"}
	genes := keyFigure{"Genes", text.Int(len(s.Groups.Genes())), "measured, and in the sets"}
	return evidence.page(e.finding(), []keyFigure{associated, genes}, slices.Concat(s.methodsOnData(), evidence.methods()))
}

// WriteSummary writes what was read and found, for a terminal.
func (e *Enrichment) WriteSummary(w io.Writer) {
	writeFacts(w, e.study.facts())
	e.evidence.writeRanking(w)
	fmt.Fprint(w, "\n", text.Wrap(strings.Join(e.finding(), " "), ""))
}
