package output

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// reportedRun cross-validates 40 simulated samples, after change has had its say.
// Sets 2 and 7 are planted, and the last has the genes of set 2. Among so few
// sets they stand out only at a lax FDR.
func reportedRun(t testing.TB, change func(*Study, *simulate.Study)) *Run {
	t.Helper()
	sim := simulate.New(simulate.Options{Samples: 40, Genes: 150, Sets: 10, Planted: 2, Effect: 1, Seed: 1})
	s := &Study{
		Version: "1.2.3", FDR: 0.3, Positive: sim.Positive, PositiveClass: "case", NegativeClass: "control",
		Procedure: crossval.Options{Folds: 3, InnerFolds: 2, Mu: []float64{0.2, 0.1, 0.03}, Ridge: 0.1, Tol: 1e-4},
		Reading:   ingest.Report{Files: []ingest.File{{Role: "expression", Path: "data/matrix.tsv", Format: "TSV", SHA256: "c0ffee"}}},
	}
	for i := range sim.Positive {
		s.Design.IDs = append(s.Design.IDs, simulate.SampleID(i))
	}
	for g := range sim.Values {
		s.Genes, s.Varies = append(s.Genes, simulate.GeneID(g)), append(s.Varies, true)
	}
	sim.Sets = append(sim.Sets, sim.Sets[2])
	for j, genes := range sim.Sets {
		s.Sets = append(s.Sets, ingest.GeneSet{Name: simulate.SetName(j), Genes: genes})
	}
	if change != nil {
		change(s, sim)
	}
	data := classify.Data{Genes: sim.Values, Response: classify.Binary(s.Positive)}
	if s.Covariates != nil {
		data.Covariates = simulate.New(simulate.Options{Samples: len(s.Positive), Genes: len(s.Covariates), Seed: 3}).Values
	}
	task, err := classify.NewTask(data, sim.Sets, s.Model)
	mustSucceed(t, err)
	plan, err := crossval.NewPlan(task, s.Design, s.Procedure)
	mustSucceed(t, err)
	s.Model, s.Procedure = task.Options(), plan.Options()
	classes := make([]float64, len(s.Positive))
	for i, positive := range s.Positive {
		classes[i] = map[bool]float64{true: 1}[positive]
	}
	s.Enrichment, err = enrich.Test(t.Context(), enrich.Data{Genes: sim.Values, Residuals: [][]float64{classes}, Clusters: s.Design.Clusters},
		task.Groups().Selection, enrich.Options{Draws: 400})
	mustSucceed(t, err)
	var outcomes []*crossval.UnitResult
	mustSucceed(t, plan.Run(t.Context(), s.Procedure.Units(), crossval.Resources{}, func(o *crossval.UnitResult) error {
		outcomes = append(outcomes, o)
		return nil
	}))
	result, err := crossval.Summarise(s.Design, s.Procedure, outcomes)
	mustSucceed(t, err)
	run, err := NewRun(s, result)
	mustSucceed(t, err)
	return run
}

func mustSucceed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writtenReport returns the report's files by name, having checked that each figure is XML.
func writtenReport(t testing.TB, r *Run) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, f := range r.reportFiles() {
		var out bytes.Buffer
		mustSucceed(t, f.Write(&out))
		files[f.Name] = out.String()
		for decoder := xml.NewDecoder(&out); strings.HasSuffix(f.Name, ".svg"); {
			if _, err := decoder.Token(); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%s: %v", f.Name, err)
			}
		}
	}
	return files
}

// parsedPage is an element of a report, as a browser would read it.
type parsedPage struct{ *html.Node }

func parsePage(t testing.TB, source string) parsedPage {
	t.Helper()
	root, err := html.Parse(strings.NewReader(source))
	mustSucceed(t, err)
	return parsedPage{root}
}

func (p parsedPage) attribute(name string) string {
	if k := slices.IndexFunc(p.Attr, func(a html.Attribute) bool { return a.Key == name }); k >= 0 {
		return p.Attr[k].Val
	}
	return ""
}

// find returns the elements with a tag or "#id", or all of them for "*".
func (p parsedPage) find(what string) []parsedPage {
	var found []parsedPage
	for n := range p.Descendants() {
		if e := (parsedPage{n}); n.Type == html.ElementNode && (what == "*" || what == n.Data || what == "#"+e.attribute("id")) {
			found = append(found, e)
		}
	}
	return found
}

func (p parsedPage) text() string {
	var all strings.Builder
	for n := range p.Descendants() {
		if n.Type == html.TextNode {
			all.WriteString(n.Data)
		}
	}
	return all.String()
}

// cells returns the body of the table with an id.
func (p parsedPage) cells(id string) [][]string {
	var rows [][]string
	for _, tr := range p.find("#" + id)[0].find("tr")[1:] {
		var row []string
		for _, td := range tr.find("td") {
			row = append(row, td.text())
		}
		rows = append(rows, row)
	}
	return rows
}
