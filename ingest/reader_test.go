package ingest

import (
	"errors"
	"io/fs"
	"slices"
	"testing"

	"github.com/ladmpsap/pathway/ingest/internal/record"
)

// The parsers reuse the memory of released batches, and only of those.
func TestBatchOutlivesLaterOnesAndClose(t *testing.T) {
	r, err := NewReader(t.Context(), Options{Expression: writeFile(t, "matrix", joined(grid(9000, 40))), Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	first, err := r.Read()
	if err != nil {
		t.Fatal(err)
	}
	defer first.Release()
	want := slices.Clone(record.Values(first, 0))
	for range 3 {
		batch, err := r.Read()
		if err != nil {
			t.Fatal(err)
		}
		batch.Release()
	}
	r.Close()
	equal(t, slices.Equal(record.Values(first, 0), want), true)
	if _, err := r.Read(); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("after Close, got %v", err)
	}
}
