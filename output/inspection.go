package output

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/reading"
	"github.com/ladmpsap/pathway/qc"
)

// Inspection is how some inputs were read. Its Study has no genes unless a matrix
// was matched to gene sets.
type Inspection struct {
	Study *Study
	// Fault is what stopped the reading, or would stop a run.
	Fault error
}

// setFate is what a run does with one gene set.
type setFate struct {
	Name   string `json:"name"`
	Listed int    `json:"listed"`
	*matchedFate
}

type matchedFate struct {
	Measured int    `json:"measured"`
	Size     int    `json:"size"`   // measured and not constant
	Status   string `json:"status"` // "used", or why not
}

const used = "used"

func (in Inspection) matched() bool { return in.Study.Varies != nil }

func (in Inspection) fates() []setFate {
	s := in.Study
	fates := make([]setFate, len(s.Sets))
	for k, set := range s.Sets {
		fates[k] = setFate{Name: set.Name, Listed: set.Listed}
	}
	if !in.matched() {
		return fates
	}
	c := s.collection()
	for j, sets := range c.Sets {
		for _, k := range sets {
			fates[k].matchedFate = &matchedFate{len(s.Sets[k].Genes), len(c.Group(j)), used}
		}
	}
	for _, d := range c.Dropped {
		fates[d.Set].matchedFate = &matchedFate{len(s.Sets[d.Set].Genes), d.Size, string(d.Reason)}
	}
	return fates
}

// WriteJSON writes the whole report.
func (in Inspection) WriteJSON(w io.Writer) error {
	all := struct {
		ingest.Report
		PositiveClass string       `json:"positive_class,omitempty"`
		NegativeClass string       `json:"negative_class,omitempty"`
		ConstantGenes []string     `json:"constant_genes,omitempty"`
		GeneSets      []setFate    `json:"gene_sets"`
		Cautions      []qc.Caution `json:"cautions"`
		Error         string       `json:"error,omitempty"`
	}{in.Study.Reading, in.Study.PositiveClass, in.Study.NegativeClass, in.Study.constantGenes(), in.fates(), in.Study.cautions(), ""}
	if in.Fault != nil {
		all.Error = in.Fault.Error()
	}
	return text.JSON(all)(w)
}

// WriteText writes the report with a few examples of each thing.
func (in Inspection) WriteText(w io.Writer) error {
	r := &in.Study.Reading
	genes := reading.Genes(r.Genes)
	if constant := in.Study.constantGenes(); constant != nil {
		genes = append(genes, reading.Omissions([]ingest.Omission{{Reason: "constant", IDs: constant}})...)
	}
	out := bufio.NewWriter(w)
	writeFacts(out, slices.Concat(
		section("Files", reading.Files(r.Files)),
		section("Samples", reading.Samples(r.Samples)),
		section(reading.Heading(r.Labels), reading.Classes(r.Labels)),
		section("Genes", genes),
		section("Values", reading.Values(r.Values)),
		section("Gene sets", in.setLines()),
	))
	return out.Flush()
}

// section labels the first of some lines.
func section(label string, lines []string) []fact {
	facts := make([]fact, len(lines))
	for k, line := range lines {
		facts[k], label = fact{label, line}, ""
	}
	return facts
}

func (in Inspection) setLines() []string {
	s, genes := in.Study, in.Study.Reading.Genes
	if len(s.Sets) == 0 {
		return nil
	}
	var listed, sizes []int
	var dropped []ingest.Omission
	for _, f := range in.fates() {
		switch listed = append(listed, f.Listed); {
		case f.matchedFate == nil:
		case f.Status == used:
			sizes = append(sizes, f.Size)
		default:
			k := slices.IndexFunc(dropped, func(o ingest.Omission) bool { return o.Reason == f.Status })
			if k < 0 {
				k, dropped = len(dropped), append(dropped, ingest.Omission{Reason: f.Status})
			}
			dropped[k].IDs = append(dropped[k].IDs, f.Name)
		}
	}
	lines := []string{fmt.Sprintf("%s list %s %s; %s", text.Count(len(s.Sets), "set"), text.Int(genes.Wanted), genes.WantedType, sizeRange(listed))}
	if in.matched() {
		lines = append(lines, s.setsFact())
	}
	if sizes != nil {
		lines = append(lines, fmt.Sprintf("the sets used hold %s; %s", text.Count(len(s.collection().Genes()), "measured gene"), sizeRange(sizes)))
	}
	return append(lines, reading.Omissions(dropped)...)
}

func sizeRange(sizes []int) string {
	slices.Sort(sizes)
	return fmt.Sprintf("sizes %s to %s, median %s", text.Int(sizes[0]), text.Int(sizes[len(sizes)-1]), text.Int(sizes[len(sizes)/2]))
}
