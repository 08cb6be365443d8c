package output

import (
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// templates define the pages "run" and "enrichment".
//
//go:embed report.html.tmpl
var templates string

// studyPage is what both pages show. It holds nothing of the machine or the moment, so
// that merged shards give the bytes of a whole run.
type studyPage struct {
	Version, Comparison string
	Simulated, Doubtful bool
	Headline            string
	Finding, Warnings   []string
	KeyFigures          []keyFigure
	Evidence            *evidenceSection
	Facts               []fact
	Files, Dropped      page.Table
	Methods             string
}

type keyFigure struct{ Label, Value, Detail string }

// page puts the key figures between those of the sets and of the samples.
func (e *evidence) page(finding []string, key []keyFigure, methods []string) studyPage {
	s, positives := e.study, e.study.positives()
	samples := keyFigure{"Samples", text.Int(len(s.Positive)),
		fmt.Sprintf("%s %s, %s %s", text.Int(positives), s.PositiveClass, text.Int(len(s.Positive)-positives), s.NegativeClass)}
	return studyPage{
		Version: s.Version, Comparison: s.PositiveClass + " against " + s.NegativeClass, Simulated: s.Simulated,
		Doubtful: len(e.enriched) == 0 || e.modelled && len(e.supported) == 0,
		Headline: finding[0], Finding: finding[1:], Warnings: s.portableWarnings(),
		KeyFigures: slices.Concat([]keyFigure{e.keyFigure()}, key, []keyFigure{samples}), Evidence: e.section(),
		Facts: s.facts(), Files: s.filesTable(), Dropped: s.droppedTable(), Methods: strings.Join(methods, " "),
	}
}

// runPage adds the model.
type runPage struct {
	studyPage
	Procedure, PositiveClass string
	BeatsChance              bool
	Doubts                   []string

	Figures    reportFigures
	Metrics    page.Table
	PooledAUC  bool
	Confusion  page.Table
	Threshold  string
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
	if report.Evidence != nil {
		files = append(files, figureFiles(report.Evidence.Figures)...)
	}
	f := report.Figures
	return append(files, figureFiles(slices.Concat(f.Accuracy, f.Nulls, f.Calibration, f.Selection, f.Tuning))...)
}

func figurePaths(names ...string) (paths []string) {
	for _, name := range names {
		paths = append(paths, "figures/"+name+".svg")
	}
	return paths
}

func figureFiles(figures []page.Figure) (files []File) {
	for _, f := range figures {
		files = append(files, File{figurePaths(f.Name)[0], func(w io.Writer) error {
			_, err := io.WriteString(w, string(f.SVG))
			return err
		}})
	}
	return files
}

func (r *Run) page() runPage {
	s, m := r.study, r.result.Method(crossval.Pathways)
	key := []keyFigure{
		{"Held-out AUC", decimal(m.AUC.Value), "95% interval " + interval(m.AUC)},
		{"Balanced error", text.Percent(m.BalancedError.Value), "guessing gives 50%"},
	}
	return runPage{
		studyPage: r.evidence.page(r.finding(), key, r.methods()),
		Procedure: s.procedure(), PositiveClass: s.PositiveClass, BeatsChance: r.beatsChance(), Doubts: r.doubts(),
		Figures: r.figures(), Metrics: r.metricsTable(), PooledAUC: r.result.PooledAUC,
		Confusion: r.confusionTable(), Threshold: r.threshold(),
		Pathways: r.pathwaysTable(), Genes: r.genesTable(), Folds: r.foldsTable(), Groups: r.groupsTable(), TuningNote: r.tuningNote(),
	}
}
