package crossval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// DesignError says that the samples cannot be split as asked.
type DesignError struct {
	// Cause says what is wrong, and Remedy what to change.
	Cause, Remedy string
}

func (e *DesignError) Error() string { return e.Cause + "; " + e.Remedy }

// leastGroups of each need leave one to train on, when an outer and an inner fold each hold one out.
const leastGroups = 3

// scarcest returns the need that the fewest clusters meet, and their number.
func scarcest(j scorer, clusters []cluster) (scarce need, fewest int) {
	for k, n := range j.needs() {
		count := len(seq.Filter(clusters, func(c cluster) bool { return slices.ContainsFunc(c, n.has) }))
		if k == 0 || count < fewest {
			scarce, fewest = n, count
		}
	}
	return scarce, fewest
}

// checkNeeds refuses what no number of folds can split.
func (p *Plan) checkNeeds() error {
	each, outcome := "it", "outcome"
	if p.scorer.traits().nominal {
		each, outcome = "each class", "class"
	}
	if n, count := scarcest(p.scorer, gather(p.samples, nil)); count < leastGroups {
		return &DesignError{
			fmt.Sprintf("%s has too few %s for nested cross-validation: %d", n.owner, n.members, count),
			fmt.Sprintf("%s needs at least %d", each, leastGroups),
		}
	}
	switch n, groups := scarcest(p.scorer, gather(p.samples, p.design.Clusters)); {
	case groups == 1:
		return &DesignError{
			fmt.Sprintf("all %s of %s lie in one group, so %s and group cannot be told apart", n.members, n.owner, outcome),
			fmt.Sprintf("no number of folds mends that: %s needs %s from at least %d groups", each, n.members, leastGroups),
		}
	case groups < leastGroups:
		return &DesignError{
			fmt.Sprintf("%s has %s from only %d groups, too few for nested cross-validation with any number of folds", n.owner, n.members, groups),
			fmt.Sprintf("%s needs %s from at least %d", each, n.members, leastGroups),
		}
	}
	return nil
}

// checkFolds refuses more folds than the samples can fill.
func (p *Plan) checkFolds() error {
	o, clusters := p.options, gather(p.samples, p.design.Clusters)
	_, most := scarcest(p.scorer, clusters)
	remedy := fmt.Sprintf("use %d folds", min(o.Folds, most))
	switch n, count := scarcest(p.scorer, gather(p.samples, nil)); {
	case count < min(o.Folds, o.InnerFolds):
		return &DesignError{fmt.Sprintf("%s has %d %s, too few for %d folds", n.owner, count, n.members, o.Folds), remedy}
	case len(clusters) < o.Folds:
		return &DesignError{fmt.Sprintf("%d samples or groups of samples cannot fill %d folds", len(clusters), o.Folds), remedy}
	}
	return nil
}

// checkSplits makes every split of the real response (draw 0) or of a permutation.
func (p *Plan) checkSplits(r classify.Response, draw int) error {
	o, j := Options{Folds: p.options.Folds, Repeats: p.options.Repeats}, scorerOf(r)
	covariates, err := classify.NewTask(classify.Data{Covariates: p.task.Data().Covariates, Response: r}, nil, p.task.Options())
	if err != nil {
		return err
	}
	ranked := !j.traits().relative
	for _, u := range o.Units() {
		u.Draw = draw
		outer, inner := p.splits(u, j)
		for _, s := range append(inner, outer) {
			if err := checkTraining(j, covariates, s, u); err != nil {
				return err
			}
		}
		ranked = ranked || !j.lacks(outer.test)
	}
	if !ranked {
		return &DesignError{"each fold would hold " + j.traits().hold + ", and the scores of different folds cannot be compared", "use fewer folds"}
	}
	return nil
}

// checkTraining takes a task with the covariates and no gene.
func checkTraining(j scorer, covariates *classify.Task, s split, u Unit) error {
	t := j.traits()
	if j.lacks(s.train) {
		return &DesignError{fmt.Sprintf("a training part of %v would hold %s", u, t.hold), "use more folds, or more " + t.more}
	}
	if len(covariates.Data().Covariates) == 0 {
		return nil
	}
	_, err := covariates.Train(s.train)
	if errors.Is(err, classify.ErrSeparated) {
		cause, outcome := "give the outcome in a training part of %v, and leave nothing to the genes", "outcome"
		if t.nominal {
			cause, outcome = "separate the classes in a training part of %v, so their weights have no finite value", "class"
		}
		return &DesignError{
			"the covariates alone " + fmt.Sprintf(cause, u),
			"leave out any covariate that gives the " + outcome + " away, or use fewer covariates or more folds",
		}
	}
	return err
}

func (p *Plan) checkUnits(units []Unit) error {
	planned := map[Unit]bool{}
	for _, u := range p.options.Units() {
		planned[u] = true
	}
	for _, u := range units {
		if !planned[u] {
			return fmt.Errorf("crossval: the plan has no unit %#v", u)
		}
	}
	return nil
}
