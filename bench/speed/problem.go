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

	x       [][]float64 // standardised, a row for each gene in some group
	genes   []int       // their rows in data
	groups  [][]int     // over x
	weights []float64
	groupOf map[int]int // by a group's first set
}

// solution is one point of a path. Under the overlap penalty its values are w, and
// otherwise the groups' v_j, end to end.
type solution struct {
	intercept float64
	values    []float64
}

func loadProblem(ctx context.Context, c reference.Case) (*problem, error) {
	d, err := ingest.Load(ctx, ingest.Options{
		Expression: c.Expression, Labels: c.Labels, GeneSets: []string{c.GeneSets}, Positive: c.Positive,
		Transform: ingest.TransformNone, Match: ingest.MatchExact,
	})
	if err != nil {
		return nil, err
	}
	p := &problem{
		name: c.Name, penalty: c.Penalty, mu: c.Mu, optimum: c.Objective, data: classify.Data{Positive: d.Positive},
		options: classify.Options{
			Penalty: classify.Penalty(c.Penalty), GroupWeights: classify.GroupWeights(c.GroupWeights),
			ClassWeight: classify.Unweighted, Limits: groups.Limits{Min: c.MinSize, Max: reference.MaxSize},
		},
	}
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
	q := &problem{name: p.name, penalty: lasso, data: p.data, options: classify.Options{ClassWeight: classify.Unweighted}}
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

func (p *problem) size() int {
	if p.options.Penalty == classify.Overlap {
		return len(p.x)
	}
	return len(slices.Concat(p.groups...))
}

func (p *problem) solutionOf(fit *classify.Fit) solution {
	s := solution{fit.Intercept, make([]float64, p.size())}
	if p.options.Penalty == classify.Overlap {
		for _, t := range fit.Genes {
			s.values[p.place(t.Index)] = t.Weight
		}
		return s
	}
	for _, pathway := range fit.Pathways {
		j := p.groupOf[pathway.Sets[0]]
		v := s.values[len(slices.Concat(p.groups[:j]...)):]
		for _, t := range pathway.Genes {
			v[slices.Index(p.groups[j], p.place(t.Index))] = t.Weight
		}
	}
	return s
}

// objective is computed here, in the same way for everyone.
func (p *problem) objective(s solution, mu float64) float64 {
	w, rest := s.values, s.values
	if p.options.Penalty != classify.Overlap {
		w = make([]float64, len(p.x))
	}
	var value float64
	for j, group := range p.groups {
		var norm float64
		for _, g := range group {
			if p.options.Penalty == classify.Overlap {
				norm = math.Hypot(norm, w[g])
				continue
			}
			norm, w[g], rest = math.Hypot(norm, rest[0]), w[g]+rest[0], rest[1:]
		}
		value += mu * p.weights[j] * norm
	}
	scores := slices.Repeat([]float64{s.intercept}, len(p.data.Positive))
	for g, row := range p.x {
		floats.AddScaled(scores, w[g], row)
	}
	for i, u := range scores {
		if p.data.Positive[i] {
			u = -u
		}
		value += math.Log1p(math.Exp(u)) / float64(len(scores))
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
