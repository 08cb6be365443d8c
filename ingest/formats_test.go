package ingest

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/klauspost/compress/zstd"

	"github.com/ladmpsap/pathway/ingest/internal/source"
)

func replace(s string, oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(s) }

// matrixFormats hold the clean matrix.
var matrixFormats = map[string]string{
	"TSV":                cleanMatrix,
	"CSV":                replace(cleanMatrix, "\t", ","),
	"write.table":        "\"S1\" \"S2\" \"S3\" \"S4\"\n\"TP53\" 1.5 2 -3.25 4\n\"EGFR\" 5 6.125 7 NA\n\"MYC\" 0.5 0 1e-03 12\n",
	"short header":       strings.TrimPrefix(cleanMatrix, "gene\t"),
	"write.csv":          replace(cleanMatrix, "gene", `""`, "\t", ","),
	"write.csv2":         replace(cleanMatrix, "gene", `""`, "\t", ";", ".", ","),
	"decimal commas":     replace(cleanMatrix, ".", ","),
	"aligned":            replace(cleanMatrix, "\t", "   ", "\n", "  \n "),
	"commented header":   "# made on Monday\n#" + cleanMatrix,
	"row numbers":        replace(cleanMatrix, "gene", "\tgene", "TP53", "0\tTP53", "EGFR", "1\tEGFR", "MYC", "2\tMYC"),
	"subset by R":        replace(cleanMatrix, "gene", "\tgene", "TP53", "12\tTP53", "EGFR", "5\tEGFR", "MYC", "70\tMYC"),
	"title with tabs":    "Table 1\tall\tof\tour\tvalues\n" + cleanMatrix,
	"first gene missing": replace(cleanMatrix, "gene\t", "", "TP53", "X\tNA\tNA\tNA\tNA\nTP53"),
	"Firehose":           replace(cleanMatrix, "gene", "Hybridization REF", "TP53", "gene_id\tcount\tcount\tcount\tcount\nTP53|7157"),
	"empty margin":       "\t" + replace(cleanMatrix, "\n", "\n\t"),
	"description":        withNotes("Description", "p53 protein", "", "9"),
	"text at the end":    replace(cleanMatrix, "S4\n", "S4\tnote\n", "\n", "\tfine\n"),
	"ids at the end":     "S1,S2,S3,S4,gene\n1.5,2,-3.25,4,TP53\n5,6.125,7,NA,EGFR\n0.5,0,0.001,12,MYC\n",
	"samples in rows":    ",TP53,EGFR,MYC\nS1,1.5,5,0.5\nS2,2,6.125,0\nS3,-3.25,7,0.001\nS4,4,,12\n",
	"GCT 1.2":            "#1.2\n3\t4\n" + withNotes("Description", "na", "7", ""),
	"GCT, padded":        "#1.2\t\t\t\t\t\n3\t4\t\t\t\t\n" + withNotes("Description", "na", "na", "na"),
	"GCT, mislabelled":   "#1.3\n3\t4\n" + withNotes("Description", "na", "na", "na"),
	"GCT 1.3, bare":      "#1.3\n3\t4\t0\t0\n" + cleanMatrix,
	"GCT 1.3":            gct13,
	"PCL":                replace(withNotes("NAME\tGWEIGHT", "a\t1", "b\t1", "c\t1"), "S4\n", "S4\nEWEIGHT\t\t\t1\t1\t1\t1\n"),
	"series matrix":      seriesMatrix,
	"cBioPortal":         replace(withNotes("Entrez_Gene_Id", "7157", "1956", "4609"), "gene", "Hugo_Symbol"),
	"RES": "Description\tAccession\tS1\t\tS2\t\tS3\t\tS4\n\tchip 1\t\tchip 2\t\tchip 3\t\tchip 4\n3\n" +
		"p53\tTP53\t1.5\tP\t2\tA\t-3.25\tA\t4\tM\n\tEGFR\t5\tP\t6.125\tP\t7\tP\t\tA\nc-myc\tMYC\t0.5\tA\t0\tA\t0.001\tA\t12\tP",
	"featureCounts": "# Program:featureCounts v2; Command:\"featureCounts\" \"-a\"\n" +
		replace(withNotes("Chr\tStart\tEnd\tStrand\tLength", "17;17\t1;9\t5;20\t-;-\t2500", "7\t1\t9\t+\t9900", "8\t1\t9\t+\t4500"), "gene", "Geneid"),
	"text among the samples": replace(cleanMatrix, "S2", "family\tS2", "\t2\t", "\tP53\t2\t", "\t6.125", "\tRTK\t6.125", "\t0\t", "\tbHLH\t0\t"),
	"test results":           withNotes("baseMean\tlog2FoldChange\tlfcSE\tstat\tpadj", "900\t-2\t1\t-2\t0.1", "70\t1\t1\t1\tNA", "80\tInf\t1\t2\t1e-9"),
	"Illumina": "ID_REF\tS1\tDetection Pval\tS2\tDetection Pval\tS3\tDetection Pval\tS4\tDetection Pval\n" +
		"TP53\t1.5\t0\t2\t0\t-3.25\t1\t4\t0\nEGFR\t5\t0\t6.125\t0\t7\t0\tNA\t1\nMYC\t0.5\t1\t0\t1\t0.001\t1\t12\t0\n",
	"Novogene": "gene_id\tS1\tS2\tS3\tS4\tgene_name\tgene_chr\tgene_length\ttf_family\nENSG00000141510\t1.5\t2\t-3.25\t4\tTP53\t17\t2500\t-\n" +
		"ENSG00000146648\t5\t6.125\t7\tNA\tEGFR\t7\t9900\t-\nENSG00000136997\t0.5\t0\t0.001\t12\tMYC\t8\t4500\tbHLH\n",
	"symbols under any name": replace(cleanMatrix, "gene", "key\tchosen", "TP53", "ENSG00000141510\tTP53", "EGFR", "ENSG00000146648\tEGFR", "MYC", "ENSG00000136997\tMYC"),
	"commented GCT":          "# from the core facility\n#1.2\n3\t4\n" + withNotes("Description", "na", "7", ""),
	"long":                   longMatrix,
	"salmon":                 replace(cleanMatrix, "gene", "gene_id\tgene_name", "TP53", "ENSG00000141510\tTP53", "EGFR", "ENSG00000146648\tEGFR", "MYC", "ENSG00000136997\tMYC"),
	"DepMap": ",SequencingID,ModelID,IsDefaultEntryForModel,TP53 (7157),EGFR (1956),MYC (4609)\n0,CDS-a,S1,Yes,1.5,5,0.5\n1,CDS-b,S1,No,9,9,9\n" +
		"2,CDS-c,S2,Yes,2,6.125,0\n3,CDS-d,S3,Yes,-3.25,7,0.001\n4,CDS-e,S4,Yes,4,,12\n",
}

var gct13 = "#1.3\n3\t4\t1\t2\n" + replace(withNotes("weight", "1", "2", "3"), "NA", "-666",
	"S4\n", "S4\nstatus\t-666\tcase\tcontrol\tcontrol\tcase\nage\t-666\t50\t-666\t61\t47\n")

var seriesMatrix = "!Series_title\t\"A study\r of, things\"\n!Series_summary\t\"runs\r\nover lines\"\n\n" +
	"!Sample_title\t\"a\"\t\"b\"\t\"c\"\t\"d\"\n!Sample_geo_accession\t\"S1\"\t\"S2\"\t\"S3\"\t\"S4\"\n" +
	"!Sample_characteristics_ch1\t\"status: case\"\t\"age: 7\"\t\"status: control\"\t\"status: case\"\n" +
	"!Sample_characteristics_ch1\t\"age: 50\"\t\"status: control\"\t\"\"\t\"age: 4:7\"\n" +
	"!series_matrix_table_begin\n" + replace(cleanMatrix, "gene", `"ID_REF"`, "NA", "null", "MYC", `"MYC"`) + "!series_matrix_table_end\n"

var geoDataset = "^DATABASE = Geo\n^DATASET = GDS1\n!dataset_platform = GPL1\n" +
	"^SUBSET = GDS1_1\n!subset_description = case\n!subset_sample_id = GSM1,GSM4\n!subset_type = status\n" +
	"^SUBSET = GDS1_2\n!subset_description = control\n!subset_sample_id = GSM2,GSM3\n!subset_type = status\n" +
	"^Annotation\n^DATASET = GDS1\n#ID_REF = probe\n!dataset_table_begin\n" +
	replace(cleanMatrix, "gene", "ID_REF\tIDENTIFIER", "\tS4\n", "\tGSM4\tGI\n", "\tS", "\tGSM", "NA\n", "null\t7\n", "\n", "\t7\n",
		"TP53", "1_at\tTP53", "EGFR", "2_at\tEGFR", "MYC", "3_at\tMYC") + "!dataset_table_end\n"

func TestGEODataset(t *testing.T) {
	o := study(t, geoDataset, "", "")
	o.Labels, o.LabelColumn = "", "status"
	d := load(t, o)
	equal(t, showValues(d)+showGroups(d), replace(cleanValues+cleanGroups, "S1", "GSM1", "S2", "GSM2", "S3", "GSM3", "S4", "GSM4"))
	for text, want := range map[string]string{
		strings.TrimSuffix(geoDataset, "!dataset_table_end\n"): "cut short",
		"^DATABASE = Geo\n^SERIES = GSE1\n":                    "download the series matrix",
	} {
		_, err := Load(t.Context(), asRead(t, text))
		wantFault(t, err, want)
	}
}

func TestSeriesNamesThePlatformToMapWith(t *testing.T) {
	matrix := replace(seriesMatrix, "!Sample_title", "!Sample_platform_id\t\"GPL570\"\n!Sample_title", "TP53", "1_at", "EGFR", "2_at", "MYC", "3_at")
	_, err := Load(t.Context(), study(t, matrix, "", ""))
	wantFault(t, err, "this series is on GPL570")
}

// withNotes returns the clean matrix with cells after each id.
func withNotes(header, tp53, egfr, myc string) string {
	return replace(cleanMatrix, "gene", "gene\t"+header, "TP53", "TP53\t"+tp53, "EGFR", "EGFR\t"+egfr, "MYC", "MYC\t"+myc)
}

func TestMatrixFormats(t *testing.T) {
	for name, text := range matrixFormats {
		t.Run(name, func(t *testing.T) {
			d := load(t, study(t, text, "", ""))
			equal(t, showValues(d), cleanValues)
			equal(t, d.Report.Samples.Kept, 4)
			equal(t, len(d.Report.Samples.LeftOut), one(name == "DepMap"))
		})
	}
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

func zstandard(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

func wide(text string, bigEndian bool) string {
	var b []byte
	for _, u := range utf16.Encode([]rune(text)) {
		if bigEndian {
			u = u<<8 | u>>8
		}
		b = append(b, byte(u), byte(u>>8))
	}
	return string(b)
}

// savings are the ways in which any tab-separated file gets saved.
var savings = map[string]func(string) string{
	"byte-order mark":    func(s string) string { return "\ufeff" + s },
	"UTF-16":             func(s string) string { return wide("\ufeff"+s, false) },
	"UTF-16, big-endian": func(s string) string { return wide("\ufeff"+s, true) },
	"UTF-16, no mark":    func(s string) string { return wide(s, false) },
	"CRLF":               func(s string) string { return replace(s, "\n", "\r\n") },
	"CR":                 func(s string) string { return replace(s, "\n", "\r") },
	"CRCRLF":             func(s string) string { return replace(s, "\n", "\r\r\n") },
	"no last line end":   func(s string) string { return strings.TrimSuffix(s, "\n") },
	"commas":             func(s string) string { return replace(s, "\t", ",") },
	"semicolons":         func(s string) string { return "sep=;\n" + replace(s, "\t", ";") },
	"quotes": func(s string) string {
		return `"` + strings.TrimSuffix(replace(s, "\t", "\"\t\"", "\n", "\"\n\""), `"`)
	},
	"title":               func(s string) string { return "Table S1. Our study\n\n" + s },
	"padded title":        func(s string) string { return "Table S1\t\t\t\t\n" + s },
	"comments":            func(s string) string { return strings.Repeat("# a note, with a comma\n", 300) + s + "# the end\n" },
	"blank rows":          func(s string) string { return "\n" + replace(s, "\n", "\n\n\t\t\n") },
	"trailing separators": func(s string) string { return replace(s, "\n", "\t\t\n") },
	"stray spaces":        func(s string) string { return replace(s, "\t", " \t ", "\n", "\u00a0\n") },
	"gzip":                gzipped,
	"gzip twice":          func(s string) string { return gzipped(gzipped(s)) },
	"gzip in two members": func(s string) string { return gzipped(s[:9]) + gzipped(s[9:]) },
	"zstd":                zstandard,
	"xlsx":                func(s string) string { return workbook("Sheet1", s) },
}

func TestAsSaved(t *testing.T) {
	for name, save := range savings {
		t.Run(name, func(t *testing.T) {
			d := load(t, study(t, save(cleanMatrix), save(cleanLabels), save(cleanGMT)))
			equal(t, showValues(d), cleanValues)
			equal(t, showGroups(d), cleanGroups)
			equal(t, showSets(d), cleanSets)
		})
	}
}

func TestBzip2(t *testing.T) {
	packed, err := base64.StdEncoding.DecodeString("QlpoOTFBWSZTWRKGyuoAABdLgAAwPAAIADoH3AAgADFMmJkGRglTRknpPKaYVZW9hEEcHC25IgFUl/xteWNmDXCbnDou5IpwoSAlDZXU")
	if err != nil {
		t.Fatal(err)
	}
	d := load(t, study(t, "", string(packed), ""))
	equal(t, showGroups(d), cleanGroups)
	equal(t, d.Report.Files[1].Compression, "bzip2")
}

func TestWindowsCodePage(t *testing.T) {
	d := load(t, study(t, replace(cleanMatrix, "S1", "Zo\xeb"), replace(cleanLabels, "S1", "Zoë", "case", "h\xe9patite"), ""))
	equal(t, showGroups(d), "hépatite vs control: Zoë+ S2- S3- S4+")
	wantWarning(t, d.Report.Warnings, "Windows-1252")
}

func TestNumbersForSampleNames(t *testing.T) {
	for _, corner := range []string{"gene\t", "\t", "", "anything\t"} {
		names := []string{"S1", "101", "S2", "7", "S3", "33", "S4", "4"}
		d := load(t, study(t, replace(cleanMatrix, append(names, "gene\t", corner)...), replace(cleanLabels, names...), ""))
		equal(t, showValues(d), replace(cleanValues, names...))
	}
}

func TestVeryLongLine(t *testing.T) {
	d := load(t, study(t, withNotes("Description", "x", strings.Repeat("long ", 1<<18), "y"), "", ""))
	equal(t, showValues(d), cleanValues)
}

func TestMatrixFaults(t *testing.T) {
	gct := "#1.2\n3\t4\n" + withNotes("Description", "na", "na", "na")
	packed := gzipped(cleanMatrix)
	for _, c := range []struct{ text, want string }{
		{"\n \n", "is empty"},
		{"gene\tS1\tS2\tS3\tS4\n", "no rows"},
		{replace(cleanMatrix, "\t7", ""), "matrix:3: this row has 4 cells, but 5"},
		{replace(cleanMatrix, "\t7", "\t7\t8"), "matrix:3: this row has 6 cells, but 5"},
		{replace(cleanMatrix, "\t4\n", "\t4\t8\n"), "matrix:2: this row has 6 cells, but 5"},
		{replace(cleanMatrix, "\t12\n", " \n", "\t", " "), "matrix:4: this row has 4 cells, but 5"},
		{replace(cleanMatrix, "\tS4", ""), "matrix:1: the header has 4 cells, but the rows have 5"},
		{replace(cleanMatrix, "S2", ""), "matrix:2: cell 3 holds \"2\", but its column has no name"},
		{replace(cleanMatrix, "\t7", "\t7\x1b[2J"), `matrix:3: cell 4 (column "S3") is "7\x1b[2J", which is not a number`},
		{replace(cleanMatrix, "1.5", "high"), `matrix:2: cell 2 (column "S1") is "high"`},
		{replace(cleanMatrix, "gene", "", "1.5\t2\t-3.25", "a\tb\tc"), `matrix:2: cell 2 (column "S1") is "a"`},
		{replace(cleanMatrix, "\t4\n", "\t4%\n", "12", "12%"), `is "4%"`},
		{replace(cleanMatrix, "\t7", "\t-Inf"), "infinite"},
		{replace(cleanMatrix, "6.125", "6,125"), "same decimal mark"},
		{"gene\tS1\tS2\nTP53\t1,234\t17\nMYC\t12,345\t0\n", "thousands separator"},
		{"gene\tS1\tS2\nTP53\t1.234\t17\nMYC\t12.345\t0\n", "thousands separator"},
		{replace(cleanMatrix, "EGFR", "\"EG\nFR\""), "matrix:3: a quote opens"},
		{"S1\tS2\tS3\tS4\n7157\t1\t2\t3\n12\t4\t5\t6\n", "genes have no ids"},
		{"gene;S1;S2\nTP53;1.234;17\nMYC;12.345;0\n", "thousands separator"},
		{replace(cleanMatrix, "S4\n", "S4\nclass\ta\tb\tb\ta\n"), "second header"},
		{replace(cleanMatrix, "S3", "S1"), `repeated: "S1"`},
		{"1.5\t2\n3\t4.5\n", "genes have no ids"},
		{replace(cleanMatrix, "gene\tS1\tS2\tS3\tS4\n", ""), "samples have no ids"},
		{"gene\tname\nTP53\tp53\n", "no column holds numbers"},
		{replace(gct, "3\t4\n", "1000000000\t4\n"), "matrix:2: 1,000,000,000 rows are declared, but the file holds 3"},
		{replace(gct, "3\t4\n", "3\t5\n"), "declares 5 samples, but the header has 4"},
		{replace(gct, "3\t4\n", "3\t4\t1000000000\t1000000000\n"), "declares 4 samples"},
		{replace(gct, "3\t4\n", ""), "gives its sizes"},
		{strings.TrimSuffix(seriesMatrix, "!series_matrix_table_end\n"), "cut short"},
		{seriesMatrix + seriesMatrix, "more text follows"},
		{replace(seriesMatrix, "\"S1\"\t\"S2\"", "\"S2\"\t\"S1\""), "not those of the table"},
		{packed[:len(packed)-4], "cut short or damaged"},
		{packed[:len(packed)/2], "cut short or damaged"},
		{zstandard(cleanMatrix)[:50], "cut short or damaged"},
		{"gene" + strings.Repeat("\t", source.MaxColumns) + "S\n", "more columns than the limit"},
		{"\x89HDF\r\n\x1a\n\x00", "h5ad"},
		{"%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1 3\n", "10x"},
		{gzipped("X\n\x00\x00\x00\x03"), "readRDS"},
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00", "save it as xlsx"},
		{"<!DOCTYPE html>\n<html>", "web page"},
		{"\x00\x01\x02\x03\x00\x00\x07", "not text"},
		{"4 2 1\n# a b\n0 0 1 1\n", "--labels"},
		{"gene,logFC,AveExpr,t,P.Value,adj.P.Val,B\nTP53,1,2,3,0.1,0.2,-4\n", "matrix:1: these columns are statistics"},
		{"gene,p_val,avg_log2FC,pct.1,pct.2,p_val_adj,cluster\nTP53,1,2,3,0.1,0.2,4\n", "matrix:1: this is a table of statistics"},
		{"gene,amount\nTP53,1\nMYC,2\n", `matrix:1: this was read as CSV with the one sample "amount", but`},
		{longMatrix + "MYC,S1,case,3\n", `gene "MYC" has two values in sample "S1"`},
		{"gene,sample,a,b\nTP53,S1,1,2\nMYC,S1,3,4\n", `give --count-column one of "a", "b"`},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Load(t.Context(), study(t, c.text, "", ""))
			wantFault(t, err, c.want)
		})
	}
}

func TestMatrixWarnings(t *testing.T) {
	gct := withNotes("Description", "na", "na", "na")
	for text, want := range map[string]string{
		"#1.2\n6\t4\n" + gct:                  "declares 6 rows, but the file holds 3",
		"#1.2\n2\t4\n" + gct:                  "declares 2 rows, but the file holds 3",
		strings.TrimSuffix(cleanMatrix, "\n"): "cut short",
		matrixFormats["text at the end"]:      `not read as samples: "note"`,
	} {
		d := load(t, study(t, text, "", ""))
		equal(t, showValues(d), cleanValues)
		wantWarning(t, d.Report.Warnings, want)
	}
}

func TestOrientationWithoutOtherInputs(t *testing.T) {
	for text, want := range map[string]Orientation{
		"sample,A2M,ACTB,GAPDH\nS1,1,2,3\n":                  SamplesInRows,
		",ENSG00000141510,ENSG00000136997\nS1,1,2\nS2,3,4\n": SamplesInRows,
		"id,x,y\nGSM1,1,2\nGSM2,3,4\n":                       SamplesInRows,
		"sample,TP53,MYC\nEGFR,1,2\nKRAS,3,4\n":              SamplesInColumns,
		"sample,TCGA-AA-0001-01\nEGFR,1\n":                   SamplesInColumns,
	} {
		table, err := ReadTable(t.Context(), asRead(t, text))
		if err != nil || table.SamplesIn != want {
			t.Errorf("%q: got %+v, %v; want samples in %s", text, table, err, want)
		}
	}
}

// Samples 1 to 4 are Entrez ids too, in either direction.
func TestOrientationWithNumbersOnBothAxes(t *testing.T) {
	cells := [][]string{{"", "1", "2", "3", "4"}, {"7157", "0.5", "1", "2", "3"}, {"2", "4", "5", "6", "7"}, {"999", "4", "5", "6", "7"}}
	for _, text := range []string{joined(cells), joined(turn(cells))} {
		d := load(t, study(t, text, replace(cleanLabels, "S", ""), "A\tna\t1\t2\t3\t4\t7157\n"))
		equal(t, showValues(d), "1 2 3 4; 2 [4 5 6 7]; 7157 [0.5 1 2 3]")
	}
}

// LibreOffice and Google Sheets quote a decimal comma, and leave whole numbers bare.
func TestDecimalCommasBetweenCommas(t *testing.T) {
	const text = "gene,S1,S2,S3,S4\nTP53,\"1,5\",2,\"-3,25\",4\nEGFR,5,\"6,125\",7,\nMYC,\"0,5\",0,\"0,001\",12\n"
	equal(t, showValues(load(t, study(t, text, "", ""))), cleanValues)

	table, err := ReadTable(t.Context(), asRead(t, "gene,a,b,c,,\nTP53,\"1,5\",2,3,,\n"))
	if err != nil {
		t.Fatal(err)
	}
	equal(t, fmt.Sprint(table.Values), "[1.5 2 3]")
}
