package classify

import (
	"github.com/ladmpsap/pathway/classify/internal/descent"
	"github.com/ladmpsap/pathway/classify/internal/design"
)

// TrainerBytes bounds the memory that a Trainer and some subsets of it hold, each with a path at
// work and a few fits. It allows for a fit that selects every set, so most use far less.
func (t *Task) TrainerBytes(subsets int) int64 {
	const fitsKept = 3 // the latest and the best of a path, and as many ridge fits, which are small
	samples, genes, outputs := t.response.Len(), len(t.data.Genes), t.response.Outputs()
	memberships, features := t.groups.features.Dims()
	size := descent.Size{Scores: samples * outputs, Features: features, Groups: t.groups.Len(), Memberships: memberships, Copies: t.options.Penalty == Overlap}
	each := design.Bytes(samples, genes, t.copied, outputs) + size.Bytes() + fitsKept*t.FitBytes()
	return design.QuantisedBytes(samples, genes) + int64(1+subsets)*each
}

// FitBytes bounds the memory of one [Fit].
func (t *Task) FitBytes() int64 {
	const term, pathway = 32, 128 // bytes
	memberships, genes := t.groups.Dims()
	bytes := int64(memberships+genes)*term + int64(t.groups.Len())*pathway
	if outputs := int64(t.response.Outputs()); outputs > 1 {
		bytes += outputs * (int64(memberships+genes)*8 + int64(t.groups.Len())*pathway/2)
	}
	return bytes + bytes/8 // the allocator rounds up
}
