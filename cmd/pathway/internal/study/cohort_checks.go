package study

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/internal/text"
)

const (
	// A cohort's scale is far from the training one if the genes' means have typically
	// moved by farShift training deviations, beyond chance, or their deviations have
	// changed by the factor farSpread.
	farShift  = 0.5
	farSpread = 2
)

func (c *cohort) checkMissing(j *job.Job, file string, limit float64) error {
	var share float64
	var ids []string
	for _, g := range c.missing {
		share, ids = share+g.Share, append(ids, g.ID)
	}
	cause := fmt.Sprintf("%s of the model's %s, with %s of its weight, are missing (%s)",
		text.Int(len(ids)), text.Count(len(c.shares), "gene"), text.Percent(share), text.List(ids, 3))
	if share > limit+1e-9 {
		return job.Refuse(file, cause, "give --id-map if the ids are of another type, or raise --max-missing to impute them")
	}
	if len(ids) > 0 {
		j.Warn(cause + "; they count as their training means")
	}
	var thin []string
	for i, imputed := range c.imputed() {
		if imputed > limit+1e-9 {
			thin = append(thin, c.samples[i])
		}
	}
	if len(thin) > 0 {
		j.Warnf("more than %s of the model's weight is imputed for %s (%s); see imputed_weight in predictions.tsv",
			text.Percent(limit), text.Count(len(thin), "sample"), text.List(thin, 3))
	}
	return nil
}

// checkScale compares the genes' means and deviations with the training ones, as
// medians weighted by the genes' shares.
func (c *cohort) checkScale(j *job.Job) {
	var shifts, spreads, weights []float64
	for k, m := range c.own {
		if trained := c.model.Genes[k]; m.n > 0 {
			shifts = append(shifts, math.Abs(m.mean-trained.Mean)/trained.SD)
			spreads, weights = append(spreads, m.sd/trained.SD), append(weights, c.shares[k])
		}
	}
	if len(weights) == 0 {
		return
	}
	n := len(c.samples)
	shift, spread := weightedMedian(shifts, weights), weightedMedian(spreads, weights)
	const advice = "the calls may be biased to one class. Check --transform; for another platform or batch with a like mix of classes, use --rescale cohort"
	switch {
	case shift > farShift+2/math.Sqrt(float64(n)):
		j.Warnf("these samples are on another scale than the training ones: a typical gene's mean is %.1f standard deviations away, so %s", shift, advice)
	case n >= fewSamples && (spread > farSpread || spread < 1.0/farSpread):
		j.Warnf("these samples are on another scale than the training ones: a typical gene varies %.2g times as much, so %s", spread, advice)
	}
}

func weightedMedian(values, weights []float64) float64 {
	weights = slices.Clone(weights)
	stat.SortWeighted(values, weights)
	return stat.Quantile(0.5, stat.Empirical, values, weights)
}
