package output

import (
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
)

// signatureSection is the report's part on the model of few genes.
type signatureSection struct {
	Sentences []string
	Doubtful  bool
	Sizes     page.Figure
	Genes     page.Table
}

func (r *Run) hasSignature() bool { return r.result.Final.Model.Signature != nil }

// findingsOfGene names those that hold it, strongest first.
func (r *Run) findingsOfGene(gene int) (names []string) {
	for _, f := range r.evidence.findings {
		if slices.Contains(r.study.Groups.Group(f.Group), gene) {
			names = append(names, r.study.groupName(f.Group))
		}
	}
	return names
}

func (r *Run) signatureFiles() []File {
	if !r.hasSignature() {
		return nil
	}
	header := append([]string{"gene", "weight", "frequency", "findings", "mean", "sd"}, r.study.withClasses("weight")[1:]...)
	return []File{
		{"signature.json", r.whole.Model(crossval.Signature).Save},
		tableFile("signature.tsv", header, func(t *text.Table) {
			for _, g := range r.result.SignatureGenes() {
				row := []any{r.study.Genes[g.Index], g.Weight, g.Frequency, list(r.findingsOfGene(g.Index)), g.Mean, g.SD}
				t.Row(append(row, geneClassCells(r.result.Final.Model.Signature.Linear, g.Index)...)...)
			}
		}),
	}
}

// signatureSummary is its part of summary.json.
func (r *Run) signatureSummary() any {
	if !r.hasSignature() {
		return nil
	}
	genes := []string{}
	for _, g := range r.result.SignatureGenes() {
		genes = append(genes, r.study.Genes[g.Index])
	}
	return field("signature", object{
		valueFields(r.result.Assessment(crossval.Signature).Figures, leadingMetrics(r.presenter)),
		field("beats_chance", r.result.BeatsChance(crossval.Signature)), field("genes", genes), field("sizes", r.result.SignatureSizes),
	})
}

func (r *Run) findingOnSignature() []string {
	if !r.hasSignature() {
		return nil
	}
	style, e := r.headline(), r.estimate(crossval.Signature)
	inputs := text.Count(len(r.result.Final.Model.Signature.Genes), "gene")
	if len(r.study.Covariates) > 0 {
		inputs += " and the covariates"
	}
	sentence := fmt.Sprintf("The signature of %s, in signature.json, has a held-out %s of %s", inputs, style.Title, style.WithInterval(e))
	if !r.result.BeatsChance(crossval.Signature) {
		sentence += ", which is not clearly better than chance"
	}
	return append([]string{sentence + "."}, r.study.normalisationNeeds()...)
}

// normalisationNeeds says what must be measured beside a model's own genes.
func (s description) normalisationNeeds() []string {
	switch s.Reading.Values.Transform {
	case ingest.TransformTMM:
		return []string{fmt.Sprintf(`To normalise a new sample, it also needs the counts of the %s that the file lists under "reference".`, text.Count(len(s.Reference.Genes), "gene"))}
	case ingest.TransformLogCPM:
		return []string{"To normalise a new sample, it also needs the counts of all other genes, which give the library's size."}
	}
	return nil
}

func (r *Run) signatureSection() *signatureSection {
	if !r.hasSignature() {
		return nil
	}
	t := page.Table{Name: "signature", Columns: []page.Column{page.Words("Gene"), page.Numbers("Weight"), page.Numbers("Folds"), page.Words("Findings that hold it")}}
	for _, g := range page.FirstRows(&t, r.result.SignatureGenes(), "signature.tsv") {
		t.Rows = append(t.Rows, []page.Cell{page.Plain(r.study.Genes[g.Index]), page.Measured(g.Weight, signedWeight),
			page.Measured(g.Frequency, text.Percent), page.Plain(text.List(r.findingsOfGene(g.Index), namesInCell))})
	}
	return &signatureSection{r.findingOnSignature(), !r.result.BeatsChance(crossval.Signature), r.sizesFigure(), t}
}

func (r *Run) sizesFigure() page.Figure {
	var sizes []figure.Point
	for _, s := range r.result.SignatureSizes {
		sizes = append(sizes, figure.Point{X: float64(s.MaxGenes), Y: s.Value, Low: s.Lower, High: s.Upper})
	}
	level := func(name string, y float64) figure.Series {
		return figure.Series{Name: name, Points: []figure.Point{{X: 0, Y: y}, {X: 1.05 * sizes[len(sizes)-1].X, Y: y}}}
	}
	return page.Drawn("signature", figure.Chart{
		Heading: figure.Heading{Title: "Accuracy against the number of genes"},
		X:       figure.Axis{Label: "Genes, at most", Scale: figure.Count}, Y: figure.Axis{Label: "Held-out " + r.headline().Title},
		Series: []figure.Series{
			{Name: "Signature", Points: sizes, Bars: true},
			level("Blend", r.estimate(crossval.Blend).Value), level("Chance", r.result.Headline.Chance()),
		},
	}, "Each fold chose its own genes, without the samples that judge them; the bars are 95% intervals. "+
		"Where the curve levels off, more genes add little. Its highest point is partly luck.")
}

func (r *Run) methodsOnSignature() []string {
	if !r.hasSignature() {
		return nil
	}
	return []string{fmt.Sprintf("For the signature of %s, the lasso path was followed until it had half as many, and the genes most correlated with its residuals were added. "+
		"They were refitted with a ridge penalty that the inner folds tuned, and chosen anew in every inner and outer fold.", text.Count(r.study.Procedure.MaxGenes, "gene"))}
}
