package matrix

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

const (
	datasetBegin = "!dataset_table_begin"
	datasetEnd   = "!dataset_table_end"
)

// A subset is the samples of a GEO DataSet that share one value of one variable.
type subset struct {
	variable, value string
	samples         []string
}

// planDataset reads the SOFT file of a GEO DataSet. Its subsets become the sample metadata.
func planDataset(t *tabular.Scanner) (*plan, error) {
	subsets, platform, err := readSubsets(t)
	if err != nil {
		return nil, err
	}
	t.Detect()
	head, err := t.Need("its table")
	if err != nil {
		return nil, err
	}
	p := newPlan("GEO DataSet", head.Line, SamplesInColumns)
	p.endMarker, p.Platform = datasetEnd, platform
	index := map[string]int{}
	for i, name := range head.Trimmed() {
		switch {
		case i == 0:
			p.addID(name)
		case strings.HasPrefix(name, "GSM"):
			index[name] = len(p.Columns)
			p.addValues(name)
		case tabular.IsIDName(name):
			p.addNote(name)
		default:
			p.add(useNothing)
		}
	}
	p.Meta = sheet.New(t.Name, "geo_accession", p.Columns)
	for _, s := range subsets {
		for _, id := range s.samples {
			if i, ok := index[strings.TrimSpace(id)]; ok {
				p.Meta.Set(i, s.variable, s.value)
			}
		}
	}
	return p, nil
}

// readSubsets consumes the lines of "key = value" above the table.
func readSubsets(t *tabular.Scanner) (subsets []subset, platform string, err error) {
	isDataset := false
	for line, ok := t.NextLine(); ok; line, ok = t.NextLine() {
		content, _ := stream.String(line)
		key, value, _ := strings.Cut(strings.Trim(content, " \t\",;"), "=")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		last := len(subsets) - 1
		isDataset = isDataset || key == "^dataset"
		switch {
		case key == datasetBegin:
			return subsets, platform, nil
		case !isDataset && slices.Contains([]string{"^series", "^platform", "^sample", "^annotation"}, key):
			return nil, "", t.Fault(0, "this is a GEO SOFT file of a series, a sample or a platform, not of a DataSet").
				Fix("download the series matrix file; a platform goes to --id-map")
		case key == "!dataset_platform":
			platform = platformID.FindString(value)
		case key == "^subset":
			subsets = append(subsets, subset{})
		case last < 0:
		case key == "!subset_type":
			subsets[last].variable = value
		case key == "!subset_description":
			subsets[last].value = value
		case key == "!subset_sample_id":
			subsets[last].samples = append(subsets[last].samples, strings.Split(value, ",")...)
		}
	}
	return nil, "", cmp.Or(t.Failure(), t.Fault(t.Lines.Count(), "the file ends before %s", datasetBegin).Fix("download it again"))
}
