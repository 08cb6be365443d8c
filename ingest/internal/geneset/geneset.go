package geneset

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

const formatColumns = "a set in each column"

// A Set is a gene set as its file has it.
type Set struct {
	Name, Description string
	Members           []string
	file              string
	line              int
	guessed           bool // see CheckLayout
}

// A Collection gathers the sets of several files.
type Collection struct {
	// Exact keeps the spaces around an id.
	Exact  bool
	byName map[string]Set
}

// Add takes the sets of a file. One that is there already must have the same members.
func (c *Collection) Add(sets []Set) error {
	if c.byName == nil {
		c.byName = map[string]Set{}
	}
	for _, set := range sets {
		set.Members = cleanMembers(set.Members, c.Exact)
		other, repeated := c.byName[set.Name]
		if repeated && !slices.Equal(set.Members, other.Members) {
			return notice.Fault(set.file, set.line, "the set %s is also in %s, line %d, with other genes", notice.Quote(set.Name), other.file, other.line).
				Fix("rename or remove one of them")
		}
		set.Description = max(set.Description, other.Description) // whatever the order of files
		c.byName[set.Name] = set
	}
	return nil
}

// Sets returns the sets sorted by name, each with its distinct members sorted.
func (c *Collection) Sets() []Set {
	return slices.SortedFunc(maps.Values(c.byName), func(a, b Set) int { return strings.Compare(a.Name, b.Name) })
}

func cleanMembers(members []string, exact bool) []string {
	members = slices.DeleteFunc(members, func(id string) bool { return ident.IsNoID(ident.Clean(id)) })
	if !exact {
		for i, id := range members {
			members[i] = ident.Clean(id)
		}
	}
	slices.Sort(members)
	return slices.Compact(members)
}

// Read tells the formats apart by their content, and by the file's
// extension where the content could be either.
func Read(s *source.Source) ([]Set, error) {
	t, err := tabular.NewScanner(s)
	if err != nil {
		return nil, err
	}
	_, extension := splitExtension(s.Name)
	var read func(*tabular.Scanner) ([]Set, error)
	switch first := t.First(); {
	case strings.HasPrefix(first, "{"):
		s.File.Format, read = "MSigDB JSON", readSetJSON
	case tabular.IsGCT(first) || tabular.IsSeries(first) || tabular.IsCLS(t.Peek()):
		return nil, s.Fault(0, "this is a matrix or a label file, not gene sets").Fix("give a GMT file, as from MSigDB")
	default:
		s.File.Format, read = recogniseSets(t, extension)
	}
	sets, err := read(t)
	if err == nil {
		err = t.Failure()
	}
	openLists(sets)
	for i := range sets {
		sets[i].guessed = s.File.Format == formatColumns
	}
	if err == nil && !slices.ContainsFunc(sets, func(set Set) bool { return len(set.Members) > 0 }) {
		err = s.Fault(0, "there is no set with any genes").Fix("give a GMT file: on each line a name, a description and genes, with tabs between them")
	}
	return sets, err
}

func recogniseSets(t *tabular.Scanner, extension string) (format string, read func(*tabular.Scanner) ([]Set, error)) {
	t.SkipComments()
	t.DetectRagged()
	rows := seq.Filter(t.Peek(), func(r tabular.Row) bool { return !r.IsComment() })
	widest := 0
	for _, r := range rows {
		widest = max(widest, r.Extent())
	}
	if len(rows) > 1 && rows[0].Filled() == 1 && rows[0].Cell(0) != "" && widest > 1 { // a title
		rows = rows[1:]
	}
	numbered := len(rows) > 1 && rows[0].Cell(0) == "" && ident.IsCounting(tabular.Column(rows[1:], 0))
	unnumbered := slices.Clone(rows)
	for i := 0; numbered && i < len(rows); i++ {
		unnumbered[i].Cells = rows[i].Cells[1:]
	}
	columns, doubtful := inColumns(unnumbered)
	switch {
	case numbered && widest == 2 && !areLists(tabular.Column(rows, 1)):
		return formatColumns, func(t *tabular.Scanner) ([]Set, error) { return readColumns(t, false) }
	case widest == 1 && extension != ".gmt" && extension != ".gmx":
		return "GRP", readGRP
	case t.Sep == stream.Blanks && extension != ".gmt" && extension != ".gmx" && isTitledList(rows):
		t.SkipTo(rows[1].Line)
		return "GRP", readGRP
	case extension == ".gmx" && !looksLikeGMT(rows), looksLikeGMX(rows):
		return "GMX", func(t *tabular.Scanner) ([]Set, error) { return readColumns(t, true) }
	case extension == ".gmt" && (widest != 2 || !hasSetHeader(rows) && !areLists(tabular.Column(rows, 1))):
		return "GMT", readGMT
	case isIncidence(rows):
		return "table of memberships", readIncidence
	case hasSetHeader(rows), widest == 2 && (!columns || hasRepeats(rows) || termColumn(rows) >= 0):
		return "set and gene table", readSetTable
	case termColumn(rows) > 1:
		return "", refuseAnnotation
	case columns && !looksLikeGMT(rows):
		described := newLikeness(unnumbered[1:]).share(unnumbered[1].Trimmed()) < 0.5
		return formatColumns, func(t *tabular.Scanner) ([]Set, error) { return readColumns(t, described) }
	case doubtful:
		return "", refuseGrid
	}
	return "GMT", readGMT
}

// isTitledList reports whether only the first of several rows has more than one word.
func isTitledList(rows []tabular.Row) bool {
	return len(rows) > 2 && !slices.ContainsFunc(rows[1:], func(r tabular.Row) bool { return r.Extent() > 1 })
}

// hasRepeats reports whether either of two columns could name the sets of the other's genes.
func hasRepeats(rows []tabular.Row) bool {
	return slices.ContainsFunc([]int{0, 1}, func(c int) bool {
		cells := seq.Filter(tabular.Column(rows, c), isFilled)
		return 5*len(seq.Distinct(cells)) <= 4*len(cells)
	})
}

func refuseGrid(t *tabular.Scanner) ([]Set, error) {
	return nil, t.Fault(0, "all cells look like genes, so it is not clear whether the sets are in rows or in columns").
		Fix("put a description after or below each set's name, and call the file .gmt for rows or .gmx for columns")
}

// splitExtension returns a file's name and its extension in lower case, both
// without the extensions of compression and of text editors.
func splitExtension(path string) (name, extension string) {
	name = filepath.Base(path)
	for {
		extension = strings.ToLower(filepath.Ext(name))
		name = name[:len(name)-len(filepath.Ext(name))]
		if !slices.Contains([]string{".gz", ".zst", ".bz2", ".txt"}, extension) {
			return name, extension
		}
	}
}
