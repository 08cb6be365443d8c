package stream

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns u as UTF-8 without a byte-order mark; head is u's start. It
// reports false if the stream is not text.
func Decode(u Unpacked, head []byte) (io.Reader, bool) {
	if e := wideEncoding(head); e != nil {
		return e.NewDecoder().Reader(u), true
	}
	const mark = "\ufeff"
	for bytes.HasPrefix(head, []byte(mark)) {
		head = head[len(mark):]
		_, _ = u.Discard(len(mark)) // cannot fail: the bytes are buffered
	}
	control := 0
	for _, c := range head {
		if c < '\t' || c > '\r' && c < ' ' {
			control++
		}
	}
	return u, control <= 1+len(head)/20 // random bytes have twice that share; text, a stray one
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and UTF-16 without one
// by the zero byte beside each ASCII character.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	most, few := len(head)*2/5, len(head)/50
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros[1] > most && zeros[0] <= few:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros[0] > most && zeros[1] <= few:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// String returns a cell as valid UTF-8. Bytes that are not are taken for
// Windows-1252, which guessed reports.
func String(cell []byte) (s string, guessed bool) {
	if utf8.Valid(cell) {
		return string(cell), false
	}
	runes := make([]rune, len(cell))
	for i, c := range cell {
		runes[i] = charmap.Windows1252.DecodeByte(c)
	}
	return string(runes), true
}
