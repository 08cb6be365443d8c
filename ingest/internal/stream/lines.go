package stream

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// ErrLongLine reports a line over the limit given to NewLines.
var ErrLongLine = errors.New("stream: line too long")

const readBytes = 64 << 10

// Lines reads text by lines, or by blocks of whole lines, with look-ahead.
// Lines end in LF, CRLF or, if that is the file's habit, CR alone.
type Lines struct {
	r       io.Reader
	maxLine int
	buf     []byte // read and not yet consumed
	carry   []byte // memory for the part of a line that follows a block
	err     error  // what ended the reading; io.EOF if all is well
	count   int    // lines consumed
	habit   byte   // the byte that ends lines; 0 until one is seen
	last    byte   // the last byte read
}

// NewLines returns the lines of r, none of which may exceed maxLine bytes.
func NewLines(r io.Reader, maxLine int) *Lines { return &Lines{r: r, maxLine: maxLine} }

// Count returns the number of lines consumed.
func (l *Lines) Count() int { return l.count }

// Unterminated reports, once all is read, whether the last line had no end.
func (l *Lines) Unterminated() bool { return l.last != '\n' && l.last != '\r' }

// Err returns the error that ended the reading, if it was not the end of the text.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

// Next consumes a line and returns it without its end.
func (l *Lines) Next() ([]byte, bool) {
	line, end := l.lineAt(0)
	if end == 0 {
		return nil, false
	}
	l.buf = l.buf[end:]
	l.count++
	return line, true
}

// Peek calls yield with the coming lines and their numbers, until it returns
// false, and consumes nothing.
func (l *Lines) Peek(yield func(number int, line []byte) bool) {
	for start, number := 0, l.count+1; ; number++ {
		line, end := l.lineAt(start)
		if end == start || !yield(number, line) {
			return
		}
		start = end
	}
}

// Block consumes about cap(dst) bytes of whole lines, and at least one line,
// into dst's memory, which grows for a longer line. The result is empty at the end of the text.
func (l *Lines) Block(dst []byte) []byte {
	direct := len(l.buf) < cap(dst)
	if direct { // read straight into dst, so that most bytes are never copied
		l.buf = append(dst[:0], l.buf...)
		l.read()
	}
	_, end := l.lineAt(0)
	end = max(end, bytes.LastIndexByte(l.buf[:min(len(l.buf), cap(dst))], '\n')+1)
	if direct {
		l.carry = append(l.carry[:0], l.buf[end:]...)
		dst, l.buf = l.buf[:end], l.carry
	} else {
		dst, l.buf = append(dst[:0], l.buf[:end]...), l.buf[end:]
	}
	l.count += CountLines(dst)
	return dst
}

// CountLines returns the number of lines in a block.
func CountLines(block []byte) int {
	n := bytes.Count(block, []byte{'\n'})
	if len(block) > 0 && block[len(block)-1] != '\n' {
		n++
	}
	return n
}

// TrimEnd removes the line end, and the end-of-file mark of DOS.
func TrimEnd(line []byte) []byte { return bytes.TrimRight(line, "\r\n\x1a") }

// lineAt returns the line that starts at buf[start] and the index after it,
// which is start if there is none. A line cut off by an error is not a line.
func (l *Lines) lineAt(start int) (line []byte, end int) {
	for searched := start; ; {
		i := bytes.IndexByte(l.buf[searched:], '\n')
		end = len(l.buf)
		if i >= 0 {
			end = searched + i + 1
		}
		switch {
		case end-start > l.maxLine:
			l.err = ErrLongLine
			return nil, start
		case i >= 0 || errors.Is(l.err, io.EOF):
			return TrimEnd(l.buf[start:end]), end
		case l.err != nil:
			return nil, start
		}
		searched = end
		l.buf = slices.Grow(l.buf, readBytes)
		l.read()
	}
}

// read fills the spare capacity of buf.
func (l *Lines) read() {
	start := len(l.buf)
	for len(l.buf) < cap(l.buf) && l.err == nil {
		var n int
		n, l.err = l.r.Read(l.buf[len(l.buf):cap(l.buf)])
		l.buf = l.buf[:len(l.buf)+n]
	}
	if fresh := l.buf[start:]; len(fresh) > 0 {
		l.translate(fresh)
	}
}

// translate turns CR into LF where CR alone ends lines. Elsewhere a stray CR
// is part of its cell, as in GEO's free text.
func (l *Lines) translate(fresh []byte) {
	if l.habit == 0 {
		lf := bytes.Count(fresh, []byte{'\n'})
		switch cr := bytes.Count(bytes.TrimRight(fresh, "\r"), []byte{'\r'}); {
		case cr > 2*lf:
			l.habit = '\r'
		case lf > 0:
			l.habit = '\n'
		}
	}
	if l.habit == '\r' {
		for i, c := range fresh {
			if c == '\r' {
				fresh[i] = '\n'
			}
		}
	}
	l.last = fresh[len(fresh)-1]
}
