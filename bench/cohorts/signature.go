package main

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
)

const maxGenes = "20"

//go:embed glmnet.R
var glmnetScript string

// signature prints its AUC beside the blend's, and beside glmnet's with as many genes on the same folds.
func (b *bench) signature() error {
	cohorts, err := b.indexed("accuracy")
	if err != nil {
		return err
	}
	columns := []string{"Signature", "Blend", "glmnet, tuned", "glmnet, smallest λ"}
	heading(append([]string{"Cohort"}, columns...)...)
	var aucs [][]float64
	for _, c := range cohorts {
		r, err := b.crossValidate(c, "--max-genes", maxGenes)
		if err != nil {
			return err
		}
		tuned, smallest, err := b.glmnet(c)
		if err != nil {
			return err
		}
		aucs = append(aucs, []float64{r[crossval.Signature][crossval.AUC], r[crossval.Blend][crossval.AUC], tuned, smallest})
		row(append([]string{c.name}, each(aucs[len(aucs)-1], func(auc float64) string { return fmt.Sprintf("%.3f", auc) })...)...)
	}
	heading("Model", "Mean AUC", "The signature's lead", "Its standard error")
	for k, name := range columns {
		lead, sd := stat.MeanStdDev(each(aucs, func(a []float64) float64 { return a[0] - a[k] }), nil)
		row(name, fmt.Sprintf("%.3f", stat.Mean(each(aucs, func(a []float64) float64 { return a[k] }), nil)),
			fmt.Sprintf("%+.3f", lead), fmt.Sprintf("%.3f", stat.StdErr(sd, float64(len(aucs)))))
	}
	return nil
}

// glmnet takes the folds of the last run.
func (b *bench) glmnet(c cohort) (tuned, smallest float64, err error) {
	cmd := exec.CommandContext(b.ctx, "Rscript", "-", filepath.Join(b.data, c.expression), filepath.Join(b.data, "genesets", c.sets), b.pathway.Result("predictions.tsv"), maxGenes)
	cmd.Stdin, cmd.Stderr = strings.NewReader(glmnetScript), os.Stderr
	printed, err := cmd.Output()
	if err != nil {
		return 0, 0, fmt.Errorf("glmnet on %s: %w", c.name, err)
	}
	_, err = fmt.Sscan(string(printed), &tuned, &smallest)
	return tuned, smallest, err
}
