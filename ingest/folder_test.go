package ingest

import (
	"strings"
	"testing"
)

const (
	starFile = "N_unmapped\t9\t9\t9\nN_multimapping\t9\t9\t9\nN_noFeature\t9\t9\t9\nN_ambiguous\t9\t9\t9\nTP53\t1#\t2#\t3#\nMYC\t4#\t5#\t6#\n"
	gdcFile  = "# gene-model: GENCODE v36\ngene_id\tgene_name\tgene_type\tunstranded\tstranded_first\tstranded_second\ttpm_unstranded\n" +
		"N_unmapped\t\t\t9\t9\t9\t\nENSG00000141510.18\tTP53\tprotein_coding\t1@\t2\t3\t0.5\nENSG00000136997.21\tMYC\tprotein_coding\t4@\t5\t6\t0.5\n"
	twoSamples = "a b; MYC [41 42]; TP53 [11 12]"
)

func folderOf(t *testing.T, files map[string]string) Options {
	dir := t.TempDir()
	for name, text := range files {
		writeIn(t, dir, name, text)
	}
	return Options{Expression: dir, Genes: []string{"TP53", "MYC"}, Transform: TransformNone}
}

func TestFolders(t *testing.T) {
	for name, files := range map[string]map[string]string{
		"HTSeq": {
			"a.htseq.counts.gz": gzipped("TP53\t11\nMYC\t41\n__no_feature\t9\n"),
			"b.txt":             "MYC\t4609\t42\nTP53\t7157\t12\n__no_feature\t\t9\n",
			".DS_Store":         "\x00",
		},
		"STAR": {
			"aReadsPerGene.out.tab": replace(starFile, "#", "1"), "b_ReadsPerGene.out.tab": replace(starFile, "#", "2"),
			"aLog.final.out": "log", "aSJ.out.tab": "chr1\t1\t2\n",
		},
		"STAR in subfolders": {"a/ReadsPerGene.out.tab": replace(starFile, "#", "1"), "b/ReadsPerGene.out.tab": replace(starFile, "#", "2")},
		"GDC": {
			"x/a.rna_seq.augmented_star_gene_counts.tsv": replace(gdcFile, "@", "1"),
			"y/b.rna_seq.augmented_star_gene_counts.tsv": replace(gdcFile, "@", "2"),
			"MANIFEST.txt": "id\tfilename\n", "x/logs/a.parcel": "\x00",
		},
	} {
		t.Run(name, func(t *testing.T) { equal(t, showValues(load(t, folderOf(t, files))), twoSamples) })
	}
}

func TestFolderWithItsSheetAndAStrand(t *testing.T) {
	o := folderOf(t, map[string]string{"a.tab": replace(starFile, "#", "1"), "b.tab": replace(starFile, "#", "2")})
	o.Labels, o.CountColumn = writeIn(t, o.Expression, "sheet.tsv", "File Name\tclass\nb.tab\t0\na.tab\t1\n"), "reverse"
	d := load(t, o)
	equal(t, showValues(d), "a b; MYC [61 62]; TP53 [31 32]")
	equal(t, showGroups(d), "1 vs 0: a+ b-")
	equal(t, strings.Contains(strings.Join(d.Report.Warnings, ""), "--count-column"), false)
}

func TestStrandOfFilesThatHaveOne(t *testing.T) {
	o := folderOf(t, map[string]string{"a.txt": "TP53\t1\nMYC\t20\n", "b.txt": "TP53\t3\nMYC\t40\n"})
	o.CountColumn = "reverse"
	wantWarning(t, load(t, o).Report.Warnings, "--count-column is not used")
}

func TestFolderFaults(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"b.txt: this file has 1 gene, but there are 2 in": {"a.txt": "TP53\t1\nMYC\t2\n", "b.txt": "TP53\t1\n"},
		`the gene "MYC"`:                 {"a.txt": "TP53\t1\nMYC\t2\n", "b.txt": "TP53\t1\nEGFR\t2\n"},
		"b.txt: this file does not hold": {"a.txt": "TP53\t1\nMYC\t2\n", "b.txt": cleanMatrix},
		"Matrix Market":                  {"matrix.mtx.gz": "", "features.tsv.gz": ""},
		"no count files":                 {},
	} {
		_, err := Load(t.Context(), folderOf(t, files))
		wantFault(t, err, want)
	}
}

func TestFolderHasNoOrderForCLS(t *testing.T) {
	o := folderOf(t, map[string]string{"s9.txt": "TP53\t1\nMYC\t2\n", "s10.txt": "TP53\t3\nMYC\t4\n"})
	o.Labels = writeFile(t, "labels.cls", "2 2 1\n# a b\na b\n")
	_, err := Load(t.Context(), o)
	wantFault(t, err, "labels.cls", "no order")
}
