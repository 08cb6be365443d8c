// Package reading puts the parts of an [ingest.Report] into words. A part that is empty
// gives no line.
package reading

import (
	"fmt"
	"strings"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
)

const shownExamples, mostNames = 3, 30

// Files names each input with its format.
func Files(files []ingest.File) (lines []string) {
	for _, f := range files {
		kind := f.Format
		if f.Compression != "" {
			kind += ", " + f.Compression
		}
		lines = append(lines, fmt.Sprintf("%s: %s (%s)", strings.ReplaceAll(f.Role, "_", " "), WithWorksheet(f.Path, f), kind))
	}
	return lines
}

// WithWorksheet adds to a file's name the worksheet that was asked for.
func WithWorksheet(name string, f ingest.File) string {
	if f.Worksheet == "" {
		return name
	}
	return name + "#" + f.Worksheet
}

// Samples says which were read, kept and left out.
func Samples(s ingest.SampleReport) []string {
	if s.Read == 0 {
		return nil
	}
	first := text.Int(s.Read)
	if s.In != "" {
		first += " in " + string(s.In)
	}
	first += fmt.Sprintf(" (%s)", examples(s.Examples, s.Read))
	if len(s.LeftOut) > 0 {
		first += fmt.Sprintf("; %s kept", text.Int(s.Kept))
	}
	lines := append(append([]string{first}, Loose(s.Loose)...), Omissions(s.LeftOut)...)
	if len(s.Ignored) > 0 {
		lines = append(lines, "columns that are not samples: "+text.List(quoted(s.Ignored), mostNames))
	}
	if len(s.Fields) > 0 {
		lines = append(lines, "for --label-column, the matrix has: "+text.List(quoted(s.Fields), mostNames))
	}
	return lines
}

// Heading is what the lines of Classes are about.
func Heading(l ingest.LabelReport) string {
	switch l.Outcome {
	case ingest.OutcomeContinuous:
		return "Outcome"
	case ingest.OutcomeSurvival:
		return "Survival"
	}
	return "Classes"
}

// Classes says where the outcome came from, and counts each class or kind of event.
func Classes(l ingest.LabelReport) []string {
	if len(l.Classes) == 0 && l.Numbers.Count == 0 {
		return nil
	}
	lines := []string{origin(l)}
	if l.Numbers.Count > 0 {
		lines = append(lines, Numbers(l))
	}
	const most = 20
	for _, c := range l.Classes[:min(most, len(l.Classes))] {
		role := ""
		if l.Positive+l.Negative+l.Events+l.Censored > 0 || l.Outcome != "" && c.Role == "unused" {
			role = ", " + c.Role
		}
		lines = append(lines, fmt.Sprintf("%s: %s%s (%s)", c.Name, text.Int(c.Count), role, examples(c.Examples, c.Count)))
	}
	if len(l.Classes) > most {
		lines = append(lines, fmt.Sprintf("and %s more", text.Int(len(l.Classes)-most)))
	}
	if l.Unused > 0 {
		lines = append(lines, fmt.Sprintf("%s in the labels but not in the matrix", text.Count(l.Unused, "sample")))
	}
	return lines
}

func origin(l ingest.LabelReport) string {
	by := "by position in the matrix"
	if l.IDColumn != "" || l.Column != "" && l.Outcome != ingest.OutcomeContinuous {
		by = fmt.Sprintf("by the ids in %q", l.IDColumn)
	}
	switch {
	case l.TimeColumn != "":
		return fmt.Sprintf("times from column %q and events from %q, %s", l.TimeColumn, l.Column, by)
	case l.Column != "" || l.IDColumn != "":
		return fmt.Sprintf("from column %q, %s", l.Column, by)
	}
	return by
}

// Numbers gives the range of a continuous outcome, or of the times.
func Numbers(l ingest.LabelReport) string {
	noun, n := "number", l.Numbers
	if l.Outcome == ingest.OutcomeSurvival {
		noun = "time"
	}
	return fmt.Sprintf("%s from %.6g to %.6g, with a median of %.6g", text.Count(n.Count, noun), n.Min, n.Max, n.Median)
}

// Outcome describes the labelled samples in a phrase, such as "79 events (status "dead") and
// 216 censored". A side that pools classes lists them.
func Outcome(l ingest.LabelReport, positive, negative string) string {
	switch l.Outcome {
	case ingest.OutcomeContinuous:
		return fmt.Sprintf("%s from %.6g to %.6g", l.Column, l.Numbers.Min, l.Numbers.Max)
	case ingest.OutcomeMulticlass:
		return text.List(sizes(l, "class"), 20)
	case ingest.OutcomeSurvival:
		var events []string
		for _, c := range l.Classes {
			if c.Role == "event" {
				events = append(events, c.Name)
			}
		}
		if events == nil {
			return "all censored"
		}
		return fmt.Sprintf("%s (%s is %s) and %s censored", text.Count(l.Events, "event"), l.Column, strings.Join(quoted(events), " or "), text.Int(l.Censored))
	}
	return fmt.Sprintf("%s %s (the positive class%s) and %s %s%s", text.Int(l.Positive), positive, pooled(l, "positive", ": %s"),
		text.Int(l.Negative), negative, pooled(l, "negative", " (%s)"))
}

func pooled(l ingest.LabelReport, role, format string) string {
	if classes := sizes(l, role); len(classes) > 1 {
		return fmt.Sprintf(format, text.List(classes, 20))
	}
	return ""
}

func sizes(l ingest.LabelReport, role string) (classes []string) {
	for _, c := range l.Classes {
		if c.Role == role {
			classes = append(classes, text.Int(c.Count)+" "+text.AfterCount(c.Name))
		}
	}
	return classes
}

// Genes says how many were read and matched.
func Genes(g ingest.GeneReport) []string {
	if g.Read == 0 {
		return nil
	}
	lines := []string{fmt.Sprintf("%s %s (%s)", text.Int(g.Read), g.IDType, examples(g.Examples, g.Read))}
	if g.Wanted > 0 {
		lines = append(lines, fmt.Sprintf("%s of the gene sets' %s are measured (%s)",
			text.Int(g.Kept), text.Count(g.Wanted, "gene"), text.Percent(float64(g.Kept)/float64(g.Wanted))))
	}
	return append(append(lines, Matching(g)...), Omissions(g.Dropped)...)
}

// Matching tells of everything but equal ids that brought rows and genes together.
func Matching(g ingest.GeneReport) (lines []string) {
	if g.MapFrom != "" || g.MapTo != "" {
		lines = append(lines, fmt.Sprintf("mapped from %q to %q", g.MapFrom, g.MapTo))
	}
	if g.Collapsed > 0 {
		lines = append(lines, fmt.Sprintf("several rows combined by their %s for %s", g.Collapse, text.Count(g.Collapsed, "gene")))
	}
	return append(lines, Loose(g.Loose)...)
}

// Values gives their range and their transform.
func Values(v ingest.ValueReport) []string {
	if v.Transform == "" {
		return nil
	}
	read := fmt.Sprintf("from %.6g to %.6g; %s missing", v.Min, v.Max, text.Int(v.MissingRead))
	if v.Missing > 0 {
		read += fmt.Sprintf(", of which %s in the genes and samples kept", text.Int(v.Missing))
	}
	return []string{read, Transform(v)}
}

// Transform names it, with the reason for it.
func Transform(v ingest.ValueReport) string {
	line := fmt.Sprintf("transform %s: %s", v.Transform, v.Reason)
	if v.Quantity != "" {
		line = fmt.Sprintf("the columns of %s; %s", v.Quantity, line)
	}
	if v.Transform == ingest.TransformLog2 && v.Min < 1 {
		line += "; values below 1 count as 1"
	}
	if v.ZerosMissing {
		line += "; 0 was read as missing"
	}
	return line
}

// Loose counts the ids that matched without being equal.
func Loose(matches []ingest.LooseMatch) (lines []string) {
	for _, m := range matches {
		lines = append(lines, fmt.Sprintf("%s matched loosely, by %s (%q as %q)", text.Int(m.Count), m.Kind, m.Examples[0][0], m.Examples[0][1]))
	}
	return lines
}

// Omissions counts what was left out, by reason.
func Omissions(omissions []ingest.Omission) (lines []string) {
	for _, o := range omissions {
		lines = append(lines, fmt.Sprintf("%s left out: %s (%s)", text.Int(len(o.IDs)), o.Reason, examples(o.IDs, len(o.IDs))))
	}
	return lines
}

// examples lists the first of total ids.
func examples(ids []string, total int) string {
	ids = ids[:min(len(ids), shownExamples)]
	if total > len(ids) {
		return strings.Join(ids, ", ") + ", ..."
	}
	return strings.Join(ids, ", ")
}

func quoted(names []string) []string {
	all := make([]string, len(names))
	for k, name := range names {
		all[k] = fmt.Sprintf("%q", name)
	}
	return all
}
