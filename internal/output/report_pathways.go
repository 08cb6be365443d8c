package output

import (
	"fmt"
	"strings"

	"github.com/ladmpsap/pathway/internal/text"
)

// namesInCell is the most neighbours of a pathway, or pathways of a gene, that a cell names.
const namesInCell = 3

func (r *Run) pathwaysTable() pageTable {
	s := r.study
	t := pageTable{Name: "pathways", Interactive: true, Columns: []pageColumn{words("Pathway"), numbers("Folds"), numbers("With neighbours"),
		numbers("Weight"), words("Direction"), numbers("Genes"), words("Leading genes")}}
	for _, p := range firstRows(&t, r.pathways, "pathways.tsv") {
		sets := s.collection().Sets[p.Group]
		name := setCell(s.Sets[sets[0]])
		for _, set := range sets[1:] {
			name.Aliases = append(name.Aliases, setCell(s.Sets[set]))
		}
		name.Neighbours = text.List(s.groupNames(p.Neighbours...), namesInCell)
		// A gene and its sign stay on one line.
		leading := strings.NewReplacer(" (+)", "\u00a0(+)", " (-)", "\u00a0(\u2212)").Replace(strings.Join(r.leading(p), ", "))
		t.Rows = append(t.Rows, []pageCell{name, measured(p.Frequency, text.Percent), measured(p.FamilyFrequency, text.Percent),
			weightCell(p.Norm, threeDigits), plain(string(p.Direction)), counted(len(s.collection().Group(p.Group))), plain(leading)})
	}
	return t
}

func (r *Run) genesTable() pageTable {
	t := pageTable{Name: "genes", Interactive: true,
		Columns: []pageColumn{words("Gene"), numbers("Weight"), numbers("Folds"), words("Pathways in the final model")}}
	holders := r.pathwaysOfGenes()
	for _, g := range firstRows(&t, r.result.Genes(), "genes.tsv") {
		t.Rows = append(t.Rows, []pageCell{plain(r.study.Genes[g.Index]), weightCell(g.Weight, func(v float64) string { return fmt.Sprintf("%+#.3g", v) }),
			measured(g.Frequency, text.Percent), plain(text.List(holders[g.Index], namesInCell))})
	}
	return t
}

// weightCell has no value for what the final model leaves out, which then sorts last.
func weightCell(weight float64, format func(float64) string) pageCell {
	if weight == 0 {
		return plain("-")
	}
	return measured(weight, format)
}
