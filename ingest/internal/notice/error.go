package notice

import (
	"fmt"

	"github.com/ladmpsap/pathway/internal/text"
)

// Error is a fault in an input file or in the options, which the user can mend.
// It leaves package ingest as the Error of that package.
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

// Fault returns an Error that its Fix method completes.
func Fault(file string, line int, format string, args ...any) *Error {
	return &Error{File: file, Line: line, Cause: fmt.Sprintf(format, args...)}
}

// Fix says what to do about the fault.
func (e *Error) Fix(format string, args ...any) error {
	e.Remedy = fmt.Sprintf(format, args...)
	return e
}
