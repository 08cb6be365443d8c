package ingest

import (
	"slices"
	"strings"
)

// Column names that say what a column is, in the form that squash gives.
var (
	symbolNames = strings.Fields(`genesymbol symbol hugosymbol hgncsymbol mgisymbol genename externalgenename ilmngene
		geneassignment`)
	otherIDNames = strings.Fields(`gene genes geneid id idref name accession feature featureid probe probeid probeset
		probesetid entrez entrezid entrezgene entrezgeneid ncbigene ensembl ensemblid ensemblgene ensemblgeneid
		tx transcriptid targetid uniqid uid yorf`)
	descriptionNames = strings.Fields(`description desc`)
	annotationNames  = strings.Fields(`chr chrom chromosome seqnames start end stop strand length genelength
		effectivelength width genetype biotype genebiotype genetitle transcriptids gweight gorder`)
	sampleNames = strings.Fields(`sample samples sampleid samplename modelid depmapid geoaccession barcode
		patient patientid subject subjectid run id`)
	labelNames = strings.Fields(`label labels class classes group condition phenotype`)
)

// isIDName reports whether a column of this name holds gene ids.
func isIDName(name string) bool {
	name = squash(name)
	return slices.Contains(symbolNames, name) || slices.Contains(otherIDNames, name)
}

func isDescriptionName(name string) bool { return slices.Contains(descriptionNames, squash(name)) }

// isAnnotationName reports whether a column of this name describes genes, even
// if it holds numbers.
func isAnnotationName(name string) bool {
	return isIDName(name) || isDescriptionName(name) || slices.Contains(annotationNames, squash(name))
}

func isSampleName(name string) bool { return slices.Contains(sampleNames, squash(name)) }

func isLabelName(name string) bool { return slices.Contains(labelNames, squash(name)) }

// isIndexName reports whether pandas or R gives this name to a column of row numbers.
func isIndexName(name string) bool {
	return slices.Contains([]string{"", "x", "unnamed0", "index", "1", "indexlevel0"}, squash(name))
}

// findColumn returns the column called name or, failing that, the only one
// that differs just in case and punctuation; otherwise -1.
func findColumn(names []string, name string) int {
	if i := slices.Index(names, name); i >= 0 {
		return i
	}
	found := -1
	for i := range names {
		if squash(names[i]) == squash(name) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}
