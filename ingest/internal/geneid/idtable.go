package geneid

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// several stands in an id map for an id that names more than one gene.
const several = "\x00several"

// A Table is an annotation file, with each cell reduced to the id in it.
type Table struct {
	file    string
	names   []string
	columns [][]string
	symbols *symbolTable // nil unless it has previous symbols
}

// ReadTable reads a CHIP file, a GEO platform or any other table.
func ReadTable(s *source.Source) (*Table, error) {
	t, err := tabular.NewScanner(s)
	if err != nil {
		return nil, err
	}
	s.File.Format = t.FormatName()
	first := t.First()
	isPlatform := strings.HasPrefix(first, "^") || strings.HasPrefix(first, "!")
	if isPlatform {
		s.File.Format = "GEO platform"
		for line, ok := t.NextLine(); ok && !bytes.Contains(bytes.ToLower(line), []byte("!platform_table_begin")); {
			line, ok = t.NextLine()
		}
		t.Detect()
	}
	head, err := t.TableHeader()
	if err != nil {
		return nil, err
	}
	if head.StartsWith("probesetid", "genesymbol") {
		s.File.Format = "CHIP"
	}
	table := &Table{file: s.Name, names: head.Trimmed(), columns: make([][]string, head.Extent())}
	table.add(head) // in case there is no header
	if table.symbols = newSymbolTable(table.names); table.symbols != nil {
		s.File.Format = "approved and previous symbols"
	}
	for r, ok := t.Next(); ok; r, ok = t.Next() {
		if isPlatform && strings.EqualFold(r.Cell(0), "!platform_table_end") {
			return table, nil
		}
		if r.Extent() > len(table.names) && !r.IsComment() {
			return nil, tabular.RaggedRow(t.Name, r.Line, r.Extent(), len(table.names))
		}
		table.add(r)
		if table.symbols != nil {
			table.symbols.add(r)
		}
	}
	if isPlatform && t.Failure() == nil {
		return nil, t.Fault(t.Lines.Count(), "the file ends before !platform_table_end, so it was cut short").Fix("download it again")
	}
	return table, t.Failure()
}

// add skips empty cells at the end, so that short rows cost little in a wide table.
func (m *Table) add(r tabular.Row) {
	rows := len(m.columns[0])
	for c := range max(1, min(r.Extent(), len(m.columns))) {
		m.columns[c] = append(m.columns[c], make([]string, rows-len(m.columns[c]))...)
		m.columns[c] = append(m.columns[c], soleID(r.Cell(c)))
	}
}

// soleID returns the id in a cell, "" or several. Cells list ids as "A /// B",
// or as "accession // symbol // title /// ..." in a gene_assignment column.
func soleID(cell string) string {
	const longestID = 100
	sole := ""
	for part := range strings.SplitSeq(cell, "///") {
		if _, rest, ok := strings.Cut(part, " // "); ok {
			part, _, _ = strings.Cut(rest, " // ")
		}
		part = ident.Clean(part)
		switch {
		case ident.IsNoID(part) || part == sole || len(part) > longestID:
		case sole != "":
			return several
		default:
			sole = part
		}
	}
	return strings.Clone(sole)
}

// shared returns those of ids that are anywhere in the table, sorted.
func (m *Table) shared(ids []string) (found []string) {
	missing := map[string]bool{}
	for _, id := range ids {
		missing[id] = true
	}
	for _, cells := range m.columns {
		for _, cell := range cells {
			if missing[cell] {
				found, missing[cell] = append(found, cell), false
			}
		}
	}
	return seq.Distinct(found)
}

// ids returns the ids in a column, below its header.
func (m *Table) ids(c int) []string {
	return seq.Filter(m.columns[c][1:], func(id string) bool { return id != "" && id != several })
}

// Symbols returns the ids in the first column that is named for symbols. The table may be nil.
func (m *Table) Symbols() []string {
	if m == nil || !slices.ContainsFunc(m.names, tabular.IsSymbolName) {
		return nil
	}
	return m.ids(slices.IndexFunc(m.names, tabular.IsSymbolName))
}

// isSerial reports whether a column numbers the rows or an array's features.
func (m *Table) isSerial(c int) bool {
	name := tabular.Squash(m.names[c])
	return !strings.Contains(name, "entrez") && !strings.Contains(name, "gene") && ident.IsSerial(m.ids(c))
}
