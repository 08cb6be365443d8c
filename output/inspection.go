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
	"github.com/ladmpsap/pathway/study"
)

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

func (s description) fates() []setFate {
	fates := make([]setFate, len(s.Sets))
	for k, set := range s.Sets {
		fates[k] = setFate{Name: set.Name, Listed: set.Listed}
	}
	if s.Varies == nil {
		return fates
	}
	c := s.Groups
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

// WriteInspectionJSON writes all that [study.Inspect] returned.
func WriteInspectionJSON(w io.Writer, d *study.Description, fault error) error {
	s := description{d}
	all := struct {
		ingest.Report
		PositiveClass string       `json:"positive_class,omitempty"`
		NegativeClass string       `json:"negative_class,omitempty"`
		ConstantGenes []string     `json:"constant_genes,omitempty"`
		GeneSets      []setFate    `json:"gene_sets"`
		Cautions      []qc.Caution `json:"cautions"`
		Error         string       `json:"error,omitempty"`
	}{s.Reading, s.Outcome.PositiveClass, s.Outcome.NegativeClass, s.constantGenes(), s.fates(), s.cautions(), ""}
	if fault != nil {
		all.Error = fault.Error()
	}
	return text.JSON(all)(w)
}

// WriteInspection writes how the inputs were read, with a few examples of each thing.
func WriteInspection(w io.Writer, d *study.Description) error {
	s := description{d}
	r := &s.Reading
	genes := reading.Genes(r.Genes)
	if constant := s.constantGenes(); constant != nil {
		genes = append(genes, reading.Omissions([]ingest.Omission{{Reason: "constant", IDs: constant}})...)
	}
	out := bufio.NewWriter(w)
	writeFacts(out, slices.Concat(
		section("Files", reading.Files(r.Files)),
		section("Samples", reading.Samples(r.Samples)),
		section(reading.Heading(r.Labels), reading.Classes(r.Labels)),
		section("Genes", genes),
		section("Values", reading.Values(r.Values)),
		section("Gene sets", s.setLines()),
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

func (s description) setLines() []string {
	genes := s.Reading.Genes
	if len(s.Sets) == 0 {
		return nil
	}
	var listed, sizes []int
	var dropped []ingest.Omission
	for _, f := range s.fates() {
		listed = append(listed, f.Listed)
		switch {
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
	if s.Varies != nil {
		lines = append(lines, s.setsFact())
	}
	if sizes != nil {
		lines = append(lines, fmt.Sprintf("the sets used hold %s; %s", text.Count(len(s.Groups.Genes()), "measured gene"), sizeRange(sizes)))
	}
	return append(lines, reading.Omissions(dropped)...)
}

func sizeRange(sizes []int) string {
	slices.Sort(sizes)
	return fmt.Sprintf("sizes %s to %s, median %s", text.Int(sizes[0]), text.Int(sizes[len(sizes)-1]), text.Int(sizes[len(sizes)/2]))
}
