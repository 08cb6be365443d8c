package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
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
	*analysis
	model  *classify.Model
	rule   classify.Linear
	data   classify.Data
	shares []float64 // of Σ|weight|, for each gene

	own     []moments // of each gene among these samples
	missing []MissingGene
}

type moments struct {
	n        int
	mean, sd float64
}

func newCohort(a *analysis, model *classify.Model) *cohort {
	c, values := &cohort{analysis: a, model: model, rule: model.Linear()}, a.study.values()
	absent := slices.Repeat([]float64{math.NaN()}, len(c.Design.IDs))
	var total float64
	for _, gene := range model.Genes {
		total += math.Abs(gene.Weight)
	}
	for _, gene := range model.Genes {
		row, share := absent, math.Abs(gene.Weight)/cmp.Or(total, 1)
		if g, found := slices.BinarySearch(a.Genes, gene.ID); found {
			row = values[g]
		}
		known := slices.DeleteFunc(slices.Clone(row), math.IsNaN)
		m := moments{n: len(known)}
		if m.n == 0 {
			c.missing = append(c.missing, MissingGene{ID: gene.ID, Share: share})
		} else if m.mean, m.sd = stat.PopMeanStdDev(known, nil); slices.Min(known) == slices.Max(known) {
			m.sd = 0
		}
		c.data.Genes, c.shares, c.own = append(c.data.Genes, row), append(c.shares, share), append(c.own, m)
	}
	slices.SortStableFunc(c.missing, func(a, b MissingGene) int { return cmp.Compare(b.Share, a.Share) })
	return c
}

// prepare checks that the model can speak of these samples, and settles their scaling.
func (c *cohort) prepare(rescale Rescale, maxMissing float64) error {
	for _, covariate := range c.model.Covariates {
		rows, err := covariate.Rows(c.study.Sheet[covariate.Name])
		if err != nil {
			return refuse(c.study.inputs.Labels, err.Error(), "use the values of the training samples, or NA")
		}
		c.data.Covariates = append(c.data.Covariates, rows...)
	}
	if err := c.checkMissing(maxMissing); err != nil {
		return err
	}
	if rescale != RescaleCohort {
		return nil
	}
	if n := len(c.Design.IDs); n < leastSamples {
		return refuse(c.study.inputs.Expression, text.Count(n, "sample")+" cannot be standardised on their own", "leave out --rescale cohort")
	} else if n < fewSamples {
		c.warnf("--rescale cohort has only %d samples to take each gene's mean and deviation from", n)
	}
	for k, m := range c.own {
		// A gene that is constant here then adds nothing.
		c.rule.Genes[k].Mean, c.rule.Genes[k].SD = m.mean, cmp.Or(m.sd, math.Inf(1))
	}
	return nil
}

func (c *cohort) checkMissing(limit float64) error {
	var share float64
	var ids []string
	for _, g := range c.missing {
		share, ids = share+g.Share, append(ids, g.ID)
	}
	cause := fmt.Sprintf("%s of the model's %s, with %s of its weight, are missing (%s)",
		text.Int(len(ids)), text.Count(len(c.shares), "gene"), text.Percent(share), text.List(ids, 3))
	if share > limit+1e-9 {
		return refuse(c.study.inputs.Expression, cause,
			"train again with this matrix as --only-genes, give --id-map if the ids are of another type or age, or raise --max-missing to impute them")
	}
	if len(ids) > 0 {
		c.warnf("%s; they count as their training means", cause)
	}
	var thin []string
	for i, imputed := range c.imputed() {
		if imputed > limit+1e-9 {
			thin = append(thin, c.Design.IDs[i])
		}
	}
	if len(thin) > 0 {
		c.warnf("more than %s of the model's weight is imputed for %s (%s); see imputed_weight in predictions.tsv",
			text.Percent(limit), text.Count(len(thin), "sample"), text.List(thin, 3))
	}
	return nil
}

// known tells the checks of the model. Samples that are scaled on their own need not be like its own.
func (c *cohort) known(rescale Rescale) qc.Study {
	known := qc.Study{Predicting: true}
	for k := 0; rescale != RescaleCohort && k < len(c.model.Genes); k++ {
		gene := c.model.Genes[k]
		known.Trained = append(known.Trained, qc.TrainedGene{Weight: gene.Weight, Mean: gene.Mean, SD: gene.SD, Values: c.data.Genes[k]})
	}
	return known
}

// seen reports whether the genes have the very means that they had in training. That tells
// nothing if they were centred.
func (c *cohort) seen() bool {
	centred := true
	for k, gene := range c.model.Genes {
		if c.own[k].n > 0 && math.Abs(c.own[k].mean-gene.Mean) > 1e-9*gene.SD {
			return false
		}
		centred = centred && (c.own[k].n == 0 || math.Abs(gene.Mean) < 1e-3*gene.SD)
	}
	return !centred
}

func (c *cohort) scores() ([]float64, error) {
	scores := c.rule.Scores(c.data, seq.Indices(len(c.Design.IDs)))
	if i := slices.IndexFunc(scores, func(s float64) bool { return math.IsNaN(s) || math.IsInf(s, 0) }); i >= 0 {
		return nil, refuse(c.study.inputs.Expression, fmt.Sprintf("the score of sample %q overflows", c.Design.IDs[i*len(c.Design.IDs)/len(scores)]), "look for an enormous value in that sample, or in the model")
	}
	return scores, nil
}

// imputed returns each sample's share of the weight that has no value.
func (c *cohort) imputed() []float64 {
	shares := make([]float64, len(c.Design.IDs))
	for k, row := range c.data.Genes {
		for i, v := range row {
			if math.IsNaN(v) {
				shares[i] += c.shares[k]
			}
		}
	}
	return shares
}
