package ident

import (
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/internal/msigdb"
)

// OrganismOf tells human genes from mouse genes by their ids, and returns "" if it cannot.
// Symbols go by their letter case, so a rat's pass for a mouse's.
func OrganismOf(ids []string) msigdb.Organism {
	if IsCounting(ids) {
		return ""
	}
	votes, entrez := map[msigdb.Organism]int{}, TypeOf(ids) == Entrez
	for _, id := range ids {
		if id = Clean(id); entrez {
			votes[organismOfEntrez(id)]++
		} else if parts := Parts(id); parts != nil {
			votes[organismOf(parts[0])]++
		} else {
			votes[organismOf(id)]++
		}
	}
	// Most Entrez ids say nothing, and a few of the other ids may look like a symbol.
	least := len(ids) / 4
	if entrez {
		least = len(ids) / 100
	}
	switch human, mouse := votes[msigdb.Human], votes[msigdb.Mouse]; {
	case human > max(least, 2*mouse):
		return msigdb.Human
	case mouse > max(least, 2*human):
		return msigdb.Mouse
	}
	return ""
}

func organismOf(id string) msigdb.Organism {
	switch upper := strings.ToUpper(id); {
	case strings.HasPrefix(upper, "ENSG0"), strings.HasPrefix(upper, "ENST0"), typeOf(id) == Symbols:
		return msigdb.Human
	case strings.HasPrefix(upper, "ENSMUS"), strings.HasSuffix(id, "Rik"), typeOf(id) == MouseSymbols: // RIKEN's clones come first in a sorted table
		return msigdb.Mouse
	}
	return ""
}

// organismOfEntrez knows the first two blocks of numbers that NCBI gave out. Later ones are mixed.
func organismOfEntrez(id string) msigdb.Organism {
	switch n, _ := strconv.Atoi(Key(id)); {
	case n > 0 && n < 11_280:
		return msigdb.Human
	case n > 11_350 && n < 22_790:
		return msigdb.Mouse
	}
	return ""
}

// AreTranscripts reports whether Ensembl ids are those of transcripts.
func AreTranscripts(ids []string) bool {
	transcripts := 0
	for _, id := range ids {
		if m := ensembl.FindStringSubmatch(Clean(id)); m != nil && strings.HasSuffix(strings.ToUpper(strings.TrimRight(m[1], "0123456789")), "T") {
			transcripts++
		}
	}
	return 2*transcripts > len(ids)
}
