package matrix

import (
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/internal/text"
)

// A countFile is the one sample in a file of a folder.
type countFile struct {
	Header
	src    *source.Source
	genes  [][]string // each gene's id and notes
	values []float64
}

// openFolder reads a folder with a count file for each sample as one matrix.
func openFolder(s *source.Source, o *Options) (Header, body, error) {
	paths, err := listFolder(s, o)
	if err != nil {
		return Header{}, nil, err
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			s.Size += info.Size()
		}
	}
	samples := samplesOfFiles(paths)
	var first *countFile
	var all *spill
	for i, path := range paths {
		f, err := readCountFile(s, path, *o)
		if err == nil && first == nil {
			first, all = f, &spill{Scratch: s.Scratch(), src: s, genes: f.genes, notes: f.Notes}
		}
		if err == nil {
			err = f.alignTo(first)
		}
		if err == nil {
			err = all.add(f.values)
		}
		if err != nil {
			return Header{}, nil, err
		}
		s.AddPart(samples[i], f.src)
		if o.Progress != nil {
			o.Progress(s.Done.Load(), s.Size)
		}
	}
	h := first.Header
	h.Columns, h.Line, h.Format, h.Folder = samples, 0, "folder of "+first.Format+" files", true
	return h, all, nil
}

func readCountFile(folder *source.Source, path string, o Options) (*countFile, error) {
	o.Path, o.Progress, o.Sheet, o.Zeros, o.perSample = path, nil, nil, ZerosMeasured, true
	r, err := Open(folder.Ctx, o)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if len(r.Columns) != 1 || !r.NamedRows {
		return nil, r.Src.Fault(0, "this file does not hold the counts of one sample").Fix("move it out of the folder, or give it alone")
	}
	r.SamplesIn = SamplesInColumns
	f := &countFile{Header: r.Header, src: r.Src}
	err = r.Each(func(batch arrow.Record) error {
		for i := range int(batch.NumRows()) {
			f.genes, f.values = append(f.genes, record.Text(batch, i)), append(f.values, record.Values(batch, i)[0])
		}
		return nil
	})
	return f, err
}

// alignTo puts the values in the order of first's genes, which must be the same.
func (f *countFile) alignTo(first *countFile) error {
	if slices.EqualFunc(f.genes, first.genes, func(a, b []string) bool { return a[0] == b[0] }) {
		return nil
	}
	const remedy = "count all samples against one annotation, and check that neither file was cut short"
	if len(f.genes) != len(first.genes) {
		return notice.Fault(f.src.File.Path, 0, "this file has %s, but there are %d in %s", text.Count(len(f.genes), "gene"), len(first.genes), first.src.File.Path).Fix(remedy)
	}
	byID := map[string]float64{}
	for i, gene := range f.genes {
		byID[gene[0]] = f.values[i]
	}
	for i, gene := range first.genes {
		v, ok := byID[gene[0]]
		if !ok {
			return notice.Fault(f.src.File.Path, 0, "the gene %s of %s is not here", notice.Quote(gene[0]), first.src.File.Path).Fix(remedy)
		}
		f.values[i] = v
		delete(byID, gene[0])
	}
	return nil
}
