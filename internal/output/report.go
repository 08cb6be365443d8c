package output

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

var (
	//go:embed assets/report.html.tmpl
	reportTemplate string
	//go:embed assets/report.css
	reportStyle string
	//go:embed assets/report.js
	reportScript string
)

// reportPage is all that the template shows. It holds nothing of the machine or the
// moment, so that merged shards give the bytes of a whole run.
type reportPage struct {
	Policy string
	Style  template.CSS
	Script template.JS

	Version, Comparison, Procedure string
	PositiveClass                  string
	Simulated, BeatsChance         bool
	Headline                       string
	Finding, Doubts, Warnings      []string
	KeyFigures                     []keyFigure

	Figures    reportFigures
	Metrics    pageTable
	PooledAUC  bool
	Confusion  pageTable
	Threshold  string
	Pathways   pageTable
	Genes      pageTable
	Folds      pageTable
	Groups     *pageTable
	Facts      []fact
	Files      pageTable
	Dropped    pageTable
	Methods    string
	TuningNote string
}

type keyFigure struct{ Label, Value, Detail string }

// reportFiles are the page, its figures and the file for MultiQC.
func (r *Run) reportFiles() []File {
	figures := r.figures()
	files := []File{
		{"report.html", func(w io.Writer) error { return r.page(figures).write(w) }},
		JSONFile("pathway_mqc.json", r.multiQC()),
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

func (p reportPage) write(w io.Writer) error {
	t, err := template.New("report").Parse(unixLines(reportTemplate))
	if err != nil {
		return err
	}
	style, script := unixLines(reportStyle), unixLines(reportScript)
	p.Style, p.Script = template.CSS(style), template.JS(script)
	p.Policy = fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; base-uri 'none'; form-action 'none'", allowByHash(style), allowByHash(script))
	var page bytes.Buffer
	if err := t.Execute(&page, p); err != nil {
		return err
	}
	_, err = w.Write(bytes.Map(visible, page.Bytes()))
	return err
}

// unixLines undoes a checkout with Windows line ends, which would spoil the hashes.
func unixLines(s string) string { return strings.ReplaceAll(s, "\r\n", "\n") }

func allowByHash(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// visible replaces what html/template lets through, but could hide or reorder text.
func visible(r rune) rune {
	if r == '\n' || unicode.IsGraphic(r) {
		return r
	}
	return unicode.ReplacementChar
}
