package ingest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func TestRowsThatAreNoMeasurements(t *testing.T) {
	const proteins = "Protein.Group\tProtein.Names\tGenes\tDecoy\tS1\tS2\nP1\tA_MOUSE\tTP53\t0\t1\t2\nP2\tB_MOUSE\tMYC\t0\t3\t4\n" +
		"P3\tC_MOUSE\tA1\t0\t1\t1\nP4\tD_PIG;D_MOUSE\tA2\t0\t1\t1\nP5\tE_MOUSE\tA3\t0\t1\t1\nP6\tF_MOUSE\tA4\t0\t1\t1\nP7\tG_MOUSE\tA5\t0\t1\t1\nP8\tH_MOUSE\tA6\t0\t1\t1\n"
	const long = "Run\tProtein.Group\tGenes\tPG.MaxLFQ\tGlobal.PG.Q.Value\nS1\tP1\tTP53\t1\t0.01\nS2\tP1\tTP53\t2\t0.01\nS1\tP2\tMYC\t3\t0\nS2\tP2\tMYC\t4\t0\n"
	const olink = "SampleID\tAssay\tNPX\tSampleQC\nS1\tTP53\t1\tPASS\nS2\tTP53\t2\tWARN\nS1\tMYC\t3\tPASS\nS2\tMYC\t4\tPASS\n"
	for _, c := range [][2]string{
		{proteins + "cRAP_P9\tI_MOUSE\tMYC\t0\t9\t9\n", "a contaminant"},
		{proteins + "P9\tI_MOUSE\tMYC\t1\t9\t9\n", "a decoy"},
		{proteins + "P9\tI_PIG\tMYC\t0\t9\t9\n", "another species [MYC]"},
		{long + "S1\tP3\tEGFR\t9\t0.02\nS2\tP3\tEGFR\t9\t0.02\n", "q-value [EGFR]"},
		{olink + "S1\tEGFR\t9\tFAIL\nS1\tMYC\t9\tFAIL\n", "q-value [EGFR]"},
		{"Code Class\tName\tS1\tS2\nSpikeIn\tEGFR\t9\t9\nEndogenous\tTP53\t1\t2\nHousekeeping\tMYC\t3\t4\n", "control probe [EGFR]"},
		{"gene\tS1\tS2\nTP53\t1\t2\nMYC\t3\t4\nERCC1\t1\t1\nERCC-00002\t9\t9\n", "control probe [ERCC-00002]"},
		{"gene\tS1\tS2\nMean\t2\t3\nMedian\t2\t3\nStdDev\t1\t1\nTP53\t1\t2\nMYC\t3\t4\n", "summary of the rows [Mean Median StdDev]"},
	} {
		o := study(t, c[0], "id\tlabel\nS1\tcase\nS2\tcontrol\n", "")
		d := load(t, o)
		equal(t, showValues(d), "S1 S2; MYC [3 4]; TP53 [1 2]")
		if dropped := fmt.Sprint(d.Report.Genes.Dropped); !strings.Contains(dropped, c[1]) {
			t.Errorf("dropped %s, want %s", dropped, c[1])
		}
	}
}

func TestTheQuantityIsReported(t *testing.T) {
	d := load(t, study(t, "Gene\tS1 Log Ratio\tS1 Unshared Log Ratio\tS2 Log Ratio\tS2 Unshared Log Ratio\nTP53\t1\t7\t2\t7\nMYC\t3\t7\t4\t7\n", "id\tlabel\nS1\tcase\nS2\tcontrol\n", ""))
	equal(t, d.Report.Values.Quantity+": "+showValues(d), "Log Ratio: S1 S2; MYC [3 4]; TP53 [1 2]")
}

func TestInstrumentFilesAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"^HEADER\n!Version\t1.2\n":                                  "SomaScan",
		"<Header>\r\nFileVersion,2\r\n</Header>\r\n":                "NanoString",
		"Panel\tA\tA\nAssay\tMYC\tIL6\nOlinkID\tO1\tO2\nS1\t1\t2\n": "Olink's long",
	} {
		_, err := Load(t.Context(), study(t, content, "", ""))
		wantFault(t, err, want)
	}
}

func TestGenesWithListsOfSets(t *testing.T) {
	for content, want := range map[string]string{
		"TP53\tGO:0000001, GO:0000002\nMYC\tGO:0000002\nEGFR\t-\n":               "GO:0000001 1 [TP53]; GO:0000002 2 [MYC TP53]",
		"gene\tset\nTP53\tcell death; growth\nMYC\tgrowth\nEGFR\tcell death\n":   "cell death 2 [EGFR TP53]; growth 2 [MYC TP53]",
		"gene\tset\nTP53\trepair, fast\nMYC\trepair, fast\nEGFR\trepair, slow\n": "repair, fast 2 [MYC TP53]; repair, slow 1 [EGFR]",
	} {
		equal(t, showSets(load(t, study(t, "", "", content))), want)
	}
	for _, content := range []string{
		"query\tscore\tterms\nTP53\t1.5\tGO:0000001\nMYC\t2.5\tGO:0000002\nEGFR\t3.5\tGO:0000001\n",
		"query\tnote\tplace\tlength\nTP53\ta guard\tin the nucleus\t1.5\nMYC\ta factor\tnear DNA\t2.5\nEGFR\ta receptor\t-\t3.5\n",
	} {
		_, err := Load(t.Context(), study(t, "", "", content))
		wantFault(t, err, "table of annotations")
	}
}

func TestOutdatedPairIsOneGene(t *testing.T) {
	old := []string{"SEPT1\t1", "SEPT4\t1", "CTGF\t1", "HIST1H4C\t1", "MYC\t1"}
	wantWarning(t, single(t, Options{}, "SEPTIN4,CCN1,H4C9,MYC", old...).Report.Warnings, `("SEPT4" here and "SEPTIN4" there; "HIST1H4C" here)`)
}

// renamedBook has a main part of an unusual name, and one shared string of 1 MiB.
func renamedBook(rows string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for name, content := range map[string]string{
		"_rels/.rels":           `<Relationships><Relationship Type="x/officeDocument" Target="a/main.xml"/></Relationships>`,
		"a/main.xml":            `<workbook xmlns:r="r"><sheets><sheet name="one" r:id="a"/></sheets></workbook>`,
		"a/_rels/main.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="one.xml"/></Relationships>`,
		"a/sharedStrings.xml":   "<sst><si><t>" + strings.Repeat("x", 1<<20) + "</t></si></sst>",
		"a/one.xml":             "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	} {
		f, _ := w.Create(name)
		_, _ = f.Write([]byte(content))
	}
	_ = w.Close()
	return b.String()
}

func TestWorkbookCellsAndLimits(t *testing.T) {
	text := func(s string) string { return `<c t="inlineStr"><v>` + s + `</v><is><t>` + s + `</t></is></c>` }
	with := func(cell string) string {
		return renamedBook("<row>" + text("gene") + text("S1") + text("S2") + "</row><row>" + text("MYC") + "<c><f>1+1</f><v>2</v></c>" + cell + "</row>")
	}
	equal(t, showValues(load(t, asRead(t, with(`<c t="str"><f>""</f><v></v></c>`)))), "S1 S2; MYC [2 NaN]")
	for want, content := range map[string]string{
		`never calculated, as in cell "C2"`: with(`<c r="C2"><f>1+2</f><v/></c>`),
		"nested deeper":                     with("<c>" + strings.Repeat("<a>", 200) + strings.Repeat("</a>", 200) + "</c>"),
		"limit of 4 MiB":                    with(text(strings.Repeat("x", 5<<20))),
		"repeated text":                     with(strings.Repeat(`<c t="s"><v>0</v></c>`, 1000)),
	} {
		_, err := Load(t.Context(), asRead(t, content))
		wantFault(t, err, want)
	}
}
