package stream

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func TestUnpackLimit(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(make([]byte, 1<<20)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for limit, want := range map[int64]error{1 << 20: nil, 1<<20 - 1: ErrTooLarge} {
		u, err := Unpack(bytes.NewReader(packed.Bytes()), func() int64 { return limit })
		if err == nil {
			_, err = io.Copy(io.Discard, u)
		}
		if !errors.Is(err, want) {
			t.Errorf("limit %d: got %v, want %v", limit, err, want)
		}
	}
}

func TestLinesStopAtAFault(t *testing.T) {
	cut := io.MultiReader(strings.NewReader("whole\npar"), iotest.ErrReader(io.ErrUnexpectedEOF))
	for want, lines := range map[error]*Lines{
		io.ErrUnexpectedEOF: NewLines(cut, 100),
		ErrLongLine:         NewLines(strings.NewReader("whole\nfar too long\nnext\n"), 8),
	} {
		first, _ := lines.Next()
		if _, ok := lines.Next(); ok || string(first) != "whole" || !errors.Is(lines.Err(), want) {
			t.Errorf("got %q, another line: %v, and %v; want %v", first, ok, lines.Err(), want)
		}
	}
}

// Blocks of any size, after any look-ahead, hold the lines that Next gives.
func FuzzLines(f *testing.F) {
	f.Add("a\nbb\r\n\nccc", uint8(3))
	f.Add("a\rb\rc\r", uint8(200))
	f.Add("a\rb\n"+strings.Repeat("long", 40)+"\nz\n", uint8(16))
	f.Fuzz(func(t *testing.T, text string, size uint8) {
		var want, got []string
		lines := NewLines(strings.NewReader(text), 1<<20)
		for line, ok := lines.Next(); ok; line, ok = lines.Next() {
			want = append(want, string(line))
		}
		lines = NewLines(iotest.OneByteReader(strings.NewReader(text)), 1<<20)
		lines.Peek(func(int, []byte) bool { return false })
		for block := lines.Block(make([]byte, 0, size)); len(block) > 0; block = lines.Block(block) {
			for line := range bytes.Lines(block) {
				got = append(got, string(TrimEnd(line)))
			}
		}
		if !slices.Equal(got, want) || lines.Count() != len(want) {
			t.Errorf("got %d lines %q, want %q", lines.Count(), got, want)
		}
	})
}

func split(s Separator, line string) (cells []string) {
	rest := []byte(line)
	for more := true; more; {
		var cell []byte
		cell, rest, more = s.Cut(rest)
		cells = append(cells, string(cell))
	}
	return cells
}

func TestCut(t *testing.T) {
	for _, c := range []struct {
		sep  Separator
		line string
		want []string
	}{
		{'\t', "\ta\t\t", []string{"", "a", "", ""}},
		{',', `"a,b", "c" ,"say ""hi""",""`, []string{"a,b", "c", `say "hi"`, ""}},
		{'\t', "5\" disk\t\"open\tnext", []string{`5" disk`, `"open`, "next"}},
		{'\t', "\"de novo\" folding\tx", []string{`"de novo" folding`, "x"}},
		{',', `"C:\data\",1`, []string{`C:\data\`, "1"}},
		{Blanks, `  "a b"   "c \"d\" e"  1 `, []string{"a b", `c "d" e`, "1"}},
	} {
		if got := split(c.sep, c.line); !slices.Equal(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.line, got, c.want)
		}
	}
}

// Cells survive the quoting of RFC 4180.
func FuzzCut(f *testing.F) {
	f.Add("a,b", `say "hi"`)
	f.Add("", `"`)
	f.Fuzz(func(t *testing.T, a, b string) {
		split(Blanks, a)
		quoted := func(s string) string { return `"` + strings.ReplaceAll(s, `"`, `""`) + `"` }
		if got := split(',', quoted(a)+","+quoted(b)); !slices.Equal(got, []string{a, b}) && !strings.Contains(a+b, `\`) {
			t.Errorf("got %q, want %q and %q", got, a, b)
		}
	})
}
