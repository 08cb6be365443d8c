package ingest

import (
	"bytes"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// several stands in an id map for an id that names more than one gene.
const several = "\x00several"

// An idTable is an annotation file, with each cell reduced to the id in it.
type idTable struct {
	file    string
	names   []string
	columns [][]string
}

// readIDTable reads a CHIP file, a GEO platform or any other table.
func readIDTable(s *source) (*idTable, error) {
	t, err := newScanner(s)
	if err != nil {
		return nil, err
	}
	s.file.Format = t.formatName()
	first := t.first()
	isPlatform := strings.HasPrefix(first, "^") || strings.HasPrefix(first, "!")
	if isPlatform {
		s.file.Format = "GEO platform"
		for line, ok := t.nextLine(); ok && !bytes.Contains(bytes.ToLower(line), []byte("!platform_table_begin")); {
			line, ok = t.nextLine()
		}
		t.detect()
	}
	head, err := t.tableHeader()
	if err != nil {
		return nil, err
	}
	if head.startsWith("probesetid", "genesymbol") {
		s.file.Format = "CHIP"
	}
	table := &idTable{file: s.name, names: head.trimmed(), columns: make([][]string, head.extent())}
	table.add(head) // in case there is no header
	for r, ok := t.next(); ok; r, ok = t.next() {
		if isPlatform && strings.EqualFold(r.cell(0), "!platform_table_end") {
			return table, nil
		}
		if r.extent() > len(table.names) && !r.isComment() {
			return nil, raggedRow(t.name, r.line, r.extent(), len(table.names))
		}
		table.add(r)
	}
	if isPlatform && t.failure() == nil {
		return nil, t.fault(t.lines.Count(), "the file ends before !platform_table_end, so it was cut short").remedy("download it again")
	}
	return table, t.failure()
}

// add skips empty cells at the end, so that short rows cost little in a wide table.
func (m *idTable) add(r row) {
	rows := len(m.columns[0])
	for c := range max(1, min(r.extent(), len(m.columns))) {
		m.columns[c] = append(m.columns[c], make([]string, rows-len(m.columns[c]))...)
		m.columns[c] = append(m.columns[c], soleID(r.cell(c)))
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
		switch part = ident.Clean(part); {
		case isNoID(part) || part == sole || len(part) > longestID:
		case sole != "":
			return several
		default:
			sole = part
		}
	}
	return strings.Clone(sole)
}

// shared returns those of ids that are anywhere in the table, sorted.
func (m *idTable) shared(ids []string) (found []string) {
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
	return distinct(found)
}

// ids returns the ids in a column, below its header.
func (m *idTable) ids(c int) []string {
	return filter(m.columns[c][1:], func(id string) bool { return id != "" && id != several })
}

// isSerial reports whether a column numbers the rows or an array's features.
func (m *idTable) isSerial(c int) bool {
	name := squash(m.names[c])
	return !strings.Contains(name, "entrez") && !strings.Contains(name, "gene") && isSerial(m.ids(c))
}
