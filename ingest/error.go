package ingest

import (
	"errors"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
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
func (e *Error) Error() string { return (*notice.Error)(e).Error() }

// publish turns a fault that an inner package found into an Error. Every
// exported function that reads defers it.
func publish(err *error) {
	if fault, ok := errors.AsType[*notice.Error](*err); ok {
		*err = (*Error)(fault)
	}
}
