package ingest

import "testing"

// A spreadsheet pads a short header, so that an unnamed first column looks like an unnamed last one.
func TestPaddedShortHeader(t *testing.T) {
	d := load(t, study(t, "S1,S2,S3,S4,\nTP53,1.5,2,-3.25,4\nEGFR,5,6.125,7,NA\nMYC,0.5,0,0.001,12\n", "", ""))
	equal(t, showValues(d), cleanValues)
	wantWarning(t, d.Report.Warnings, "matrix: the last column has no name")

	for _, header := range []string{"Table S1\t\nmouse\tstatus\n", "sample\t\n", "x\t\n"} {
		equal(t, showGroups(load(t, study(t, "", replace(cleanLabels, "sample\tlabel\n", header), ""))), cleanGroups)
	}

	const batches = "sample\tgroup\t\nS1\tcase\ta\nS2\tcontrol\ta\nS3\tcontrol\tb\nS4\tcase\tb\n"
	for name, o := range map[string]Options{
		"a full column":    study(t, "", batches, ""),
		"in a workbook":    study(t, "", workbook("Sheet1", batches), ""),
		"a few remarks":    study(t, "", "mouse,group,\nS1,case,redo\nS2,control,\nS3,control,low\nS4,case,\n", ""),
		"a sum or two":     study(t, "miRNA,S1,S2,S3,S4,\nTP53,1,2,3,4,10\nMYC,5,6,7,8,\n", "", ""),
		"a column of sums": study(t, "gene,S1,S2,S3,S4,\nTP53,1,2,3,4,10\nMYC,5,6,7,8,26\n", "", ""),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := Load(t.Context(), o)
			wantFault(t, err, ":1: the last column has no name")
		})
	}
}
