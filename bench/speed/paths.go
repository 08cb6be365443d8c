//go:build unix

package main

import (
	"fmt"
	"runtime"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/bench/internal/clock"
	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/reference"
)

// accuracy is how near every objective must come to its optimum, relatively.
const accuracy = 1e-6

// paths returns the section that times one penalty's 20-point paths of two classes.
func paths(penalty string) section {
	return section{penalty, func(b *bench) error {
		problems, err := b.problems()
		if err != nil {
			return err
		}
		return b.compare("Paths of 20 fits, "+penalty, peers[penalty], problems[penalty])
	}}
}

// otherOutcomes times the 15-point paths of survival, several classes and numbers.
func (b *bench) otherOutcomes() error {
	cases, err := reference.Outcomes(b.shared)
	if err != nil {
		return err
	}
	problems := make([]*problem, len(cases))
	for k, c := range cases {
		if problems[k], err = loadProblem(b.ctx, c); err != nil {
			return err
		}
	}
	return b.compare("Paths of 15 fits, other outcomes", peers["latent"], problems)
}

// compare gives each problem's processor time on one thread.
func (b *bench) compare(title string, who peer, problems []*problem) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	heading(title, "Case", "Samples x genes, groups", "pathway, s", who.name+", s", "Ratio")
	found := b.installed(who)
	var ratios []float64
	for _, p := range problems {
		contenders := []contender{func() (usage, error) { return b.timeOurs(p) }}
		if found {
			rival, err := b.tuned(who, p)
			if err != nil {
				return err
			}
			contenders = append(contenders, rival)
		}
		round, err := turns(b.runs, contenders...)
		if err != nil {
			return err
		}
		name, _, _ := strings.Cut(p.name, "-")
		fmt.Printf("| %s | %d x %d, %d | %s\n", name, p.samples(), len(p.x), len(p.groups), beside(round))
		ratios = append(ratios, ratio(round))
	}
	if found {
		fmt.Printf("| geometric mean | | | | %.1f |\n", stat.GeometricMean(ratios, nil))
	}
	return nil
}

func (b *bench) problems() (map[string][]*problem, error) {
	cases, err := reference.Optima(b.shared)
	if err != nil {
		return nil, err
	}
	problems := map[string][]*problem{}
	for _, c := range cases {
		if len(c.Mu) < 20 {
			continue
		}
		p, err := loadProblem(b.ctx, c)
		if err != nil {
			return nil, err
		}
		if problems[p.penalty] = append(problems[p.penalty], p); p.penalty != "latent" {
			continue
		}
		if p, err = p.singletons(b.ctx); err != nil {
			return nil, err
		}
		problems[lasso] = append(problems[lasso], p)
	}
	return problems, nil
}

// timeOurs counts standardising the values, merging the sets and proving each gap. Like
// the R peers, it warms up on the path's first two fits.
func (b *bench) timeOurs(p *problem) (usage, error) {
	if _, err := b.walk(p, p.mu[:2]); err != nil {
		return usage{}, err
	}
	runtime.GC()
	start := clock.Now()
	fits, err := b.walk(p, p.mu)
	if err != nil {
		return usage{}, err
	}
	seconds := clock.Now() - start
	var solutions []solution
	for _, fit := range fits {
		solutions = append(solutions, p.solutionOf(fit))
	}
	if excess := p.worstExcess(solutions); !(excess <= accuracy) {
		return usage{}, fmt.Errorf("%s: an objective is %g from its optimum", p.name, excess)
	}
	return usage{seconds: seconds}, nil
}

func (b *bench) walk(p *problem, grid []float64) ([]*classify.Fit, error) {
	path, err := p.open()
	fits := make([]*classify.Fit, len(grid))
	for k := 0; k < len(grid) && err == nil; k++ {
		fits[k], err = path.Fit(b.ctx, grid[k], accuracy)
	}
	return fits, err
}

// tuned returns the peer at the loosest tolerance that is accurate enough.
func (b *bench) tuned(who peer, p *problem) (contender, error) {
	for _, tolerance := range who.tolerances {
		_, path, err := b.ask(who, p, tolerance)
		if err != nil {
			return nil, err
		}
		if p.worstExcess(path) <= accuracy {
			return func() (usage, error) {
				seconds, _, err := b.ask(who, p, tolerance)
				return usage{seconds: seconds}, err
			}, nil
		}
	}
	return nil, fmt.Errorf("%s is not accurate enough on %s at any tolerance", who.name, p.name)
}
