package output

import (
	"fmt"
	"io"
	"slices"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/reading"
)

// WriteConversion says what a conversion has written to path.
func WriteConversion(w io.Writer, r *ingest.Report, path string) {
	if path == "-" {
		path = "standard output"
	}
	lines := slices.Concat(reading.Omissions(r.Samples.LeftOut), reading.Matching(r.Genes), reading.Omissions(r.Genes.Dropped))
	if r.Samples.In == ingest.SamplesInRows {
		lines = append(lines, "the samples were in rows, and are now in columns")
	}
	values := "as read"
	if r.Values.Transform != ingest.TransformNone {
		values = reading.Transform(r.Values)
	}
	wrote := fmt.Sprintf("%s by %s to %s", text.Count(r.Genes.Kept, "gene"), text.Count(r.Samples.Kept, "sample"), path)
	writeFacts(w, slices.Concat(
		section("Read", reading.Files(r.Files)),
		[]fact{{"Values", values}},
		section("Wrote", append([]string{wrote}, lines...)),
	))
}
