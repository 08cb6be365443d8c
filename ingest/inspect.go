package ingest

import (
	"context"
	"slices"
)

// Inspect is Load for a look at the inputs. Any of them may be absent, more
// than two classes need no choice, and without gene sets no values are kept.
// With an error it still returns what it had learned. Matrix is nil unless all
// of a matrix was read and matched.
func Inspect(ctx context.Context, o Options) (*Dataset, error) {
	l := newLoader(ctx, o)
	l.inspecting = true
	if err := l.readSmallFiles(); err != nil {
		return l.Dataset, err
	}
	l.resolveSets(nil)
	switch {
	case o.Expression != "":
		return l.Dataset, l.readMatrix()
	case l.sheet == nil:
		return l.Dataset, nil
	}
	_, err := l.selectSamples(l.sheet.ownSamples(), l.sheet)
	return l.Dataset, err
}

// ownSamples stands in for the samples of a matrix: the ids of the column that
// is named for them, or else of the first with the most different values.
func (s *sheet) ownSamples() []string {
	if s.positional {
		return numbered(len(s.rows))
	}
	var best []string
	for c, name := range s.names {
		ids := slices.DeleteFunc(distinct(column(s.rows, c)), func(id string) bool { return id == "" })
		if len(ids) > len(best) && (c == 0 || isSampleName(name) || 2*len(best) <= len(ids)) {
			best = ids
		}
	}
	return best
}
