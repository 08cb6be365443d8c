// Package stream turns a file as it was saved into lines of text: it undoes
// compression, UTF-16 and foreign line ends, and bounds what that may cost.
package stream

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// ErrTooLarge reports a stream that unpacks to more than its limit.
var ErrTooLarge = errors.New("stream: too large")

// headBytes is how much of a stream can be looked at before it is read.
const headBytes = 4096

// maxLayers allows for a browser that compresses a .gz file again.
const maxLayers = 2

// Unpacked is a stream with its compression undone.
type Unpacked struct {
	*bufio.Reader
	// Compression is "gzip", "zstd", "bzip2" or empty.
	Compression string
}

// Unpack recognises compression by its signature. Reading more bytes from the
// result than limit allows at that moment gives ErrTooLarge.
func Unpack(r io.Reader, limit func() int64) (Unpacked, error) {
	u := Unpacked{Reader: bufio.NewReaderSize(r, headBytes)}
	for range maxLayers {
		head, err := u.Head()
		if err != nil {
			return u, err
		}
		switch {
		case bytes.HasPrefix(head, []byte("\x1f\x8b")):
			u.Compression = "gzip"
			r, err = gzip.NewReader(u.Reader)
		case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(head, []byte("\x50\x2a\x4d\x18")):
			// With a concurrency of one the decoder starts no goroutine and needs no Close.
			u.Compression = "zstd"
			r, err = zstd.NewReader(u.Reader, zstd.WithDecoderConcurrency(1))
		case len(head) >= 10 && string(head[:3]) == "BZh" && string(head[4:10]) == "1AY&SY":
			u.Compression = "bzip2"
			r = bzip2.NewReader(u.Reader)
		default:
			return u, nil
		}
		if err != nil {
			return u, err
		}
		u.Reader = bufio.NewReaderSize(&limited{r: r, limit: limit}, headBytes)
	}
	return u, nil
}

// Head returns the first bytes of the stream without consuming them.
func (u Unpacked) Head() ([]byte, error) {
	head, err := u.Peek(headBytes)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// limited is an io.LimitedReader whose limit is an error, not an early end.
type limited struct {
	r     io.Reader
	limit func() int64
	read  int64
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if l.read += int64(n); l.read > l.limit() {
		return 0, ErrTooLarge
	}
	return n, err
}
