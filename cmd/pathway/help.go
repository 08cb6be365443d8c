package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// commonFlags are what a first run needs, in the order in which one thinks of them.
var commonFlags = []string{
	"model", "input", "expression", "labels", "gene-sets", "out",
	"label-column", "positive", "negative", "group-column", "covariates",
}

// helpTemplate lists a command's common options first, and then the others by category.
// urfave/cli's own sorts them all by name, and repeats each one that takes several values.
func helpTemplate(flags []cli.Flag) string {
	type option struct {
		rank          int
		heading, line string
	}
	var options []option
	for _, flag := range flags {
		o := option{rank: slices.Index(commonFlags, flag.Names()[0]), heading: "Common", line: flag.String()}
		if o.rank < 0 {
			o.rank, o.heading = len(commonFlags), flag.(cli.CategorizableFlag).GetCategory()
		}
		names, usage, _ := strings.Cut(o.line, "\t")
		names, _, _ = strings.Cut(names, " [")
		o.line = names + "\t" + usage
		options = append(options, o)
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Or(a.rank-b.rank, strings.Compare(a.heading, b.heading)) })
	var list strings.Builder
	for k, o := range options {
		if o.heading != "" && (k == 0 || o.heading != options[k-1].heading) {
			list.WriteString("\n   " + o.heading + "\n")
		}
		list.WriteString("   " + o.line + "\n")
	}
	if len(options) == 0 {
		return ""
	}
	head, _, _ := strings.Cut(cli.CommandHelpTemplate, "{{if .VisibleFlagCategories}}")
	return fmt.Sprintf("%s\n\nOPTIONS:\n{{%q}}", head, strings.TrimPrefix(list.String(), "\n"))
}
