package ingest

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// A listedSet is a gene set as its file has it.
type listedSet struct {
	name, description string
	members           []string
	file              string
	line              int
}

// readGeneSets returns the sets of all files, sorted by name, each with its
// distinct members sorted.
func (l *loader) readGeneSets() ([]listedSet, error) {
	byName := map[string]listedSet{}
	for _, path := range l.GeneSets {
		sets, err := readWhole(l.ctx, roleGeneSets, path, &l.Options, &l.Report, parseGeneSets)
		if err != nil {
			return nil, err
		}
		for _, set := range sets {
			set.members = cleanMembers(set.members, l.Match)
			other, repeated := byName[set.name]
			if repeated && !slices.Equal(set.members, other.members) {
				return nil, fault(set.file, set.line, "the set %s is also in %s, line %d, with other genes", quote(set.name), other.file, other.line).
					remedy("rename or remove one of them")
			}
			set.description = max(set.description, other.description) // whatever the order of files
			byName[set.name] = set
		}
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b listedSet) int { return strings.Compare(a.name, b.name) }), nil
}

func cleanMembers(members []string, match Match) []string {
	members = slices.DeleteFunc(members, func(id string) bool { return isNoID(ident.Clean(id)) })
	if match != MatchExact {
		for i, id := range members {
			members[i] = ident.Clean(id)
		}
	}
	slices.Sort(members)
	return slices.Compact(members)
}

// isNoID reports whether a cell stands for no id. "nan" is a gene of the fly.
func isNoID(s string) bool {
	switch s {
	case "", "NA", "na", "N/A", "#N/A", "null", "NULL", "---", "-", "?":
		return true
	}
	return false
}

// parseGeneSets tells the formats apart by their content, and by the file's
// extension where the content could be either.
func parseGeneSets(s *source) ([]listedSet, error) {
	t, err := newScanner(s)
	if err != nil {
		return nil, err
	}
	_, extension := splitExtension(s.name)
	var read func(*scanner) ([]listedSet, error)
	switch first := t.first(); {
	case strings.HasPrefix(first, "{"):
		s.file.Format, read = "MSigDB JSON", readSetJSON
	case isGCT(first) || isSeries(first) || isCLS(t.peek()):
		return nil, s.fault(0, "this is a matrix or a label file, not gene sets").remedy("give a GMT file, as from MSigDB")
	default:
		s.file.Format, read = recogniseSets(t, extension)
	}
	sets, err := read(t)
	if err == nil {
		err = t.failure()
	}
	if err == nil && !slices.ContainsFunc(sets, func(set listedSet) bool { return len(set.members) > 0 }) {
		err = s.fault(0, "there is no set with any genes").remedy("give a GMT file: on each line a name, a description and genes, with tabs between them")
	}
	return sets, err
}

func recogniseSets(t *scanner, extension string) (format string, read func(*scanner) ([]listedSet, error)) {
	t.skipComments()
	t.detectRagged()
	rows := filter(t.peek(), func(r row) bool { return !r.isComment() })
	widest := 0
	for _, r := range rows {
		widest = max(widest, r.extent())
	}
	switch {
	case extension == ".gmx" && !looksLikeGMT(rows), looksLikeGMX(rows):
		return "GMX", readGMX
	case extension == ".gmt" && (widest != 2 || !hasSetHeader(rows)):
		return "GMT", readGMT
	case widest == 1:
		return "GRP", readGRP
	case widest == 2 || hasSetHeader(rows):
		return "set and gene table", readSetTable
	}
	return "GMT", readGMT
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
