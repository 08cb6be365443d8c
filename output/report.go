package output

import (
	_ "embed"
	"fmt"
	"io"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
)

//go:embed templates/run.html.tmpl
var runTemplate string

// reportPage is all that the template shows. It holds nothing of the machine or the
// moment, so that merged shards give the bytes of a whole run.
type reportPage struct {
	Version, Comparison, Procedure string
	PositiveClass                  string
	Simulated, BeatsChance         bool
	Headline                       string
	Finding, Doubts, Warnings      []string
	KeyFigures                     []keyFigure

	Figures    reportFigures
	Metrics    page.Table
	PooledAUC  bool
	Confusion  page.Table
	Threshold  string
	Pathways   page.Table
	Genes      page.Table
	Folds      page.Table
	Groups     *page.Table
	Facts      []fact
	Files      page.Table
	Dropped    page.Table
	Methods    string
	TuningNote string
}

type keyFigure struct{ Label, Value, Detail string }

// reportFiles are the page, its figures and the file for MultiQC.
func (r *Run) reportFiles() []File {
	figures := r.figures()
	files := []File{
		{"report.html", func(w io.Writer) error { return page.Write(w, runTemplate, r.page(figures)) }},
		jsonFile("pathway_mqc.json", r.multiQC()),
	}
	for _, f := range slices.Concat(figures.Accuracy, figures.Nulls, figures.Calibration, figures.Selection, figures.Tuning) {
		files = append(files, File{"figures/" + f.Name + ".svg", func(w io.Writer) error {
			_, err := io.WriteString(w, string(f.SVG))
			return err
		}})
	}
	return files
}

func (r *Run) page(figures reportFigures) reportPage {
	s, finding := r.study, r.finding()
	return reportPage{
		Version: s.Version, Comparison: s.PositiveClass + " against " + s.NegativeClass, Procedure: s.procedure(),
		PositiveClass: s.PositiveClass, Simulated: s.Simulated, BeatsChance: r.beatsChance(),
		Headline: finding[0], Finding: finding[1:], Doubts: r.doubts(), Warnings: s.portableWarnings(), KeyFigures: r.keyFigures(),
		Figures: figures, Metrics: r.metricsTable(), PooledAUC: r.result.PooledAUC,
		Confusion: r.confusionTable(), Threshold: r.threshold(),
		Pathways: r.pathwaysTable(), Genes: r.genesTable(), Folds: r.foldsTable(), Groups: r.groupsTable(),
		Facts: s.facts(), Files: s.filesTable(), Dropped: s.droppedTable(),
		Methods: r.methodsParagraph(), TuningNote: r.tuningNote(),
	}
}

func (r *Run) keyFigures() []keyFigure {
	s, m, final := r.study, r.result.Method(crossval.Pathways), r.result.Final.Model.Penalised
	positives := s.positives()
	return []keyFigure{
		{"Held-out AUC", decimal(m.AUC.Value), "95% interval " + interval(m.AUC)},
		{"Balanced error", text.Percent(m.BalancedError.Value), "guessing gives 50%"},
		{"Pathways selected", text.Int(len(final.Pathways)), fmt.Sprintf("of %s, with %s", text.Int(s.collection().Len()), text.Count(len(final.Genes), "gene"))},
		{"Samples", text.Int(len(s.Positive)), fmt.Sprintf("%s %s, %s %s", text.Int(positives), s.PositiveClass, text.Int(len(s.Positive)-positives), s.NegativeClass)},
	}
}
