package notice

import (
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/internal/text"
)

// Warnings are sentences that are safe to print.
type Warnings []string

// Add adds a warning unless it has been given.
func (w *Warnings) Add(format string, args ...any) {
	if warning := text.Printable(fmt.Sprintf(format, args...)); !slices.Contains(*w, warning) {
		*w = append(*w, warning)
	}
}

// Omissions are the ids that were left out, by reason.
type Omissions map[string][]string

// Add records that id was left out.
func (o *Omissions) Add(reason, id string) {
	if *o == nil {
		*o = Omissions{}
	}
	(*o)[reason] = append((*o)[reason], id)
}

// LooseMatches are the pairs of unequal ids that were matched, by the rule that did it.
type LooseMatches map[string][][2]string

// Add records that the matrix's id was taken for matched.
func (l *LooseMatches) Add(rule, id, matched string) {
	if *l == nil {
		*l = LooseMatches{}
	}
	(*l)[rule] = append((*l)[rule], [2]string{id, matched})
}
