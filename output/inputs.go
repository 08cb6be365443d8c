package output

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/reading"
	"github.com/ladmpsap/pathway/qc"
)

// fact is one labelled line about the inputs.
type fact struct {
	Label, Text string
}

// facts says what was read and matched.
func (s description) facts() []fact {
	r, labels := s.Reading, s.words().Samples
	if r.Labels.Classes != nil { // which tell what was pooled, or taken for the event
		labels = reading.Outcome(r.Labels, s.Outcome.PositiveClass, s.Outcome.NegativeClass)
	}
	samples := text.Int(len(s.Design.IDs)) + ": " + labels
	if left := r.Samples.Read - r.Samples.Kept; left > 0 {
		samples += fmt.Sprintf("; %s more left out", text.Int(left))
	}
	values := reading.Transform(r.Values)
	if r.Values.Missing > 0 {
		values += fmt.Sprintf("; %s missing, imputed from the training samples", text.Int(r.Values.Missing))
	}
	genes, others := text.Int(r.Genes.Read)+" read; ", ""
	for _, o := range r.Genes.Dropped {
		if o.Reason == ingest.TooFewReads {
			genes, others = genes+fmt.Sprintf("%s left out with %s; ", text.Int(len(o.IDs)), o.Reason), " others"
		}
	}
	genes += fmt.Sprintf("%s%s match a gene set; %s are in the sets used", text.Int(r.Genes.Kept), others, text.Int(len(s.Groups.Genes())))
	if constant := len(s.constantGenes()); constant > 0 {
		genes += fmt.Sprintf("; %s left out as constant", text.Int(constant))
	}
	facts := []fact{
		{"Samples", strings.Join(append([]string{samples}, reading.Loose(r.Samples.Loose)...), "; ")},
		{"Genes", strings.Join(append([]string{genes}, reading.Matching(r.Genes)...), "; ")},
		{"Gene sets", s.setsFact()},
		{"Values", values},
	}
	if only := r.Genes.Only; only != nil {
		facts = append(facts, fact{"Only genes", fmt.Sprintf("%s read, which leave %s of the sets' %s for the tests of sets and for the models",
			text.Count(only.Read, "id"), text.Int(only.Kept), text.Count(only.InSets, "gene"))})
	}
	if len(s.Covariates) > 0 {
		var names []string
		for _, c := range s.Covariates {
			kind := "numeric"
			if c.Levels != nil {
				kind = text.Count(len(c.Levels), "level")
			}
			names = append(names, fmt.Sprintf("%s (%s)", c.Name, kind))
		}
		covariates := strings.Join(names, ", ")
		for _, c := range s.cautions() {
			if c.Kind == qc.MissingCovariates {
				covariates += "; missing, and so not adjusted for, in " + text.Count(len(c.Samples), "sample")
			}
		}
		facts = append(facts, fact{"Covariates", covariates})
	}
	return facts
}

func (s description) setsFact() string {
	c := s.Groups
	dropped := map[groups.Reason]int{}
	for _, d := range c.Dropped {
		dropped[d.Reason]++
	}
	parts := []string{fmt.Sprintf("%s read; %s used", text.Int(len(s.Sets)), text.Int(s.keptSets()))}
	add := func(n int, what string) {
		if n > 0 {
			parts = append(parts, text.Int(n)+" "+what)
		}
	}
	add(s.keptSets()-c.Len(), "of those merged into one with the same measured genes")
	add(dropped[groups.Empty], "dropped with no measured gene")
	add(dropped[groups.TooSmall], fmt.Sprintf("with fewer than %d", s.Options.Limits.Min))
	add(dropped[groups.TooLarge], fmt.Sprintf("with more than %d", s.Options.Limits.Max))
	for _, f := range s.Reading.Files {
		if from := "from MSigDB " + f.Version; f.Role == "gene_sets" && f.Version != "" && !slices.Contains(parts, from) {
			parts = append(parts, from)
		}
	}
	return strings.Join(parts, "; ")
}

func writeFacts(w io.Writer, facts []fact) {
	const indent = "            "
	for _, f := range facts {
		fmt.Fprintf(w, "%-*s%s", len(indent), f.Label, text.Wrap(f.Text, indent)[len(indent):])
	}
}
