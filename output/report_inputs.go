package output

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
)

// portableWarnings name the inputs without their folders, which differ between
// machines and are no business of those who are sent the report.
func (s *Study) portableWarnings() []string {
	var warnings []string
	for _, warning := range s.Warnings {
		for _, f := range s.Reading.Files {
			if rest, ok := strings.CutPrefix(warning, text.Printable(f.Path)+":"); ok {
				warning = filepath.Base(f.Path) + ":" + rest
			}
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

// matchingFacts adds to facts what a reviewer may ask, but a terminal has no room for.
func (s *Study) matchingFacts() []fact {
	var facts []fact
	r := s.Reading
	if r.Values.Missing > 0 {
		facts = append(facts, fact{"Missing", text.Count(r.Values.Missing, "value") + ", each taken as its gene's mean in the training samples"})
	}
	if r.Genes.MapFrom != "" {
		facts = append(facts, fact{"Id map", fmt.Sprintf("from %s to %s", r.Genes.MapFrom, r.Genes.MapTo)})
	}
	if r.Genes.Collapsed > 0 {
		facts = append(facts, fact{"Collapsed", fmt.Sprintf("%s had several rows, combined by their %s", text.Count(r.Genes.Collapsed, "gene"), r.Genes.Collapse)})
	}
	loose := func(noun string, matches []ingest.LooseMatch) {
		for _, m := range matches {
			var examples []string
			for _, pair := range m.Examples {
				examples = append(examples, pair[0]+" as "+pair[1])
			}
			facts = append(facts, fact{"Loose matches", fmt.Sprintf("%s (%s), such as %s", text.Count(m.Count, noun), m.Kind, strings.Join(examples, ", "))})
		}
	}
	loose("sample", r.Samples.Loose)
	loose("gene", r.Genes.Loose)
	return facts
}

func (s *Study) filesTable() pageTable {
	t := pageTable{Name: "files", Columns: []pageColumn{words("File"), words("Role"), words("Format"), words("SHA-256")}}
	for _, f := range s.Reading.Files {
		t.Rows = append(t.Rows, []pageCell{plain(filepath.Base(f.Path)), plain(strings.ReplaceAll(f.Role, "_", " ")),
			plain(strings.TrimSuffix(f.Format+", "+f.Compression, ", ")), plain(f.SHA256)})
	}
	return t
}

// droppedTable counts by reason what dropped.tsv lists.
func (s *Study) droppedTable() pageTable {
	t := pageTable{Name: "omissions", Columns: []pageColumn{words("Left out"), numbers("Number"), words("Reason"), words("Names")}}
	add := func(what, reason string, names []string) {
		if len(names) > 0 {
			t.Rows = append(t.Rows, []pageCell{plain(what), counted(len(names)), plain(reason), plain(text.List(names, namesInCell))})
		}
	}
	for _, o := range s.Reading.Samples.LeftOut {
		add("Samples", o.Reason, o.IDs)
	}
	for _, o := range s.Reading.Genes.Dropped {
		add("Genes", o.Reason, o.IDs)
	}
	var constant []string
	for g, varies := range s.Varies {
		if !varies {
			constant = append(constant, s.Genes[g])
		}
	}
	add("Genes", "constant", constant)
	sets := map[groups.Reason][]string{}
	for _, d := range s.collection().Dropped {
		sets[d.Reason] = append(sets[d.Reason], s.Sets[d.Set].Name)
	}
	add("Gene sets", "no measured gene", sets[groups.Empty])
	add("Gene sets", fmt.Sprintf("fewer than %d measured genes", s.Model.Limits.Min), sets[groups.TooSmall])
	add("Gene sets", fmt.Sprintf("more than %d measured genes", s.Model.Limits.Max), sets[groups.TooLarge])
	return t
}
