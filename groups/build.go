package groups

import (
	"encoding/binary"
	"slices"
)

// Limits bound the size of a set: the number of its distinct usable genes.
// Zero means no bound. An empty set is always dropped.
type Limits struct {
	Min int `json:"min"`
	Max int `json:"max"`
}

// Reason says why a set was dropped.
type Reason string

// The reasons for dropping a set.
const (
	Empty    Reason = "no measured gene"
	TooSmall Reason = "too small"
	TooLarge Reason = "too large"
)

// Dropped records a set that is in no group.
type Dropped struct {
	Set    int // its index among the sets given to Build
	Size   int
	Reason Reason
}

// Collection is a list of gene sets, reduced to distinct groups of usable genes.
type Collection struct {
	*Selection
	// Sets lists, for each group, the sets whose usable genes are exactly its own.
	Sets [][]int
	// Dropped lists the other sets.
	Dropped []Dropped
}

// Build restricts each set to the genes marked usable, drops the sets outside the
// limits, and merges those left with the same genes. A set holds indices into
// usable, in any order; Build panics on one that is out of range. Groups come in
// the order of their first sets.
func Build(sets [][]int, usable []bool, limits Limits) *Collection {
	memberships := 0
	for _, set := range sets {
		if limits.Max == 0 || len(set) <= limits.Max {
			memberships += len(set)
		}
	}
	c := &Collection{Selection: &Selection{genes: len(usable), offsets: []int{0}, indices: make([]int, 0, memberships)}}
	groupOf := make(map[string]int, len(sets))
	var genes []int
	var key []byte
	for i, set := range sets {
		genes = slices.DeleteFunc(append(genes[:0], set...), func(g int) bool { return !usable[g] })
		slices.Sort(genes)
		genes = slices.Compact(genes)
		if reason := limits.refuse(len(genes)); reason != "" {
			c.Dropped = append(c.Dropped, Dropped{Set: i, Size: len(genes), Reason: reason})
			continue
		}
		key = key[:0]
		for _, g := range genes {
			key = binary.AppendUvarint(key, uint64(g))
		}
		if j, ok := groupOf[string(key)]; ok {
			c.Sets[j] = append(c.Sets[j], i)
			continue
		}
		groupOf[string(key)] = len(c.Sets)
		c.Sets = append(c.Sets, []int{i})
		c.indices = append(c.indices, genes...)
		c.offsets = append(c.offsets, len(c.indices))
	}
	return c
}

func (l Limits) refuse(size int) Reason {
	switch {
	case size == 0:
		return Empty
	case size < l.Min:
		return TooSmall
	case l.Max > 0 && size > l.Max:
		return TooLarge
	}
	return ""
}
