package crossval

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
)

// Kind is the purpose of a unit.
type Kind string

// The kinds of unit.
const (
	Final      Kind = "final"       // the model on all samples
	Observed   Kind = "observed"    // an outer fold of the real data
	Permuted   Kind = "permutation" // an outer fold with a shuffled response
	RandomSets Kind = "random_sets" // an outer fold with shuffled genes
)

// Unit is one independent piece of work. Its numbers count from 1, and are 0 where
// they do not apply.
type Unit struct {
	Kind   Kind `json:"kind"`
	Draw   int  `json:"draw"`
	Repeat int  `json:"repeat"`
	Fold   int  `json:"fold"`
}

// String describes the unit in words.
func (u Unit) String() string {
	fold := fmt.Sprintf("repeat %d, fold %d", u.Repeat, u.Fold)
	switch u.Kind {
	case Final:
		return "the final model"
	case Permuted:
		return fmt.Sprintf("permutation %d, %s", u.Draw, fold)
	case RandomSets:
		return fmt.Sprintf("random sets %d, %s", u.Draw, fold)
	}
	return fold
}

// Units lists the units of a plan with these options, as [Plan.Options] returns
// them. The order is fixed, with the final model first.
func (o Options) Units() []Unit {
	units := []Unit{{Kind: Final}}
	add := func(kind Kind, draw int) {
		for repeat := range o.Repeats {
			for fold := range o.Folds {
				units = append(units, Unit{kind, draw, repeat + 1, fold + 1})
			}
		}
	}
	add(Observed, 0)
	for draw := range o.Permutations {
		add(Permuted, draw+1)
	}
	for draw := range o.RandomSets {
		add(RandomSets, draw+1)
	}
	return units
}

// stream names a use of random numbers. The values are part of what a seed means.
type stream uint32

const (
	outerSplit stream = iota + 1
	innerSplit
	shuffledResponse
	shuffledGenes
)

// random returns the generator for one use. Each has its own, so that no unit's
// numbers depend on what else has run.
func random(seed uint64, use stream, draw, repeat, fold int) *rand.Rand {
	key := binary.LittleEndian.AppendUint64(nil, seed)
	for _, v := range []int{int(use), draw, repeat, fold, 0, 0} {
		key = binary.LittleEndian.AppendUint32(key, uint32(v))
	}
	return rand.New(rand.NewChaCha8([32]byte(key)))
}
