package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/qc"
)

const (
	// A cohort's own means and deviations are too rough below fewSamples, and
	// meaningless below leastSamples.
	leastSamples = 3
	fewSamples   = 10
)

// cohort is new samples, laid out in the order of a model's genes.
type cohort struct {
	model   *classify.Model
	rule    classify.Linear
	data    classify.Data
	samples []string
	shares  []float64 // of Σ|weight|, for each gene

	own     []moments // of each gene among these samples
	missing []output.MissingGene
}

type moments struct {
	n        int
	mean, sd float64
}

func newCohort(model *classify.Model, d *ingest.Dataset) *cohort {
	c := &cohort{model: model, rule: model.Linear(), samples: d.Matrix.Samples()}
	absent := slices.Repeat([]float64{math.NaN()}, len(c.samples))
	var total float64
	for _, gene := range model.Genes {
		total += math.Abs(gene.Weight)
	}
	for _, gene := range model.Genes {
		row, share := absent, math.Abs(gene.Weight)/cmp.Or(total, 1)
		if g, found := slices.BinarySearch(d.Matrix.Genes(), gene.ID); found {
			row = d.Matrix.Row(g)
		}
		known := slices.DeleteFunc(slices.Clone(row), math.IsNaN)
		m := moments{n: len(known)}
		if m.n == 0 {
			c.missing = append(c.missing, output.MissingGene{ID: gene.ID, Share: share})
		} else if m.mean, m.sd = stat.PopMeanStdDev(known, nil); slices.Min(known) == slices.Max(known) {
			m.sd = 0
		}
		c.data.Genes, c.shares, c.own = append(c.data.Genes, row), append(c.shares, share), append(c.own, m)
	}
	slices.SortStableFunc(c.missing, func(a, b output.MissingGene) int { return cmp.Compare(b.Share, a.Share) })
	return c
}

func (c *cohort) addCovariates(d *ingest.Dataset) error {
	for _, covariate := range c.model.Covariates {
		rows, err := covariate.Rows(d.Columns[covariate.Name])
		if err != nil {
			return err
		}
		c.data.Covariates = append(c.data.Covariates, rows...)
	}
	return nil
}

// prepare checks that the model can speak of these samples, and settles their scaling.
func (c *cohort) prepare(j *job.Job, file string, s PredictSettings) error {
	if err := c.checkMissing(j, file, s.MaxMissing); err != nil {
		return err
	}
	if s.Rescale == RescaleModel {
		return nil
	}
	if n := len(c.samples); n < leastSamples {
		return job.Refuse(file, text.Count(n, "sample")+" cannot be standardised on their own", "leave out --rescale cohort")
	} else if n < fewSamples {
		j.Warnf("--rescale cohort has only %d samples to take each gene's mean and deviation from", n)
	}
	for k, m := range c.own {
		// A gene that is constant here then adds nothing.
		c.rule.Genes[k].Mean, c.rule.Genes[k].SD = m.mean, cmp.Or(m.sd, math.Inf(1))
	}
	return nil
}

func (c *cohort) checkMissing(j *job.Job, file string, limit float64) error {
	var share float64
	var ids []string
	for _, g := range c.missing {
		share, ids = share+g.Share, append(ids, g.ID)
	}
	cause := fmt.Sprintf("%s of the model's %s, with %s of its weight, are missing (%s)",
		text.Int(len(ids)), text.Count(len(c.shares), "gene"), text.Percent(share), text.List(ids, 3))
	if share > limit+1e-9 {
		return job.Refuse(file, cause, "give --id-map if the ids are of another type or age, or raise --max-missing to impute them")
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

// known tells the checks of the model. Samples that are scaled on their own need not be like its own.
func (c *cohort) known(rescale Rescale) qc.Study {
	known := qc.Study{Predicting: true}
	for _, covariate := range c.model.Covariates {
		known.Covariates = append(known.Covariates, covariate.Name)
	}
	for k := 0; rescale == RescaleModel && k < len(c.model.Genes); k++ {
		gene := c.model.Genes[k]
		known.Trained = append(known.Trained, qc.TrainedGene{Weight: gene.Weight, Mean: gene.Mean, SD: gene.SD, Values: c.data.Genes[k]})
	}
	return known
}

func (c *cohort) scores(file string) ([]float64, error) {
	scores := c.rule.Scores(c.data, seq.Indices(len(c.samples)))
	if i := slices.IndexFunc(scores, func(s float64) bool { return math.IsNaN(s) || math.IsInf(s, 0) }); i >= 0 {
		return nil, job.Refuse(file, fmt.Sprintf("the score of sample %q overflows", c.samples[i*len(c.samples)/len(scores)]), "look for an enormous value in that sample, or in the model")
	}
	return scores, nil
}

// imputed returns each sample's share of the weight that has no value.
func (c *cohort) imputed() []float64 {
	shares := make([]float64, len(c.samples))
	for k, row := range c.data.Genes {
		for i, v := range row {
			if math.IsNaN(v) {
				shares[i] += c.shares[k]
			}
		}
	}
	return shares
}
