package ingest

import (
	"bytes"
	"slices"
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

// An idMap takes the matrix's ids to genes, or to "" or several.
type idMap struct {
	from, to string
	exact    map[string]string
	loose    map[string]string // by ident.Key
}

// joinOn finds the column that holds most of the matrix's ids, and the other
// one that holds most of the wanted genes.
func (m *idTable) joinOn(ids []string, wanted *matcher) (*idMap, error) {
	from, hits := m.best(-1, newMatcher(distinct(ids), wanted.match))
	if hits == 0 {
		return nil, fault(m.file, 0, "no column holds the matrix's ids, which are %s such as %s", ident.TypeOf(ids), examples(ids)).
			remedy("give the annotation of the matrix's own platform")
	}
	to, hits := m.best(from, wanted)
	if wanted.all {
		to, hits = m.symbolColumn(from)
	}
	if hits == 0 {
		return nil, fault(m.file, 0, "no column but %s holds %s", quote(m.names[from]), wanted.describe()).
			remedy("give a table with both kinds of id, or leave out --id-map if the matrix has the right ones")
	}
	result := &idMap{from: m.names[from], to: m.names[to], exact: map[string]string{}, loose: map[string]string{}}
	for i, id := range m.columns[from] {
		gene := ""
		if i < len(m.columns[to]) {
			gene = m.columns[to][i]
		}
		if id != "" && id != several {
			addMapping(result.exact, id, gene)
			addMapping(result.loose, ident.Key(id), gene)
		}
	}
	return result, nil
}

func addMapping(genes map[string]string, id, gene string) {
	switch known := genes[id]; {
	case known == "":
		genes[id] = gene
	case gene != "" && gene != known:
		genes[id] = several
	}
}

// best returns the column, other than skip, that names most of target's genes.
func (m *idTable) best(skip int, target *matcher) (best, hits int) {
	for c, cells := range m.columns {
		if c == skip {
			continue
		}
		found := map[string]bool{}
		for _, cell := range cells {
			if gene, _ := target.find(cell); gene != "" {
				found[gene] = true
			}
		}
		if len(found) > hits {
			best, hits = c, len(found)
		}
	}
	return best, hits
}

// symbolColumn chooses where to map to when there are no gene sets to go by.
func (m *idTable) symbolColumn(from int) (to, hits int) {
	for _, name := range symbolNames {
		if c := slices.IndexFunc(m.names, func(s string) bool { return squash(s) == name }); c >= 0 && c != from {
			return c, 1
		}
	}
	if len(m.names) == 2 {
		return 1 - from, 1
	}
	return 0, 0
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
