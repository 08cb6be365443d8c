package ingest

import (
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

// Why a sample has no part in the study.
const (
	notInSheet  = "not in the labels"
	notOneToOne = "matches the labels only loosely, and not one to one"
	noLabel     = "label is missing"
	unusedClass = "in neither class"
	notDefault  = "not the default profile of its model"
)

// selectSamples labels the matrix's samples, and returns the indices of those to keep.
func (l *loader) selectSamples(samples []string, s *sheet) ([]int, error) {
	keep := seq.Indices(len(samples))
	l.Report.Samples.Read += len(samples)
	l.Report.Samples.Examples = samples[:min(len(samples), maxExamples)]
	if s == nil {
		l.Report.Samples.Kept = len(keep)
		if len(l.Options.Columns) > 0 {
			return nil, fault("", 0, "there is no sample sheet to hold the column %s", quote(l.Options.Columns[0])).remedy("give one as --labels")
		}
		return keep, nil
	}
	j, err := joinSheet(s, samples, l.LabelColumn)
	if err != nil {
		return nil, err
	}
	if l.predicting() && len(l.Options.Columns) > 0 && !j.hasClasses(&l.Options) { // a sheet of covariates alone
		l.Report.Samples.Kept = len(keep)
		return keep, l.readColumns(j, keep)
	}
	labels, err := l.readLabels(j, samples)
	if err != nil {
		return nil, err
	}
	c, err := chooseContrast(j.file, classNames(labels), &l.Options, &l.Report)
	if err != nil && l.inspecting && l.Options.Positive == "" && len(l.Report.Labels.Classes) > 2 {
		l.Report.warn("%v", err)
		l.Report.Samples.Kept = len(keep)
		return keep, nil
	}
	if err != nil {
		return nil, err
	}
	keep = l.assign(j, c, samples, labels)
	return keep, l.readColumns(j, keep)
}

// readLabels returns each sample's class, under one spelling, or "".
func (l *loader) readLabels(j *join, samples []string) ([]string, error) {
	c, err := j.labelColumn(&l.Options)
	if err != nil {
		return nil, err
	}
	labels, err := j.values(c, l.Options.Positive, l.Negative)
	if err != nil {
		return nil, err
	}
	names := spellings(labels)
	if len(names) == 0 {
		return nil, fault(j.file, j.line, "column %s has no label for any sample of the matrix", quote(j.names[c])).
			remedy("name another with --label-column")
	}
	classes := map[string]*Class{}
	for i, label := range labels {
		if label == "" {
			continue
		}
		if labels[i] = names[classKey(label)]; labels[i] != label {
			l.Report.warn("%s: the labels %s and %s were taken as one class", j.file, quote(label), quote(labels[i]))
		}
		if classes[labels[i]] == nil {
			classes[labels[i]] = &Class{Name: labels[i], Role: roleUnused}
		}
		class := classes[labels[i]]
		if class.Count++; class.Count <= maxExamples {
			class.Examples = append(class.Examples, samples[i])
		}
	}
	report := &l.Report.Labels
	for _, name := range classNames(labels) {
		report.Classes = append(report.Classes, *classes[name])
	}
	if !j.positional {
		matched := len(filter(j.rows, func(rows []row) bool { return rows != nil }))
		ids := slices.DeleteFunc(distinct(column(j.sheet.rows, j.id)), func(id string) bool { return id == "" })
		report.IDColumn, report.Column, report.Unused = j.names[j.id], j.names[c], len(ids)-matched
	}
	return labels, nil
}

// assign fills in the classes of the samples that it keeps.
func (l *loader) assign(j *join, c contrast, samples, labels []string) (keep []int) {
	d, report := l.Dataset, &l.Report
	d.PositiveClass, d.NegativeClass = c.positive, c.negative
	for i := range report.Labels.Classes {
		class := &report.Labels.Classes[i]
		switch class.Role = c.role(class.Name); class.Role {
		case rolePositive:
			report.Labels.Positive += class.Count
		case roleNegative:
			report.Labels.Negative += class.Count
			if c.rest && class.Count == 1 {
				report.warn("%s: only %s has the class %s, which counts as negative; check its spelling", j.file, examples(class.Examples), quote(class.Name))
			}
		}
	}
	unlabelled := 0
	for i, id := range samples {
		if j.pairs != nil && j.pairs[i].How != "" {
			countLoose(&report.Samples.Loose, j.pairs[i].How, id, j.ids[j.pairs[i].Index])
		}
		if labels[i] == "" {
			unlabelled++
		}
		role := c.role(labels[i])
		if role == roleUnused && !l.predicting() {
			omit(&report.Samples.LeftOut, j.whyUnused(i, labels[i]), id)
			continue
		}
		keep = append(keep, i)
		d.Positive, d.Labelled = append(d.Positive, role == rolePositive), append(d.Labelled, role != roleUnused)
	}
	if report.Samples.Kept = len(keep); unlabelled > 0 && !l.predicting() {
		report.warn("%s: no label for %d of the matrix's %d samples, which are left out", j.file, unlabelled, len(samples))
	}
	return keep
}

func (j *join) whyUnused(sample int, label string) string {
	switch {
	case label != "":
		return unusedClass
	case j.rows[sample] != nil:
		return noLabel
	case j.pairs[sample].Ambiguous:
		return notOneToOne
	}
	return notInSheet
}

func (l *loader) readColumns(j *join, keep []int) error {
	for _, name := range l.Options.Columns {
		if j.positional {
			return fault(j.file, 0, "a CLS file has no column %s", quote(name)).remedy("give a sample sheet as --labels")
		}
		c, err := j.column(name)
		if err != nil {
			return err
		}
		values, err := j.values(c)
		if err != nil {
			return err
		}
		if l.Dataset.Columns == nil {
			l.Dataset.Columns = map[string][]string{}
		}
		l.Dataset.Columns[name] = pick(values, keep)
	}
	return nil
}

// checkSampleIDs refuses samples that could not be told apart.
func checkSampleIDs(file string, line int, samples []string) error {
	seen := make(map[string]bool, len(samples))
	var repeated []string
	for _, id := range samples {
		if seen[id] {
			repeated = append(repeated, id)
		}
		seen[id] = true
	}
	switch {
	case seen[""]:
		return fault(file, line, "a sample has no id").remedy("give each sample its own id")
	case repeated != nil:
		return fault(file, line, "sample ids are repeated: %s", quoteList(distinct(repeated), 6)).remedy("give each sample its own id")
	}
	return nil
}
