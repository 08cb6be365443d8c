package crossval

import (
	"errors"
	"fmt"

	"github.com/ladmpsap/pathway/classify"
)

// DesignError says that the samples cannot be split as asked.
type DesignError struct {
	// Cause says what is wrong, and Remedy what to change.
	Cause, Remedy string
}

func (e *DesignError) Error() string { return e.Cause + "; " + e.Remedy }

// leastGroups of a class leave one to train on, when an outer and an inner fold each hold one out.
const leastGroups = 3

// smallerClass returns the fewest clusters that hold either class.
func smallerClass(clusters []cluster, positive []bool) int {
	var positives, negatives int
	for _, c := range clusters {
		n := c.positives(positive)
		positives, negatives = positives+min(n, 1), negatives+min(len(c)-n, 1)
	}
	return min(positives, negatives)
}

// checkClasses refuses what no number of folds can split.
func (p *Plan) checkClasses() error {
	positive := p.task.Data().Positive
	switch samples, groups := smallerClass(gather(p.samples, nil), positive), smallerClass(gather(p.samples, p.design.Clusters), positive); {
	case samples < leastGroups:
		return &DesignError{
			fmt.Sprintf("the smaller class has too few samples for nested cross-validation: %d", samples),
			fmt.Sprintf("each class needs at least %d", leastGroups),
		}
	case groups == 1:
		return &DesignError{
			"all samples of a class lie in one group, so class and group cannot be told apart",
			fmt.Sprintf("no number of folds mends that: each class needs samples from at least %d groups", leastGroups),
		}
	case groups < leastGroups:
		return &DesignError{
			fmt.Sprintf("a class has samples from only %d groups, too few for nested cross-validation with any number of folds", groups),
			fmt.Sprintf("each class needs samples from at least %d", leastGroups),
		}
	}
	return nil
}

// checkFolds refuses more folds than the samples can fill.
func (p *Plan) checkFolds() error {
	o, positive := p.options, p.task.Data().Positive
	clusters := gather(p.samples, p.design.Clusters)
	remedy := fmt.Sprintf("use %d folds", min(o.Folds, smallerClass(clusters, positive)))
	switch smaller := smallerClass(gather(p.samples, nil), positive); {
	case smaller < min(o.Folds, o.InnerFolds):
		return &DesignError{fmt.Sprintf("the smaller class has %d samples, too few for %d folds", smaller, o.Folds), remedy}
	case len(clusters) < o.Folds:
		return &DesignError{fmt.Sprintf("%d samples or groups of samples cannot fill %d folds", len(clusters), o.Folds), remedy}
	}
	return nil
}

// checkSplits makes every split of the real classes (draw 0) or of a permutation.
func (p *Plan) checkSplits(positive []bool, draw int) error {
	o := Options{Folds: p.options.Folds, Repeats: p.options.Repeats}
	covariates, err := classify.NewTask(classify.Data{Covariates: p.task.Data().Covariates, Positive: positive}, nil, p.task.Options())
	if err != nil {
		return err
	}
	for _, u := range o.Units() {
		u.Draw = draw
		outer, inner := p.splits(u, positive)
		for _, s := range append(inner, outer) {
			if err := checkTraining(covariates, s, u); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkTraining takes a task with the covariates and no gene.
func checkTraining(covariates *classify.Task, s split, u Unit) error {
	data := covariates.Data()
	if cluster(s.train).isPure(data.Positive) {
		return &DesignError{
			fmt.Sprintf("a training part of %v would hold one class only", u),
			"use more folds, or more samples or groups of the smaller class",
		}
	}
	if len(data.Covariates) == 0 {
		return nil
	}
	_, err := covariates.Train(s.train)
	if errors.Is(err, classify.ErrSeparated) {
		return &DesignError{
			fmt.Sprintf("the covariates alone separate the classes in a training part of %v, so their weights have no finite value", u),
			"leave out any covariate that gives the class away, or use fewer covariates or more folds",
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
