package notice

import (
	"strconv"
	"strings"
)

// MaxExamples is the number of ids that stand for a longer list.
const MaxExamples = 3

// Quote makes a user's text safe and short enough for a message.
func Quote(s string) string {
	const longest = 60
	if runes := []rune(s); len(runes) > longest {
		s = string(runes[:longest]) + "..."
	}
	return strconv.Quote(s)
}

// Examples quotes the first few of ids.
func Examples(ids []string) string { return QuoteList(ids, MaxExamples) }

// QuoteList quotes at most the given number of ids.
func QuoteList(ids []string, most int) string { return ListSome(ids, most, Quote) }

// ListSome joins the first few items, and shows whether there are more.
func ListSome[T any](items []T, most int, show func(T) string) string {
	var shown []string
	for _, item := range items[:min(len(items), most)] {
		shown = append(shown, show(item))
	}
	if len(items) > most {
		shown = append(shown, "...")
	}
	return strings.Join(shown, ", ")
}
