package matrix

import "slices"

// Where a row belongs to one sample, it is read before the samples are chosen. A value in it that
// is no number is then only a flaw, and becomes a fault if that sample is kept.
type flaws struct {
	samples []string // in the file's order
	first   map[string]error
}

// A flaw is the fault of a row with these text cells.
type flaw struct {
	text []string
	err  error
}

// tolerate makes b read bad values as missing, if it can, and note them under their row's sample.
func (f *flaws) tolerate(b body, sampleOf func(text []string) string) {
	planned, ok := b.(interface{ onFlaw(func(flaw)) })
	if !ok {
		return
	}
	f.first = map[string]error{}
	planned.onFlaw(func(bad flaw) {
		if id := sampleOf(bad.text); f.first[id] == nil {
			f.samples, f.first[id] = append(f.samples, id), bad.err
		}
	})
}

func (p *plan) onFlaw(note func(flaw)) { p.noteFlaw = note }

// among returns the first fault of the given samples, or nil.
func (f *flaws) among(samples []string) error {
	if f.samples == nil {
		return nil
	}
	samples = slices.Sorted(slices.Values(samples))
	for _, id := range f.samples {
		if _, kept := slices.BinarySearch(samples, id); kept {
			return f.first[id]
		}
	}
	return nil
}
