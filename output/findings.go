package output

import (
	"cmp"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/study"
)

// names returns that of each finding's first set. It is never nil.
func (e *evidence) names(findings []study.Finding) []string {
	names := []string{}
	for _, f := range findings {
		names = append(names, e.study.groupName(f.Group))
	}
	return names
}

// findingName is that of the finding that a group belongs to, or is empty.
func (e *evidence) findingName(group int) string {
	if j, significant := e.findingOf[group]; significant {
		return e.study.groupName(j)
	}
	return ""
}

func (e *evidence) going(d crossval.Direction) []study.Finding {
	return seq.Filter(e.findings, func(f study.Finding) bool { return f.Direction == d })
}

var directions = []crossval.Direction{crossval.Up, crossval.Down, crossval.Mixed}

// top takes the first findings of each direction in turn, until it has so many. They are listed by direction.
func (e *evidence) top(most int) (top []study.Finding) {
	rank, counts := map[int]int{}, map[crossval.Direction]int{}
	for _, f := range e.findings {
		counts[f.Direction]++
		rank[f.Group] = counts[f.Direction]
	}
	top = slices.SortedStableFunc(slices.Values(e.findings), func(a, b study.Finding) int { return rank[a.Group] - rank[b.Group] })
	top = top[:min(len(top), most)]
	slices.SortStableFunc(top, func(a, b study.Finding) int {
		return slices.Index(directions, a.Direction) - slices.Index(directions, b.Direction)
	})
	return top
}

func (e *evidence) leadingOf(f study.Finding, most int) (names []string) {
	for _, g := range f.Leading[:min(len(f.Leading), most)] {
		names = append(names, e.signedGene(g, e.test.T(g)))
	}
	return names
}

// relativesOf also names the sets that have the finding's own genes.
func (e *evidence) relativesOf(f study.Finding) []string {
	return append(e.study.Names(f.Group)[1:], e.study.Names(f.Relatives...)...)
}

// files are the tables of the tests.
func (e *evidence) files() (files []File) {
	if e.test != nil {
		files = []File{e.findingsFile(), e.setsFile()}
	}
	if e.test != nil && e.test.Fits != nil {
		files = append(files, genesFile("gene_stats.tsv", e.test.Fits, e.testedGenes(), e.test.Signed, e.geneName))
	}
	if e.several != nil {
		files = append(files, e.several.files()...)
	}
	if e.study.Activity != nil {
		files = append(files, e.activityFile())
	}
	return files
}

var findingsHeader = []string{"pathway", "direction", "q", "shift", "size", "leading_genes", "relatives"}

func (e *evidence) findingsFile() File {
	header := slices.Clone(findingsHeader)
	if e.modelled {
		header = append(header, "frequency")
	}
	return tableFile("findings.tsv", header, func(t *text.Table) {
		for _, f := range e.findings {
			t.Row([]any{e.study.groupName(f.Group), f.Direction, f.Q, f.Shift, len(f.Leading),
				list(e.leadingOf(f, 2*leadingGenes)), list(e.relativesOf(f)), e.frequency[f.Group]}[:len(header)]...)
		}
	})
}

// byP lists the indices of the tested genes, with the least p first.
func byP(fits []enrich.GeneFit) []int {
	genes := seq.Filter(seq.Indices(len(fits)), func(g int) bool { return fits[g].Tested })
	slices.SortFunc(genes, func(a, b int) int {
		if order := cmp.Compare(fits[a].P, fits[b].P); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(math.Abs(fits[b].T), math.Abs(fits[a].T)), a-b)
	})
	return genes
}

func (e *evidence) testedGenes() []int {
	if e.byP == nil {
		e.byP = byP(e.test.Fits)
	}
	return e.byP
}

func (e *evidence) geneName(fit int) string {
	if s := e.study; fit >= len(s.Genes) {
		return s.Others[fit-len(s.Genes)]
	}
	return e.study.Genes[fit]
}

func genesFile(name string, fits []enrich.GeneFit, genes []int, signed bool, geneName func(int) string) File {
	return tableFile(name, []string{"gene", "mean", "effect", "t", "p", "q"}, func(t *text.Table) {
		for _, g := range genes {
			f := fits[g]
			if !signed {
				f.Effect = math.NaN()
			}
			t.Row(geneName(g), []float64{f.Mean, f.Effect, f.T, f.P, f.Q})
		}
	})
}

func (e *evidence) activityFile() File {
	s := e.study
	return tableFile("activity.tsv", append([]string{"pathway"}, s.Design.IDs...), func(t *text.Table) {
		for j, row := range s.Activity {
			for k := 0; row != nil && k < len(s.Groups.Sets[j]); k++ {
				t.Row(s.Sets[s.Groups.Sets[j][k]].Name, row)
			}
		}
	})
}
