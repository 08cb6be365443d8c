package output

import (
	"slices"

	"github.com/ladmpsap/pathway/classify"
)

// With several classes, a weight is a norm, and a table adds a column for each class's own.

// withClasses returns the name of a column, and then those of the classes' own.
func (s description) withClasses(name string) []string {
	names := []string{name}
	for _, class := range s.Outcome.ClassNames {
		names = append(names, name+"_"+class)
	}
	return names
}

func classCells(l classify.Linear, weight func(classify.ClassRule) float64) (cells []any) {
	for _, rule := range l.Classes {
		cells = append(cells, weight(rule))
	}
	return cells
}

// geneClassCells gives zeros for a gene that is not in the rule.
func geneClassCells(l classify.Linear, gene int) []any {
	k, found := slices.BinarySearchFunc(l.Genes, gene, func(t classify.Term, g int) int { return t.Index - g })
	return classCells(l, func(rule classify.ClassRule) float64 {
		if !found {
			return 0
		}
		return rule.Genes[k]
	})
}

func (s description) covariateHeader() []string {
	return append([]string{"covariate", "level"}, s.withClasses("weight")...)
}

// covariateRows lists a rule's weights of the covariates. A numeric one has the level NA.
func (s description) covariateRows(l classify.Linear) (rows [][]any) {
	var m classify.Model
	m.SetWeights(l, s.Genes, s.Covariates)
	for _, c := range m.Covariates {
		for _, term := range c.Terms {
			if c.Levels == nil {
				term.ID = "NA"
			}
			byClass := classCells(m.Linear(), func(rule classify.ClassRule) float64 { return rule.Covariates[len(rows)] })
			rows = append(rows, append([]any{c.Name, term.ID, term.Weight}, byClass...))
		}
	}
	return rows
}
