//go:build unix

package main

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/reference"
)

const lasso = "lasso"

// problem is a path, stated both for pathway and in plain terms for the peers.
type problem struct {
	name, penalty string
	mu, optimum   []float64

	data    classify.Data
	sets    [][]int
	options classify.Options

	outcome outcome
	x       [][]float64 // standardised, a row for each gene in some group
	genes   []int       // their rows in data
	groups  [][]int     // over x
	weights []float64
	groupOf map[int]int // by a group's first set
}

// solution is one point of a path. Under the overlap penalty its values are w, and
// otherwise the groups' v_j, end to end. A gene's weights in several classes stand together.
type solution struct {
	intercepts, values []float64
}

func loadProblem(ctx context.Context, c reference.Case) (*problem, error) {
	p := &problem{
		name: c.Name, penalty: c.Penalty, mu: c.Mu, optimum: c.Objective,
		options: classify.Options{
			Penalty: classify.Penalty(c.Penalty), GroupWeights: classify.GroupWeights(c.GroupWeights),
			Limits: groups.Limits{Min: c.MinSize, Max: reference.MaxSize},
		},
	}
	if c.Outcome != "" {
		d, err := c.Cohort()
		if err != nil {
			return nil, err
		}
		p.outcome = outcomes[c.Outcome](d)
		p.data, p.sets = classify.Data{Genes: d.Genes, Response: p.outcome.response}, d.Sets
		return p, p.statePlainly()
	}
	d, err := ingest.Load(ctx, ingest.Options{
		Expression: c.Expression, Labels: c.Labels, GeneSets: []string{c.GeneSets}, Positive: c.Positive,
		Transform: ingest.TransformNone, Match: ingest.MatchExact,
	})
	if err != nil {
		return nil, err
	}
	p.data.Response, p.outcome, p.options.ClassWeight = classify.NewResponse(d.Response), binomial(d.Response.Positive), classify.Unweighted
	for g := range d.Matrix.Genes() {
		p.data.Genes = append(p.data.Genes, d.Matrix.Row(g))
	}
	for _, set := range d.Sets {
		p.sets = append(p.sets, set.Genes)
	}
	return p, p.statePlainly()
}

// statePlainly gives the peers standardised values and merged sets for free.
func (p *problem) statePlainly() error {
	task, err := classify.NewTask(p.data, p.sets, p.options)
	if err != nil {
		return err
	}
	c := task.Groups()
	p.genes, p.groupOf, p.x, p.groups, p.weights = c.Genes(), map[int]int{}, nil, nil, nil
	for _, g := range p.genes {
		row := slices.Clone(p.data.Genes[g])
		mean, sd := stat.PopMeanStdDev(row, nil)
		floats.AddConst(-mean, row)
		p.x = append(p.x, floats.ScaleTo(row, 1/sd, row))
	}
	for j, sets := range c.Sets {
		var group []int
		for _, g := range c.Group(j) {
			group = append(group, p.place(g))
		}
		weight := 1.0
		if p.options.GroupWeights == classify.Sqrt {
			weight = math.Sqrt(float64(len(group)))
		}
		if p.options.Penalty == classify.Overlap {
			weight *= float64(len(sets))
		}
		p.groups, p.weights, p.groupOf[sets[0]] = append(p.groups, group), append(p.weights, weight), j
	}
	return nil
}

func (p *problem) place(gene int) int {
	k, _ := slices.BinarySearch(p.genes, gene)
	return k
}

// singletons returns the lasso on the same genes. Its optima are the dual values of
// very tight fits.
func (p *problem) singletons(ctx context.Context) (*problem, error) {
	q := &problem{name: p.name, penalty: lasso, data: p.data, outcome: p.outcome, options: classify.Options{ClassWeight: classify.Unweighted}}
	for _, g := range p.genes {
		q.sets = append(q.sets, []int{g})
	}
	path, err := q.open()
	if err != nil {
		return nil, err
	}
	for _, mu := range path.Grid(20) {
		fit, err := path.Fit(ctx, 0.95*mu, 1e-10)
		if err != nil {
			return nil, err
		}
		q.mu, q.optimum = append(q.mu, fit.Mu), append(q.optimum, fit.Objective-fit.Gap)
	}
	return q, q.statePlainly()
}

func (p *problem) open() (*classify.Path, error) {
	task, err := classify.NewTask(p.data, p.sets, p.options)
	if err != nil {
		return nil, err
	}
	trainer, err := task.Train(nil)
	if err != nil {
		return nil, err
	}
	return trainer.Pathways(), nil
}

func (p *problem) samples() int { return p.outcome.response.Len() }
func (p *problem) outputs() int { return p.outcome.response.Outputs() }

func (p *problem) size() int {
	if p.options.Penalty == classify.Overlap {
		return len(p.x)
	}
	return len(slices.Concat(p.groups...)) * p.outputs()
}

func (p *problem) solutionOf(fit *classify.Fit) solution {
	s := solution{[]float64{(fit.Intercept - p.outcome.mean) / p.outcome.sd}, make([]float64, p.size())}
	for k, class := range fit.Classes {
		s.intercepts = append(s.intercepts[:k], class.Intercept)
	}
	if p.options.Penalty == classify.Overlap {
		for _, t := range fit.Genes {
			s.values[p.place(t.Index)] = t.Weight
		}
		return s
	}
	for _, pathway := range fit.Pathways {
		j := p.groupOf[pathway.Sets[0]]
		start := len(slices.Concat(p.groups[:j]...))
		for at, t := range pathway.Genes {
			v := s.values[(start+slices.Index(p.groups[j], p.place(t.Index)))*p.outputs():]
			v[0] = t.Weight / p.outcome.sd
			for k, class := range pathway.Classes {
				v[k] = class.Genes[at]
			}
		}
	}
	return s
}

// objective is computed here, in the same way for everyone.
func (p *problem) objective(s solution, mu float64) float64 {
	w, rest, outputs := s.values, s.values, p.outputs()
	if p.options.Penalty != classify.Overlap {
		w = make([]float64, len(p.x)*outputs)
	}
	var value float64
	for j, group := range p.groups {
		var norm float64
		for _, g := range group {
			v := w[g*outputs:][:outputs]
			if p.options.Penalty != classify.Overlap {
				floats.Add(v, rest[:outputs])
				v, rest = rest[:outputs], rest[outputs:]
			}
			norm = math.Hypot(norm, floats.Norm(v, 2))
		}
		value += mu * p.weights[j] * norm
	}
	scores := make([][]float64, outputs)
	for k := range scores {
		scores[k] = slices.Repeat(s.intercepts[k:k+1], p.samples())
		for g, row := range p.x {
			floats.AddScaled(scores[k], w[g*outputs+k], row)
		}
	}
	for i := range p.samples() {
		value += p.outcome.loss(scores, i)
	}
	return value
}

// worstExcess is the largest relative distance of a path's objectives from the optima.
func (p *problem) worstExcess(path []solution) float64 {
	if len(path) != len(p.mu) {
		return math.Inf(1)
	}
	var worst float64
	for k, s := range path {
		worst = max(worst, math.Abs(p.objective(s, p.mu[k])/p.optimum[k]-1))
	}
	return worst
}
