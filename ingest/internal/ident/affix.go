package ident

import (
	"slices"
	"strings"
)

// ByAffix is how JoinTrimmed matches.
const ByAffix = "shared prefix or suffix"

// JoinTrimmed is Join after a prefix, a suffix or both are taken off every id of one list, as in
// DATA.906826 for 906826. It is a last resort, and pairs nothing unless it pairs most of the shorter list.
func JoinTrimmed(samples, others []string) []Pair {
	best, most := slices.Repeat([]Pair{{Index: -1}}, len(samples)), max(1, min(len(samples), len(others))/2)
	try := func(pairs []Pair) {
		n := 0
		for i := range pairs {
			if pairs[i].Index >= 0 {
				pairs[i].How = ByAffix
				n++
			}
		}
		if n > most {
			best, most = pairs, n
		}
	}
	for _, ids := range trimmings(samples) {
		try(Join(ids, others))
	}
	for _, ids := range trimmings(others) {
		try(Join(samples, ids))
	}
	return best
}

// trimmings returns ids without each prefix and suffix that all share, and that a separator sets off.
func trimmings(ids []string) (all [][]string) {
	const mostCuts = 5
	if len(ids) < 2 {
		return nil
	}
	first := ids[0]
	prefixes, suffixes := []string{""}, []string{""}
	shared := func(has func(id, part string) bool, part string) bool {
		return !slices.ContainsFunc(ids, func(id string) bool { return !has(id, part) })
	}
	for i := range len(first) {
		if strings.IndexByte(" ._-:/|", first[i]) < 0 {
			continue
		}
		if shared(strings.HasPrefix, first[:i+1]) {
			prefixes = append(prefixes[:min(len(prefixes), mostCuts)], first[:i+1])
		}
		if len(suffixes) <= mostCuts && shared(strings.HasSuffix, first[i:]) {
			suffixes = append(suffixes, first[i:])
		}
	}
	for _, prefix := range prefixes {
		for _, suffix := range suffixes {
			trimmed := make([]string, len(ids))
			for i, id := range ids {
				trimmed[i] = strings.TrimPrefix(strings.TrimSuffix(id, suffix), prefix)
			}
			all = append(all, trimmed)
		}
	}
	return all[1:]
}

// Rough returns a key that most spellings of a sample's id share, and that is quick to make.
func Rough(id string) string {
	if id = strings.ToUpper(id); strings.HasPrefix(id, "TCGA") {
		if code, ok := asBarcode(id); ok {
			return code[:patientLength]
		}
	}
	return id
}
