package output

import (
	_ "embed"
	"io"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/output/internal/present"
	"github.com/ladmpsap/pathway/qc"
)

// templates define the pages "run" and "enrichment".
//
//go:embed report.html.tmpl
var templates string

// studyPage is what both pages show. It holds nothing of the machine or the moment, so
// that merged shards give the bytes of a whole run.
type studyPage struct {
	Version, Comparison, Samples string
	Simulated, Doubtful          bool
	Headline                     string
	Finding, Warnings            []string
	Cautions                     []qc.Caution
	SampleFigures                []page.Figure
	Evidence                     *evidenceSection
	Comparisons                  *comparisonsSection
	Facts                        []fact
	Files, Dropped               page.Table
	Methods                      string
}

type keyFigure struct{ Label, Value, Detail string }

// page has the headline, the lines of the tests and any on the prediction, for its first screen.
func (e *evidence) page(prediction, methods []string) studyPage {
	s := e.study
	p := studyPage{
		Version: s.Version, Comparison: s.words().Subject, Samples: s.words().Samples, Simulated: s.Simulated, Doubtful: len(e.findings) == 0 || s.artefacts() != "",
		Headline: e.headline(), Finding: append(e.lines(), prediction...), Warnings: s.portableWarnings(), Cautions: s.cautions(), SampleFigures: s.sampleFigures(),
		Evidence: e.section(), Facts: s.facts(), Files: s.filesTable(), Dropped: s.droppedTable(), Methods: strings.Join(methods, " "),
	}
	if cs := e.comparisons; cs != nil {
		p.Comparison, p.Comparisons, p.Doubtful = cs.subject(), cs.section(), findingSets(cs.tested(), eitherWay) == nil || s.artefacts() != ""
	}
	return p
}

// runPage adds the model.
type runPage struct {
	studyPage
	Procedure        string
	Words            present.Words
	BeatsChance      bool
	Verdicts, Doubts []string
	KeyFigures       []keyFigure

	Figures    reportFigures
	Metrics    page.Table
	PooledAUC  bool
	Accuracy   present.Accuracy
	Signature  *signatureSection
	Pathways   page.Table
	Genes      page.Table
	Folds      page.Table
	Groups     *page.Table
	TuningNote string
}

// reportFiles are the page, its figures and the file for MultiQC.
func (r *Run) reportFiles() []File {
	report := r.page()
	files := []File{
		{"report.html", func(w io.Writer) error { return page.Write(w, templates+`{{template "run" .}}`, report) }},
		jsonFile("pathway_mqc.json", r.multiQC()),
	}
	f := report.Figures
	if report.Signature != nil {
		f.Selection = append(f.Selection, report.Signature.Sizes)
	}
	return append(files, report.figureFiles(f.Accuracy, f.Detail, f.Nulls, f.Selection, f.Tuning)...)
}

func figurePaths(names ...string) (paths []string) {
	for _, name := range names {
		paths = append(paths, "figures/"+name+".svg")
	}
	return paths
}

// figureFiles has one for each figure of the page, and for some more.
func (p studyPage) figureFiles(more ...[]page.Figure) []File {
	more = append(more, p.SampleFigures)
	if p.Evidence != nil {
		more = append(more, []page.Figure{p.Evidence.Chart}, p.Evidence.Figures, p.Evidence.Distributions)
	}
	if p.Comparisons != nil {
		more = append(more, p.Comparisons.Effects, p.Comparisons.Interactions)
	}
	return svgFiles(slices.Concat(more...))
}

func svgFiles(figures []page.Figure) (files []File) {
	for _, f := range figures {
		files = append(files, File{figurePaths(f.Name)[0], func(w io.Writer) error {
			_, err := io.WriteString(w, string(f.SVG))
			return err
		}})
	}
	return files
}

func (r *Run) page() runPage {
	s, style := r.study, r.headline()
	var key []keyFigure
	for _, m := range []crossval.Method{crossval.Pathways, crossval.Blend, crossval.Signature} {
		if a := r.result.Assessment(m); a != nil {
			key = append(key, keyFigure{r.method(m).name + ": held-out " + style.Title, style.Full(a.Headline().Value), "95% interval " + style.Interval(a.Headline())})
		}
	}
	return runPage{
		studyPage: r.evidence.page([]string{r.onPrediction()}, r.methods()), Verdicts: r.verdicts(), KeyFigures: key,
		Procedure: s.procedure(), Words: r.words, BeatsChance: r.beatsChance(), Doubts: r.doubts(),
		Figures: r.figures(), Metrics: r.metricsTable(), PooledAUC: r.result.PooledAUC,
		Accuracy: r.accuracy, Signature: r.signatureSection(),
		Pathways: r.pathwaysTable(), Genes: r.genesTable(), Folds: r.foldsTable(), Groups: r.groupsTable(), TuningNote: r.tuningNote(),
	}
}
