package meta

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

func warnings(studies []Study) (warnings []string) {
	all := seq.Indices(len(studies))
	names := func(some []int) (names []string) {
		for _, a := range some {
			names = append(names, studies[a].Name)
		}
		return names
	}
	if alike := seq.Partition(all, func(a int) string { return strings.ToLower(studies[a].Positive) }); len(alike) > 1 {
		var kinds []string
		for _, some := range alike {
			kinds = append(kinds, fmt.Sprintf("%q in %s", studies[some[0]].Positive, text.List(names(some), 3)))
		}
		warnings = append(warnings, fmt.Sprintf("the positive classes or outcomes differ (%s); unless they mean the same, up in one study is not up in another, so rerun it with another --positive",
			strings.Join(kinds, "; ")))
	}
	if alike := seq.Partition(all, func(a int) string { return strings.Join(slices.Sorted(slices.Values(studies[a].Collections)), " ") }); len(alike) > 1 {
		warnings = append(warnings, fmt.Sprintf("the collections of gene sets differ (%s and %s); sets are matched by name, and a set's shift depends on the others in its collection",
			studies[alike[0][0]].Name, studies[alike[1][0]].Name))
	}
	const counted = "a sample that counts twice makes p too small"
	if pairs, _ := sharing(studies, func(s Study) []string { return s.Data }); pairs != nil {
		warnings = append(warnings, fmt.Sprintf("some studies share an input file (%s); %s", text.List(pairs, 3), counted))
	}
	if pairs, ids := sharing(studies, func(s Study) []string { return s.Samples }); pairs != nil {
		warnings = append(warnings, fmt.Sprintf("some studies share samples, to judge by their ids (%s: %s); %s", text.List(pairs, 3), text.List(ids, 3), counted))
	}
	return warnings
}

// sharing names the pairs of studies that have some item in common, and those items.
func sharing(studies []Study, items func(Study) []string) (pairs, shared []string) {
	first := map[string]int{}
	for a, s := range studies {
		for _, item := range items(s) {
			if b, seen := first[item]; !seen {
				first[item] = a
			} else if b != a {
				pairs, shared = append(pairs, studies[b].Name+" with "+s.Name), append(shared, item)
			}
		}
	}
	return seq.Distinct(pairs), seq.Distinct(shared)
}
