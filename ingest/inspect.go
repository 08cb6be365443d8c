package ingest

import "context"

// Inspect is Load for a look at the inputs. Any of them may be absent, more
// than two classes need no choice, and without gene sets no values are kept.
// With an error it still returns what it had learned. Matrix is nil unless all
// of a matrix was read and matched.
func Inspect(ctx context.Context, o Options) (_ *Dataset, err error) {
	defer publish(&err)
	l := newLoader(ctx, o)
	l.inspecting = true
	defer l.finish()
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
	l.sheet = l.sheet.Upright(nil, l.outcomeColumn())
	_, err = l.selectSamples(l.sheet.OwnSamples(), nil)
	return l.Dataset, err
}
