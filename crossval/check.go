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

func (p *Plan) checkSizes() error {
	o := p.options
	positives := cluster(p.samples).positives(p.task.Data().Positive)
	smaller := min(positives, len(p.samples)-positives)
	switch clusters := len(gather(p.samples, p.design.Clusters)); {
	case smaller < 3:
		return &DesignError{
			fmt.Sprintf("the smaller class has too few samples for nested cross-validation: %d", smaller),
			"each class needs at least 3",
		}
	case smaller < min(o.Folds, o.InnerFolds):
		return &DesignError{
			fmt.Sprintf("the smaller class has %d samples, too few for %d folds", smaller, o.Folds),
			fmt.Sprintf("use %d folds", smaller),
		}
	case clusters < o.Folds:
		return &DesignError{
			fmt.Sprintf("%d samples or groups of samples cannot fill %d folds", clusters, o.Folds),
			fmt.Sprintf("use at most %d folds", clusters),
		}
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
