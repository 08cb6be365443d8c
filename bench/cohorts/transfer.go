package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/internal/seq"
)

// transfer trains on each cohort of a family, and predicts the others with each saved model.
func (b *bench) transfer() error {
	classes, err := b.indexed("accuracy")
	if err != nil {
		return err
	}
	others, err := b.indexed("outcome")
	if err != nil {
		return err
	}
	named := func(prefix string) []cohort {
		return seq.Filter(slices.Concat(classes, others), func(c cohort) bool { return strings.HasPrefix(c.name, prefix) })
	}
	lymphomas := named("dlbcl_")
	for k := range lymphomas {
		lymphomas[k].sets = processes
	}
	heading(append([]string{"Trained on", "Applied to", "Figure"}, savedModels...)...)
	for _, family := range [][]cohort{{arthritis("GSE55235"), arthritis("GSE55457")}, named("glioma_grade_"), lymphomas} {
		for k, from := range family {
			for _, to := range slices.Delete(slices.Clone(family), k, k+1) {
				if err := b.travel(from, to); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

var savedModels = []string{"model.json", "blend.json", "signature.json"}

// travel trains only on the genes that both cohorts have, and allows none to be missing.
func (b *bench) travel(from, to cohort) error {
	if _, err := b.crossValidate(from, "--repeats=1", "--max-genes", maxGenes, "--only-genes", filepath.Join(b.data, to.expression)); err != nil {
		return err
	}
	for _, name := range savedModels {
		if err := os.Rename(b.pathway.Result(name), b.pathway.Result("../"+name)); err != nil {
			return err
		}
	}
	cells := []string{from.name, to.name, "auc"}
	for _, name := range savedModels {
		if err := b.call("predict", to, "--model", b.pathway.Result("../"+name), "--rescale=cohort", "--max-missing=0"); err != nil {
			return err
		}
		var summary struct {
			AUC    float64  `json:"auc"`
			CIndex *float64 `json:"c_index"`
		}
		if err := b.pathway.Decode("summary.json", &summary); err != nil {
			return err
		}
		value := summary.AUC
		if summary.CIndex != nil {
			cells[2], value = "c_index", *summary.CIndex
		}
		cells = append(cells, fmt.Sprintf("%.2f", value))
	}
	row(cells...)
	return nil
}
