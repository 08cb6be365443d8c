package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/internal/seq"
)

// transfer trains on each cohort of a family, and predicts the others with both saved models.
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
	heading("Trained on", "Applied to", "Figure", "`model.json`", "Its missing weight", "`blend.json`", "Its missing weight")
	for _, family := range [][]cohort{named("glioma_grade_"), {arthritis("GSE55235"), arthritis("GSE55457")}, lymphomas} {
		for k, c := range family {
			if err := b.travel(c, slices.Delete(slices.Clone(family), k, k+1)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) travel(from cohort, to []cohort) error {
	if _, err := b.crossValidate(from, "--repeats=1"); err != nil {
		return err
	}
	var models []string
	for _, name := range []string{"model.json", "blend.json"} {
		kept := b.pathway.Result("../" + name)
		if err := os.Rename(b.pathway.Result(name), kept); err != nil {
			return err
		}
		models = append(models, kept)
	}
	for _, c := range to {
		cells := []string{from.name, c.name, "auc"}
		for _, model := range models {
			if err := b.call("predict", c, "--model", model, "--rescale=cohort", "--max-missing=1"); err != nil {
				return err
			}
			var summary struct {
				AUC     float64  `json:"auc"`
				CIndex  *float64 `json:"c_index"`
				Missing float64  `json:"missing_weight"`
			}
			if err := b.pathway.Decode("summary.json", &summary); err != nil {
				return err
			}
			value := summary.AUC
			if summary.CIndex != nil {
				cells[2], value = "c_index", *summary.CIndex
			}
			cells = append(cells, fmt.Sprintf("%.2f", value), fmt.Sprintf("%.0f%%", 100*summary.Missing))
		}
		row(cells...)
	}
	return nil
}
