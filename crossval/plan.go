package crossval

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Plan is a study, ready to run. It is safe for concurrent use.
type Plan struct {
	task    *classify.Task
	scorer  scorer
	design  Design
	options Options

	samples []int     // in the order of their ids
	given   []cluster // the samples of each of Design.Folds
	latest  atomic.Pointer[drawnTask]
}

// NewPlan checks that every training part, outer and inner, will have something to learn
// from, and that the covariates will not give its response away. If not, the error is a [*DesignError].
func NewPlan(task *classify.Task, design Design, options Options) (*Plan, error) {
	response := task.Response()
	if err := design.check(response.Len()); err != nil {
		return nil, err
	}
	p := &Plan{task: task, scorer: scorerOf(response), design: design, samples: seq.Indices(response.Len())}
	if design.IDs != nil {
		slices.SortStableFunc(p.samples, func(i, j int) int { return cmp.Compare(design.IDs[i], design.IDs[j]) })
	}
	err := p.checkNeeds()
	if err != nil {
		return nil, err
	}
	clusters := gather(p.samples, design.Clusters)
	_, fewest := scarcest(p.scorer, clusters)
	if p.options, err = options.withDefaults(fewest, len(clusters)); err != nil {
		return nil, err
	}
	if design.Folds != nil {
		err = p.takeFolds()
	} else {
		err = p.checkFolds()
	}
	if err != nil {
		return nil, err
	}
	if err := p.checkSplits(response, 0); err != nil {
		return nil, err
	}
	return p, nil
}

// Options returns the plan's options, with the defaults filled in.
func (p *Plan) Options() Options { return p.options }

// takeFolds numbers the given folds in the order of their names.
func (p *Plan) takeFolds() error {
	names := p.design.Folds
	folds := gather(p.samples, names)
	slices.SortFunc(folds, func(a, b cluster) int { return compareNames(names[a[0]], names[b[0]]) })
	p.given = folds
	if len(folds) < 2 {
		return &DesignError{"the given folds put every sample in one fold", "give at least two"}
	}
	if p.options.Repeats > 1 {
		return &DesignError{"given folds cannot be repeated", "use one repeat"}
	}
	for _, c := range gather(p.samples, p.design.Clusters) {
		if len(gather(c, names)) > 1 {
			return &DesignError{fmt.Sprintf("the given folds split the group %q", p.design.Clusters[c[0]]), "put each group in one fold"}
		}
	}
	p.options.Folds = len(folds)
	return nil
}

// compareNames puts whole numbers first, in their own order.
func compareNames(a, b string) int {
	number := func(s string) uint64 {
		if n, err := strconv.ParseUint(s, 10, 63); err == nil {
			return n
		}
		return 1 << 63
	}
	return cmp.Or(cmp.Compare(number(a), number(b)), cmp.Compare(a, b))
}

// splits returns a unit's outer split, and the inner splits of its training part.
// Random gene sets are judged on the same folds as the real ones.
func (p *Plan) splits(u Unit, j scorer) (outer split, inner []split) {
	o := p.options
	if u.Kind == RandomSets {
		u.Draw = 0
	}
	outer = split{train: p.samples}
	if u.Kind != Final {
		folds := p.given
		if folds == nil {
			folds = stratify(random(o.Seed, outerSplit, u.Draw, u.Repeat, 0), gather(p.samples, p.design.Clusters), j.strata(p.samples), o.Folds)
		}
		outer = holdOut(p.samples, folds[u.Fold-1])
	}
	clusters := gather(outer.train, p.design.Clusters)
	for _, test := range stratify(random(o.Seed, innerSplit, u.Draw, u.Repeat, u.Fold), clusters, j.strata(outer.train), min(o.InnerFolds, len(clusters))) {
		inner = append(inner, holdOut(outer.train, test))
	}
	return outer, inner
}

// taskOf returns the real task, or that of the unit's draw from a null hypothesis.
func (p *Plan) taskOf(u Unit) (*classify.Task, error) {
	if u.Kind == Final || u.Kind == Observed {
		return p.task, nil
	}
	draw := Unit{Kind: u.Kind, Draw: u.Draw}
	latest := p.latest.Load()
	if latest == nil || latest.draw != draw {
		latest = &drawnTask{draw, sync.OnceValues(func() (*classify.Task, error) { return p.drawTask(draw) })}
		p.latest.Store(latest)
	}
	return latest.task()
}

// drawnTask is kept for the draw's other folds, which usually come next.
type drawnTask struct {
	draw Unit
	task func() (*classify.Task, error)
}

func (p *Plan) drawTask(u Unit) (*classify.Task, error) {
	data := p.task.Data()
	if u.Kind == RandomSets {
		data.Genes = p.shuffledGenes(u.Draw)
	} else {
		shuffled, err := p.permutedResponse(u.Draw)
		if err != nil {
			return nil, err
		}
		data = classify.Data{Genes: data.Genes, Covariates: data.Covariates, Response: shuffled}
	}
	return classify.NewTask(data, p.task.Sets(), p.task.Options())
}
