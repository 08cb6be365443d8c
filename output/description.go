package output

import (
	"cmp"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/present"
	"github.com/ladmpsap/pathway/study"
)

// description puts a study into words and tables.
type description struct{ *study.Description }

func (s description) presenter() present.Presenter {
	return present.New(s.Outcome, cmp.Or(s.Reading.Labels.TimeColumn, s.Reading.Labels.Column), s.Options.ClassWeight)
}

func (s description) words() present.Words { return s.presenter().Words() }

// keptSets counts the sets within the size limits, before any are merged.
func (s description) keptSets() int { return len(s.Sets) - len(s.Groups.Dropped) }

func (s description) constantGenes() (ids []string) {
	for g, varies := range s.Varies {
		if !varies {
			ids = append(ids, s.Genes[g])
		}
	}
	return ids
}

// setNames returns the names of some sets.
func (s description) setNames(sets []int) []string {
	names := make([]string, len(sets))
	for k, set := range sets {
		names[k] = s.Sets[set].Name
	}
	return names
}

// groupName returns that of a group's first set.
func (s description) groupName(group int) string { return s.Sets[s.Groups.Sets[group][0]].Name }

func (s description) covariateNames() (names []string) {
	for _, c := range s.Covariates {
		names = append(names, c.Name)
	}
	return names
}

// droppedFile lists every sample, gene and set that is known to be left out.
func (s description) droppedFile() File {
	return tableFile("dropped.tsv", []string{"kind", "name", "reason", "size"}, func(t *text.Table) {
		omitted := func(kind string, omissions []ingest.Omission) {
			for _, o := range omissions {
				for _, id := range o.IDs {
					t.Row(kind, id, o.Reason, "NA")
				}
			}
		}
		omitted("sample", s.Reading.Samples.LeftOut)
		omitted("gene", s.Reading.Genes.Dropped)
		omitted("gene", []ingest.Omission{{Reason: "constant", IDs: s.constantGenes()}})
		for _, d := range s.Groups.Dropped {
			t.Row("gene_set", s.Sets[d.Set].Name, string(d.Reason), d.Size)
		}
	})
}
