package penalty

import (
	"encoding/binary"

	"github.com/ladmpsap/pathway/groups"
)

// restriction is the overlap penalty with all but some genes held at zero. Groups
// that are left with the same genes merge into one part, and their weights add up.
type restriction struct {
	geneList    []int
	parts       *groups.Selection // over those genes
	partWeights []float64

	touched []int // the groups that hold any of the genes
	partOf  []int // for each of those
}

// restrict takes genes in order. holders.Group(g) lists the groups that hold gene g.
func restrict(holders *groups.Selection, a []float64, genes []int) *restriction {
	members := make([][]int, len(a))
	for k, g := range genes {
		for _, j := range holders.Group(g) {
			members[j] = append(members[j], k)
		}
	}
	r := &restriction{geneList: genes}
	var parts [][]int
	var key []byte
	known := map[string]int{}
	for j, list := range members {
		if len(list) == 0 {
			continue
		}
		key = key[:0]
		for _, k := range list {
			key = binary.AppendUvarint(key, uint64(k))
		}
		part, ok := known[string(key)]
		if !ok {
			part = len(parts)
			known[string(key)] = part
			parts, r.partWeights = append(parts, list), append(r.partWeights, 0)
		}
		r.partWeights[part] += a[j]
		r.touched, r.partOf = append(r.touched, j), append(r.partOf, part)
	}
	r.parts = groups.NewSelection(len(genes), parts)
	return r
}

// rows returns the entries of a part in a vector with one for each membership.
func (r *restriction) rows(v []float64, part int) []float64 {
	offsets := r.parts.Offsets()
	return v[offsets[part]:offsets[part+1]]
}

func (r *restriction) Genes() []int { return r.geneList }
