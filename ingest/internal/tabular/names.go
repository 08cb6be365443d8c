package tabular

import (
	"slices"
	"strings"
)

// Column names that say what a column is, in the form that Squash gives.
var (
	SymbolNames = strings.Fields(`genesymbol symbol hugosymbol hgncsymbol mgisymbol genename externalgenename ilmngene
		geneassignment genenames genesymbols approvedsymbol`)
	otherIDNames = strings.Fields(`gene genes geneid id idref name accession feature featureid probe probeid probeset
		probesetid entrez entrezid entrezgene entrezgeneid ncbigene ensembl ensemblid ensemblgene ensemblgeneid
		tx transcriptid targetid uniqid uid yorf identifier genestableid`)
	descriptionNames = strings.Fields(`description desc`)
	propertyNames    = strings.Fields(`chr chrom chromosome chromosomename seqnames start end stop startposition endposition strand length
		effectivelength width genetype biotype genetitle genedescription tffamily gccontent transcriptids gweight gorder unnamed0 indexlevel0
		nsequences nproteotypicsequences numberpsm maxpepprob referenceintensity`)
	sampleNames = strings.Fields(`sample samples sampleid samplename modelid depmapid geoaccession barcode
		patient patientid subject subjectid run id`)
	labelNames = strings.Fields(`label labels class classes group condition phenotype`)
)

// IsIDName reports whether a column of this name holds gene ids.
func IsIDName(name string) bool {
	return IsSymbolName(name) || slices.Contains(otherIDNames, Squash(name))
}

// IsSymbolName reports whether a column of this name holds gene symbols.
func IsSymbolName(name string) bool { return slices.Contains(SymbolNames, Squash(name)) }

// IsEntrezName reports whether the numbers in a column of this name are Entrez ids.
func IsEntrezName(name string) bool { return strings.Contains(Squash(name), "entrez") }

// IsPropertyName reports whether a column of this name describes genes, and never names them.
func IsPropertyName(name string) bool {
	name = Squash(name)
	return slices.Contains(propertyNames, name) || slices.Contains(propertyNames, strings.TrimPrefix(name, "gene"))
}

// IsDescriptionName reports whether a column of this name holds free text.
func IsDescriptionName(name string) bool { return slices.Contains(descriptionNames, Squash(name)) }

// IsAnnotationName reports whether a column of this name describes genes, even
// if it holds numbers.
func IsAnnotationName(name string) bool {
	return IsIDName(name) || IsDescriptionName(name) || IsPropertyName(name) || IsEntrezName(name) || Squash(name) == "codeclass"
}

// IsSampleName reports whether a column of this name holds sample ids.
func IsSampleName(name string) bool { return slices.Contains(sampleNames, Squash(name)) }

// IsLabelName reports whether a column of this name holds classes.
func IsLabelName(name string) bool { return slices.Contains(labelNames, Squash(name)) }

// IsIndexName reports whether pandas or R gives this name to a column of row numbers.
func IsIndexName(name string) bool {
	return slices.Contains([]string{"", "x", "unnamed0", "unnamed01", "index", "1", "indexlevel0"}, Squash(name))
}

// FindColumn returns the column called name or, failing that, the only one
// that differs just in case and punctuation; otherwise -1.
func FindColumn(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	found := -1
	for i := range names {
		if Squash(names[i]) == Squash(name) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

// FindFirst returns the column with the first of the squashed names that any has, or -1.
func FindFirst(names, wanted []string) int {
	best, rank := -1, len(wanted)
	for i, name := range names {
		if k := slices.Index(wanted[:rank], Squash(name)); k >= 0 {
			best, rank = i, k
		}
	}
	return best
}
