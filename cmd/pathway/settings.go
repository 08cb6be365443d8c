package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/study"
)

func sizeFlags() []cli.Flag {
	d := study.Defaults()
	return []cli.Flag{
		&cli.IntFlag{Name: "min-size", Value: d.MinSize, Usage: "drop sets with fewer than `N` measured genes", Category: modelCategory},
		&cli.IntFlag{Name: "max-size", Value: d.MaxSize, Usage: "drop sets with more than `N` measured genes", Category: modelCategory},
	}
}

func modelFlags() []cli.Flag {
	d := study.Defaults()
	return append(sizeFlags(),
		&cli.StringFlag{Name: "penalty", Value: string(d.Penalty), Usage: "`KIND` of penalty: latent keeps a gene if any of its sets is selected, overlap if all are", Category: modelCategory},
		&cli.StringFlag{Name: "group-weights", Value: string(d.GroupWeights), Usage: "`RULE` for a set's weight: sqrt of its size, or unit", Category: modelCategory},
		&cli.StringFlag{Name: "class-weight", Value: string(d.ClassWeight), Usage: "balanced, none, or count each positive sample `N` times", Category: modelCategory},
		&cli.StringSliceFlag{Name: "mu", Usage: "the penalty's strength: `VALUES` between commas", DefaultText: "a grid down from mu_max", Category: modelCategory},
		covariatesFlag(),
		&cli.StringFlag{Name: "solver", Value: string(d.Solver), Usage: "`METHOD` of a fit: auto lets Newton's method finish what LADMPSAP begins, ladmpsap does not", Category: modelCategory},
		&cli.Float64Flag{Name: "tol", Value: d.Tol, Usage: "the relative duality `GAP` that certifies a fit", Category: modelCategory},
		&cli.IntFlag{Name: "max-iterations", Value: d.MaxIterations, Usage: "give up on a fit after `N` iterations", Category: modelCategory},
		&cli.StringFlag{Name: "preset", Usage: "start from the settings of `NAME`: paper is those of Lin, Liu and Li (2015)", Category: modelCategory},
	)
}

func covariatesFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "covariates", Usage: "the sheet's `COLUMNS` to adjust for, such as age,batch:categorical", Category: modelCategory}
}

func groupFlag() cli.Flag {
	return &cli.StringFlag{Name: "group-column", Usage: "samples that agree in this `COLUMN` belong together, such as a patient's or a pair", Category: inputCategory}
}

func fdrFlag() cli.Flag {
	return &cli.Float64Flag{Name: "fdr", Value: study.Defaults().FDR, Usage: "the false discovery `RATE` at which a set is significant", Category: testCategory}
}

func (v *values) fdr() float64 {
	rate := study.Defaults().FDR
	v.number("fdr", &rate, 1e-9, 0.5)
	return rate
}

func testFlags() []cli.Flag {
	d := study.Defaults()
	return []cli.Flag{
		fdrFlag(),
		&cli.IntFlag{Name: "draws", Value: d.Draws, Usage: "test the sets against `N` draws from the null hypothesis", Category: testCategory},
		&cli.Uint64Flag{Name: "seed", Value: *d.Seed, Usage: "`N` fixes every random choice", Category: modelCategory},
		groupFlag(),
	}
}

func procedureFlags() []cli.Flag {
	d := study.Defaults()
	return []cli.Flag{
		&cli.IntFlag{Name: "max-genes", DefaultText: "none", Usage: "add a signature of at most `K` genes, chosen anew in each fold", Category: procedureCategory},
		&cli.IntFlag{Name: "folds", DefaultText: "5, or fewer for a small class", Usage: "`N` outer folds, which estimate the error", Category: procedureCategory},
		&cli.IntFlag{Name: "inner-folds", DefaultText: "5", Usage: "`N` inner folds, which choose mu", Category: procedureCategory},
		&cli.IntFlag{Name: "repeats", Value: d.Repeats, Usage: "cross-validate `N` times, on different folds", Category: procedureCategory},
		&cli.StringFlag{Name: "refit", Value: string(d.Refit), Usage: "`WHEN` the model retrained on the selected genes predicts: auto, always or never", Category: procedureCategory},
		&cli.Float64Flag{Name: "ridge", Usage: "the retrained model's ridge `VALUE`", DefaultText: "tuned", Category: procedureCategory},
		&cli.IntFlag{Name: "permutations", Usage: "repeat everything on `N` shuffles of the labels, for a p-value", Category: procedureCategory},
		&cli.IntFlag{Name: "random-sets", Usage: "repeat everything on `N` draws of random gene sets, for a p-value", Category: procedureCategory},
		&cli.StringFlag{Name: "fold-column", Usage: "take the outer folds from this `COLUMN`", Category: procedureCategory},
	}
}

// settings reads modelFlags, testFlags and procedureFlags, as far as the command has them, over
// the defaults or the preset.
func (v *values) settings() study.Settings {
	s := study.Defaults()
	choice(v, "preset", &s.Preset, "paper")
	if s.Preset != "" {
		s = study.Paper()
	}
	v.readModel(&s.ModelSettings)

	const maxDraws = 10_000_000 // hours of work, for a precision that no q needs
	if v.Int("draws") > maxDraws {
		v.fail("--draws is %d, and must be from 1 to %d", v.Int("draws"), maxDraws)
	}
	v.count("draws", &s.Draws, 1)
	v.count("max-genes", &s.MaxGenes, 1)
	s.FDR = v.fdr()
	v.count("folds", &s.Folds, 2)
	v.count("inner-folds", &s.InnerFolds, 2)
	v.count("repeats", &s.Repeats, 1)
	v.count("permutations", &s.Permutations, 0)
	v.count("random-sets", &s.RandomSets, 0)
	v.number("ridge", &s.Ridge, 1e-9, 1e9)
	choice(v, "refit", &s.Refit, crossval.RefitAuto, crossval.RefitAlways, crossval.RefitNever)
	if v.IsSet("seed") {
		s.Seed = new(v.Uint64("seed"))
	}
	s.GroupColumn, s.FoldColumn = v.String("group-column"), v.String("fold-column")
	if v.IsSet("folds") && s.FoldColumn != "" {
		v.fail("--fold-column settles the number of folds, so --folds cannot")
	}
	const maxUnits = 10_000_000
	if float64(cmp.Or(s.Folds, 5))*float64(s.Repeats)*float64(1+s.Permutations+s.RandomSets) > maxUnits {
		v.fail("the folds, repeats and shuffles make more than %d units of work", maxUnits)
	}
	return s
}

func (v *values) readModel(s *study.ModelSettings) {
	choice(v, "penalty", &s.Penalty, classify.Latent, classify.Overlap)
	choice(v, "group-weights", &s.GroupWeights, classify.Sqrt, classify.Unit)
	choice(v, "solver", &s.Solver, classify.SolverAuto, classify.SolverLADMPSAP)
	v.count("min-size", &s.MinSize, 1)
	v.count("max-size", &s.MaxSize, 1)
	v.count("max-iterations", &s.MaxIterations, 1)
	v.number("tol", &s.Tol, 1e-12, 0.5)
	v.positiveNumbers("mu", &s.Mu)
	s.Covariates = v.list("covariates")
	if v.IsSet("class-weight") {
		s.ClassWeight = study.ClassWeight(v.String("class-weight"))
	}
	if _, ok := s.ClassWeight.Parse(); !ok {
		v.fail("--class-weight is %q, and must be balanced, none or a number from 1e-6 to 1e6", s.ClassWeight)
	}
	if s.MinSize > s.MaxSize {
		v.fail("--min-size %d is above --max-size %d", s.MinSize, s.MaxSize)
	}
}
