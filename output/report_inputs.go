package output

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/output/internal/reading"
	"github.com/ladmpsap/pathway/qc"
)

// portableWarnings name the inputs without their folders, which differ between
// machines and are no business of those who are sent the report.
func (s description) portableWarnings() []string {
	var warnings []string
	for _, warning := range s.Warnings {
		if slices.ContainsFunc(s.cautions(), func(c qc.Caution) bool { return c.Message == warning }) {
			continue // it stands at the top
		}
		for _, f := range s.Reading.Files {
			// The path may be followed by a worksheet or, cleaned, by one of a folder's files.
			for _, start := range []string{f.Path + ":", f.Path + "#", filepath.Clean(f.Path) + string(filepath.Separator)} {
				if rest, ok := strings.CutPrefix(warning, text.Printable(start)); ok {
					warning = filepath.Base(f.Path) + start[len(start)-1:] + rest
				}
			}
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

func (s description) filesTable() page.Table {
	t := page.Table{Name: "files", Columns: []page.Column{page.Words("File"), page.Words("Role"), page.Words("Format"), page.Words("SHA-256")}}
	for _, f := range s.Reading.Files {
		t.Rows = append(t.Rows, []page.Cell{page.Plain(reading.WithWorksheet(filepath.Base(f.Path), f)), page.Plain(strings.ReplaceAll(f.Role, "_", " ")),
			page.Plain(strings.TrimSuffix(f.Format+", "+f.Compression, ", ")), page.Plain(f.SHA256)})
	}
	return t
}

// droppedTable counts by reason what dropped.tsv lists.
func (s description) droppedTable() page.Table {
	t := page.Table{Name: "omissions", Columns: []page.Column{page.Words("Left out"), page.Numbers("Number"), page.Words("Reason"), page.Words("Names")}}
	add := func(what, reason string, names []string) {
		if len(names) > 0 {
			t.Rows = append(t.Rows, []page.Cell{page.Plain(what), page.Counted(len(names)), page.Plain(reason), page.Plain(text.List(names, namesInCell))})
		}
	}
	for _, o := range s.Reading.Samples.LeftOut {
		add("Samples", o.Reason, o.IDs)
	}
	for _, o := range s.Reading.Genes.Dropped {
		add("Genes", o.Reason, o.IDs)
	}
	add("Genes", "constant", s.constantGenes())
	sets := map[groups.Reason][]string{}
	for _, d := range s.Groups.Dropped {
		sets[d.Reason] = append(sets[d.Reason], s.Sets[d.Set].Name)
	}
	add("Gene sets", "no measured gene", sets[groups.Empty])
	add("Gene sets", fmt.Sprintf("fewer than %d measured genes", s.Options.Limits.Min), sets[groups.TooSmall])
	add("Gene sets", fmt.Sprintf("more than %d measured genes", s.Options.Limits.Max), sets[groups.TooLarge])
	return t
}
