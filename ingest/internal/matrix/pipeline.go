package matrix

import (
	"io"
	"math"
	"sync"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/text"
)

// blockBytes is the text that one parser takes at a time, small enough to stay in
// a core's cache.
const blockBytes = 512 << 10

// maxThreads is more parsers than one goroutine can cut blocks for.
const maxThreads = 64

// A textBody parses the rows of a text matrix in parallel. One goroutine cuts
// the text into blocks, and queues for each a channel that will get its batch;
// so batches arrive in the file's order, and the first fault is the one reported.
type textBody struct {
	*plan
	t       *tabular.Scanner
	first   []tabular.Row // until the start
	threads int
	queue   chan chan parsed
	quit    chan struct{}
	once    sync.Once
	rows    int
	endLine int
}

func (b *textBody) start(columns []int) error {
	p := newParser(b.t.Name, b.plan, columns)
	if err := p.findDecimalMark(b.t, b.first); err != nil {
		return err
	}
	b.first, b.queue = nil, make(chan chan parsed, 2*b.threads)
	go b.cut(p, b.threads)
	return nil
}

// cut owns t.lines until it closes the queue.
func (b *textBody) cut(p *parser, threads int) {
	defer close(b.queue)
	// Owning a buffer is the licence to parse. The extra one is being filled.
	buffers := make(chan []byte, threads+1)
	for range cap(buffers) {
		buffers <- nil
	}
	for {
		buffer, lineNumber := <-buffers, b.t.Lines.Count()+1
		if buffer == nil {
			buffer = make([]byte, 0, blockBytes)
		}
		block := b.t.Lines.Block(buffer)
		if len(block) == 0 {
			return
		}
		result := make(chan parsed, 1)
		select {
		case b.queue <- result:
		case <-b.quit:
			return
		}
		if lineNumber > source.MaxRows && p.long == nil {
			result <- parsed{err: b.t.TooManyRows(lineNumber)}
			return
		}
		parse := func() {
			out := p.parse(block, lineNumber)
			buffers <- block
			result <- out
		}
		if threads == 1 {
			parse()
		} else {
			go parse()
		}
	}
}

func (b *textBody) next() (arrow.Record, error) {
	for result := range b.queue {
		out := <-result
		if out.err == nil && b.endLine > 0 && out.rows > 0 {
			out.err = textAfterEnd(b.t.Name, b.endLine)
		}
		for _, bad := range out.flaws {
			b.noteFlaw(bad)
		}
		if out.guessed {
			b.t.WarnOfEncoding()
		}
		b.rows, b.endLine = b.rows+out.rows, max(b.endLine, out.endLine)
		if out.err == nil && out.batch.NumRows() > 0 {
			return out.batch, nil
		}
		if out.batch != nil {
			out.batch.Release()
		}
		if out.err != nil {
			return nil, out.err
		}
	}
	if err := b.t.Failure(); err != nil {
		return nil, err
	}
	return nil, b.checkEnd()
}

// checkEnd uses whatever a format offers to tell a whole file from part of one.
func (b *textBody) checkEnd() error {
	t, p := b.t, b.plan
	switch {
	case p.endMarker != "" && b.endLine == 0:
		return t.Fault(t.Lines.Count(), "the file ends before %s, so it was cut short", p.endMarker).Fix("download it again")
	case p.declaredLine == 0 || p.declared == b.rows:
	case p.declared < b.rows || p.declared == t.Lines.Count() && !t.Lines.Unterminated():
		// Some programs declare the number of lines.
		t.Warn("line %d declares %s, but the file holds %d, which were all read; check that none is missing",
			p.declaredLine, text.Count(p.declared, "row"), b.rows)
	default:
		return t.Fault(p.declaredLine, "%s are declared, but the file holds %d", text.Count(p.declared, "row"), b.rows).
			Fix("download the file again if it was cut short, or else correct the number")
	}
	if p.endMarker == "" && p.declaredLine == 0 && t.Lines.Unterminated() && t.Compression == "" {
		t.Warn("the last line has no line end; check that the file was not cut short")
	}
	return io.EOF
}

func (b *textBody) stop() { b.once.Do(func() { close(b.quit) }) }

func textAfterEnd(file string, endLine int) error {
	return notice.Fault(file, endLine, "the table ends here, but more text follows").Fix("give one series at a time")
}

// blankOut makes the values that equal filler missing.
func blankOut(values []float64, filler float64) {
	for i, v := range values {
		if v == filler {
			values[i] = math.NaN()
		}
	}
}
