package main

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/bench/internal/clock"
	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/solver"
)

const (
	nkiMu, nkiFolds = 0.08, 3
	replicates      = 3     // of each positive sample, in training
	refitRidge      = 0.001 // that of --preset paper
)

// nki is section 6.3.2.
func nki(ctx context.Context) error {
	task, err := loadNKI(ctx)
	if err != nil {
		return err
	}
	type tally struct {
		name                  string
		score                 score
		groups, genes, errors int
	}
	var tallies [5]tally
	for fold := range nkiFolds {
		training, test := stratify(task.Response().Outcome().Positive, fold)
		trainer, err := task.Train(training)
		if err != nil {
			return err
		}
		runs, err := selectGenes(ctx, task, trainer, training)
		if err != nil {
			return err
		}
		for i, r := range runs {
			wrong, err := retrain(ctx, task.Data(), trainer, r.variables, test)
			if err != nil {
				return err
			}
			t := &tallies[i]
			t.name, t.groups, t.genes, t.errors = r.name, t.groups+r.groups, t.genes+len(r.variables), t.errors+wrong
			t.score.add(r.run, runs[3].run)
		}
	}
	header(columns([]string{"Method"}, "Pathways", "Genes", "Held-out error")...)
	for _, t := range tallies {
		fmt.Printf("| %s | %v | %.0f | %.0f | %.1f%% |\n", t.name, &t.score,
			float64(t.groups)/nkiFolds, float64(t.genes)/nkiFolds, 100*float64(t.errors)/float64(task.Response().Len()))
	}
	return nil
}

func loadNKI(ctx context.Context) (*classify.Task, error) {
	study, err := ingest.Load(ctx, ingest.Options{
		Expression: dataPath("nki/expression.tsv.gz"), Labels: dataPath("nki/labels.tsv"), Positive: "metastasis",
		GeneSets: []string{dataPath("genesets/c2.cp.v2.5.entrez.gmt")}, Transform: ingest.TransformNone, Match: ingest.MatchExact,
	})
	if err != nil {
		return nil, err
	}
	data := classify.Data{Response: classify.Binary(study.Response.Positive)}
	for g := range study.Matrix.Genes() {
		data.Genes = append(data.Genes, study.Matrix.Row(g))
	}
	var sets [][]int
	for _, s := range study.Sets {
		if len(s.Genes) > 0 {
			sets = append(sets, s.Genes)
		}
	}
	return classify.NewTask(data, sets, classify.Options{Penalty: classify.Overlap, GroupWeights: classify.Unit, ClassWeight: replicates})
}

// stratify deals each class out to the folds in turn.
func stratify(positive []bool, fold int) (training, test []int) {
	dealt := map[bool]int{}
	for i, class := range positive {
		if dealt[class]++; dealt[class]%nkiFolds == fold {
			test = append(test, i)
		} else {
			training = append(training, i)
		}
	}
	return training, test
}

// selectGenes compares the methods on (6), and adds package classify's fit of it.
func selectGenes(ctx context.Context, task *classify.Task, trainer *classify.Trainer, training []int) ([]selection, error) {
	data := task.Data()
	x := make([][]float64, len(data.Genes))
	var positive []bool
	var weights []float64
	for _, i := range training {
		positive, weights = append(positive, data.Response.Outcome().Positive[i]), append(weights, map[bool]float64{true: replicates, false: 1}[data.Response.Outcome().Positive[i]])
		for g, row := range data.Genes {
			x[g] = append(x[g], row[i])
		}
	}
	for _, row := range x {
		mean, sd := stat.PopMeanStdDev(row, nil)
		for i, v := range row {
			row[i] = (v - mean) / sd
		}
	}
	model := newLogistic(x, positive, weights, task.Sets(), nkiMu)
	runs, err := model.compare(ctx, solver.Settings{Beta: 0.8, Growth: 1.1, FeasibilityTol: 1e-3, StationarityTol: 6e-3})
	if err != nil {
		return nil, err
	}

	start := clock.Now()
	fit, err := trainer.Pathways().Fit(ctx, nkiMu, 1e-6)
	if err != nil {
		return nil, err
	}
	ours := selection{name: "classify", run: run{seconds: since(start), iterations: fit.Iterations, solution: make([]float64, len(x)+1)}}
	ours.solution[len(x)] = fit.Intercept
	for _, term := range fit.Genes {
		ours.solution[term.Index], ours.variables = term.Weight, append(ours.variables, term.Index)
	}
	for _, p := range fit.Pathways {
		ours.groups += len(p.Sets)
	}
	ours.objective = model.objective(ours.solution)
	return append(runs, ours), nil
}

// retrain fits a logistic regression on the genes, and counts its errors on the test samples.
func retrain(ctx context.Context, data classify.Data, trainer *classify.Trainer, genes, test []int) (wrong int, err error) {
	var selected classify.Fit
	for _, g := range genes {
		selected.Genes = append(selected.Genes, classify.Term{Index: g})
	}
	fit, err := trainer.Refit(&selected).Fit(ctx, refitRidge, 1e-6)
	if err != nil {
		return 0, err
	}
	for k, score := range fit.Scores(data, test) {
		if score > 0 != data.Response.Outcome().Positive[test[k]] {
			wrong++
		}
	}
	return wrong, nil
}
