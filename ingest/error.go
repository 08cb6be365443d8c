package ingest

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/internal/text"
)

// Error is a fault in an input file or in the options, which the user can
// mend. It calls an option by its flag in the pathway command, such as
// --label-column for Options.LabelColumn. The wording may change.
type Error struct {
	File   string // empty if no single file is at fault
	Line   int    // from 1; 0 if no single line is at fault
	Cause  string // what is wrong
	Remedy string // what to do about it
}

// Error returns "file:line: cause; remedy", without the parts that are empty,
// and with control characters replaced.
func (e *Error) Error() string {
	message := e.Cause
	switch {
	case e.File != "" && e.Line > 0:
		message = fmt.Sprintf("%s:%d: %s", e.File, e.Line, message)
	case e.File != "":
		message = e.File + ": " + message
	}
	if e.Remedy != "" {
		message += "; " + e.Remedy
	}
	return text.Printable(message)
}

// fault returns an Error that its remedy method completes.
func fault(file string, line int, format string, args ...any) *Error {
	return &Error{File: file, Line: line, Cause: fmt.Sprintf(format, args...)}
}

func (e *Error) remedy(format string, args ...any) error {
	e.Remedy = fmt.Sprintf(format, args...)
	return e
}

// quote makes a user's text safe and short enough for a message.
func quote(s string) string {
	const longest = 60
	if runes := []rune(s); len(runes) > longest {
		s = string(runes[:longest]) + "..."
	}
	return strconv.Quote(s)
}

// examples quotes the first few of ids.
func examples(ids []string) string { return quoteList(ids, 3) }

func quoteList(ids []string, most int) string { return listSome(ids, most, quote) }

// listSome joins the first few items, and shows whether there are more.
func listSome[T any](items []T, most int, show func(T) string) string {
	var shown []string
	for _, item := range items[:min(len(items), most)] {
		shown = append(shown, show(item))
	}
	if len(items) > most {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}

// count returns "1 gene" or "2 genes".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func raggedRow(file string, line, found, expected int) error {
	return fault(file, line, "this row has %s, but %d are expected", count(found, "cell"), expected).
		remedy("look for a stray or missing separator or quote, or a file that was cut short")
}

func infiniteValue(e *Error) error {
	return e.remedy("write NA for an infinite value; if it is the log of 0, add 1 before taking logs, or give the unlogged values")
}
