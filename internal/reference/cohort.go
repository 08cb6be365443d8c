package reference

import (
	"errors"
	"fmt"
	"slices"
)

// Cohort is the data of one of the [Outcomes], whose files are tidy enough to need no real reader.
type Cohort struct {
	IDs   []string // of the genes
	Genes [][]float64
	Sets  [][]int

	// Those that the outcome does not have are nil.
	ClassNames  []string
	Class       []int
	Value, Time []float64
	Event       []bool
}

// Cohort reads the case's files.
func (c Case) Cohort() (*Cohort, error) {
	matrix, err1 := readLines(c.Expression)
	sets, err2 := readLines(c.GeneSets)
	sheet, err3 := readRecords(c.Labels)
	err := errors.Join(err1, err2, err3)
	if err != nil {
		return nil, err
	}
	d, rowOf := &Cohort{}, map[string]int{}
	for g, line := range matrix[1:] {
		row := make([]float64, len(line)-1)
		for i, field := range line[1:] {
			row[i] = number(field, &err)
		}
		d.IDs, d.Genes, rowOf[line[0]] = append(d.IDs, line[0]), append(d.Genes, row), g
	}
	d.Sets = make([][]int, len(sets))
	for j, line := range sets {
		for _, id := range line[min(2, len(line)):] {
			if g, ok := rowOf[id]; ok {
				d.Sets[j] = append(d.Sets[j], g)
			}
		}
	}
	for i, id := range matrix[0][1:] {
		if i >= len(sheet) || sheet[i]["sample"] != id {
			return nil, fmt.Errorf("%s does not list the samples in the matrix's order", c.Labels)
		}
		d.observe(sheet[i], &err)
	}
	return d, err
}

func (d *Cohort) observe(sample map[string]string, fault *error) {
	if name, ok := sample["class"]; ok {
		if !slices.Contains(d.ClassNames, name) {
			d.ClassNames = append(d.ClassNames, name)
		}
		d.Class = append(d.Class, slices.Index(d.ClassNames, name))
	}
	if value, ok := sample["value"]; ok {
		d.Value = append(d.Value, number(value, fault))
	}
	if t, ok := sample["time"]; ok {
		d.Time, d.Event = append(d.Time, number(t, fault)), append(d.Event, sample["event"] == "1")
	}
}
