package values

import (
	"cmp"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Aside holds the rows that are not kept, in a temporary file if they are many.
type Aside struct {
	// Genes are their distinct names, sorted, once [Aside.Finish] is called.
	Genes []string

	scratch *source.Scratch
	width   int
	columns []int    // of a selection, which shares the scratch; nil for all
	names   []string // of each row
	rows    [][]int  // of each gene
	rule    Collapse
}

// NewAside takes the number of samples.
func NewAside(samples int) *Aside {
	return &Aside{scratch: &source.Scratch{InMemoryIfNeedBe: true}, width: samples}
}

// Add copies a row.
func (a *Aside) Add(name string, row []float64) {
	a.names = append(a.names, name)
	_ = a.scratch.Append(arrow.Float64Traits.CastToBytes(row)) // it falls back on memory
}

// Finish joins the rows of one name by a rule. It forgets those that have no name, or that of a kept gene.
func (a *Aside) Finish(rule Collapse, kept []string) {
	order := seq.Indices(len(a.names))
	slices.SortFunc(order, func(i, j int) int { return strings.Compare(a.names[i], a.names[j]) })
	for len(order) > 0 {
		name, n := a.names[order[0]], 1
		for n < len(order) && a.names[order[n]] == name {
			n++
		}
		if _, isKept := slices.BinarySearch(kept, name); !isKept && name != "" {
			a.Genes, a.rows = append(a.Genes, name), append(a.rows, order[:n])
		}
		order = order[n:]
	}
	a.names, a.rule = nil, rule
}

// Keep returns only the given genes.
func (a *Aside) Keep(genes []int) *Aside {
	kept := *a
	kept.Genes, kept.rows = seq.Select(a.Genes, genes), seq.Select(a.rows, genes)
	return &kept
}

// Select returns only the given samples, and is valid until a is released. That of nil is nil. A selection that
// needs no file is copied, since TMM would make a system call for each of its short rows several times over.
func (a *Aside) Select(samples []int) (*Aside, error) {
	if a == nil {
		return nil, nil
	}
	part := *a
	if part.columns = samples; a.columns != nil {
		part.columns = seq.Select(a.columns, samples)
	}
	if len(a.Genes)*len(samples)*arrow.Float64SizeBytes > source.ScratchBytes {
		return &part, nil
	}
	held, row := NewAside(len(samples)), make([]float64, len(samples))
	for g, name := range a.Genes {
		if err := part.Read(row, g, 0); err != nil {
			return nil, err
		}
		held.Add(name, row)
	}
	held.Finish(a.rule, nil)
	return held, nil
}

func (a *Aside) samples() int { return cmp.Or(len(a.columns), a.width) }

// Read fills dst with a gene's values, from the given sample on. Several goroutines may read at once.
func (a *Aside) Read(dst []float64, gene, from int) error {
	if a.columns == nil {
		return a.readRange(dst, gene, from)
	}
	columns := a.columns[from:][:len(dst)]
	first := slices.Min(columns)
	span := make([]float64, slices.Max(columns)+1-first)
	err := a.readRange(span, gene, first)
	for k, i := range columns {
		dst[k] = span[i-first]
	}
	return err
}

func (a *Aside) readRange(dst []float64, gene, from int) error {
	read := func(dst []float64, row int) error {
		return a.scratch.ReadAt(arrow.Float64Traits.CastToBytes(dst), int64(arrow.Float64SizeBytes)*(int64(row)*int64(a.width)+int64(from)))
	}
	rows := a.rows[gene]
	if err := read(dst, rows[0]); err != nil || len(rows) == 1 {
		return err
	}
	all := [][]float64{dst}
	for k, row := range rows[1:] {
		all = append(all, make([]float64, len(dst)))
		if err := read(all[k+1], row); err != nil {
			return err
		}
	}
	a.rule.Apply(all)
	return nil
}

// Release removes any file, unless a is a selection.
func (a *Aside) Release() {
	if a.columns == nil {
		a.scratch.Close()
	}
}
