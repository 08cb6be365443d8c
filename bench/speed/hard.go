//go:build unix

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/simulate"
)

var penalties = []string{"latent", "overlap"}

// hardFits counts the fits that are certified within the default iterations.
func (b *bench) hardFits() error {
	const studies, uncertified = 200, 3 // the exit code
	if err := b.build(); err != nil {
		return err
	}
	heading(fmt.Sprint("Certified, of ", studies, " hard fits"), "Penalty", "pathway", "Baseline")
	for _, penalty := range penalties {
		counts := make([]int, len(b.builds))
		for seed := range uint64(studies) {
			args, err := b.hardFit(seed, penalty)
			if err != nil {
				return err
			}
			for k, build := range b.builds {
				_, err := build.Run(b.ctx, args...)
				if exit, ok := errors.AsType[*exec.ExitError](err); err == nil {
					counts[k]++
				} else if !ok || exit.ExitCode() != uncertified {
					return err
				}
			}
		}
		fmt.Println("|", penalty, "|", strings.ReplaceAll(strings.Trim(fmt.Sprint(counts), "[]"), " ", " | "), "|")
	}
	return nil
}

// hardFit saves a study, and returns the command that fits it.
func (b *bench) hardFit(seed uint64, penalty string) ([]string, error) {
	s, share := simulate.Hard("binary", seed)
	p := problem{data: classify.Data{Genes: s.Values, Response: classify.Binary(s.Positive)}, sets: s.Sets, options: classify.Options{Penalty: classify.Penalty(penalty)}}
	path, err := p.open()
	if err != nil {
		return nil, err
	}
	inputs, err := b.save(s)
	return append([]string{"fit", "--penalty", penalty, "--transform", "none", "--min-size", "1", "--mu", fmt.Sprint(share * path.MuMax())}, inputs...), err
}

// saveRandomSets saves a study whose sets overlap at random. That is the hard case of the overlap
// penalty, which jumps from a few sets to nearly all.
func (b *bench) saveRandomSets(samples, genes, count int) ([]string, error) {
	rng, sets := rand.New(rand.NewPCG(1, 1)), make([][]int, count)
	for j := range sets {
		sets[j] = rng.Perm(genes)[:10+rng.IntN(60)]
	}
	return b.save(simulate.New(simulate.Options{Samples: samples, Genes: genes, Given: sets, Planted: 3, Effect: 0.3, Seed: 1}))
}

func (b *bench) randomOverlap() error {
	heading("Certified paths of 20 fits on sets that overlap at random", "Samples x genes, sets", "Penalty", "pathway, s", "Baseline, s", "Ratio")
	for _, size := range [][3]int{{200, 2000, 300}, {1000, 5000, 1000}} {
		inputs, err := b.saveRandomSets(size[0], size[1], size[2])
		if err != nil {
			return err
		}
		for _, penalty := range penalties {
			u, err := b.race(b.runs, solving, append([]string{"fit", "--penalty", penalty}, inputs...)...)
			if err != nil {
				return err
			}
			fmt.Printf("| %d x %d, %d | %s | %s\n", size[0], size[1], size[2], penalty, beside(u))
		}
	}
	return nil
}

// memory gives each command the least --max-memory that it accepts, on sets so dense that each
// gene lies in 100 of them.
func (b *bench) memory() error {
	inputs, err := b.saveRandomSets(100, 1000, 2500)
	if err != nil {
		return err
	}
	heading("Dense sets, under the least limit that is accepted", "Command", "Limit, MB", "Peak MB")
	needs := regexp.MustCompile(`needs about ([\d,]+) MB`)
	for _, command := range []string{"fit --penalty latent", "fit --penalty overlap", "run --penalty latent", "run --penalty overlap --folds 2"} {
		for limit := 64; ; {
			u, err := b.pathway(append(strings.Fields(fmt.Sprintf("%s --max-memory %dM", command, limit)), inputs...)...)
			if err == nil {
				fmt.Printf("| `%s` | %d | %.0f |\n", command, limit, u.peakMB)
				break
			}
			figure := needs.FindStringSubmatch(err.Error())
			if figure == nil {
				return err
			}
			needed, _ := strconv.Atoi(strings.ReplaceAll(figure[1], ",", "")) // they are digits
			limit = max(limit, needed) + 1
		}
	}
	return nil
}
