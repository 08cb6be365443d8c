//go:build unix

package main

import (
	"fmt"
	"runtime"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/reference"
)

const (
	// accuracy is how near every objective must come to its optimum, relatively.
	accuracy = 1e-6
	// What takes milliseconds is run this many times as often.
	shortRuns = 5
)

// paths times the 20-point paths of two classes.
func (b *bench) paths() error {
	problems, err := b.problems()
	if err != nil {
		return err
	}
	for _, penalty := range []string{"latent", "overlap", lasso} {
		if err := b.compare("Paths of 20 fits, "+penalty, peers[penalty], problems[penalty]); err != nil {
			return err
		}
	}
	return nil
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

// compare times each problem on one thread.
func (b *bench) compare(title string, who peer, problems []*problem) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	heading(title, "Case", "Samples x genes, groups", "pathway, s", who.name+", s (tolerance)", "Ratio")
	found := b.installed(who)
	var ratios []float64
	for _, p := range problems {
		ours, err := median(shortRuns*b.runs, func() (float64, error) { return b.timeOurs(p) })
		if err != nil {
			return err
		}
		name, _, _ := strings.Cut(p.name, "-")
		fmt.Printf("| %s | %d x %d, %d | %.3f | ", name, p.samples(), len(p.x), len(p.groups), ours)
		if !found {
			fmt.Println("not installed | |")
			continue
		}
		theirs, tolerance, err := b.timePeer(who, p)
		if err != nil {
			return err
		}
		ratios = append(ratios, theirs/ours)
		fmt.Printf("%.3f (%.0e) | %.1f |\n", theirs, tolerance, theirs/ours)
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

// timeOurs counts standardising the values, merging the sets and proving each gap.
func (b *bench) timeOurs(p *problem) (float64, error) {
	runtime.GC()
	start := time.Now()
	path, err := p.open()
	if err != nil {
		return 0, err
	}
	fits := make([]*classify.Fit, len(p.mu))
	for k, mu := range p.mu {
		if fits[k], err = path.Fit(b.ctx, mu, accuracy); err != nil {
			return 0, err
		}
	}
	seconds := time.Since(start).Seconds()
	var solutions []solution
	for _, fit := range fits {
		solutions = append(solutions, p.solutionOf(fit))
	}
	if excess := p.worstExcess(solutions); !(excess <= accuracy) {
		return 0, fmt.Errorf("%s: an objective is %g from its optimum", p.name, excess)
	}
	return seconds, nil
}

// timePeer uses the loosest tolerance that is accurate enough.
func (b *bench) timePeer(who peer, p *problem) (seconds, tolerance float64, err error) {
	for _, tolerance := range who.tolerances {
		first, path, err := b.ask(who, p, tolerance)
		if err != nil {
			return 0, 0, err
		}
		if !(p.worstExcess(path) <= accuracy) {
			continue
		}
		times := []float64{first}
		for ; len(times) < b.runs && err == nil; times = append(times, seconds) {
			seconds, _, err = b.ask(who, p, tolerance)
		}
		return middle(times), tolerance, err
	}
	return 0, 0, fmt.Errorf("%s is not accurate enough on %s at any tolerance", who.name, p.name)
}
