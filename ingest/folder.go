package ingest

import (
	"encoding/hex"
	"fmt"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
)

// A countFile is the one sample in a file of a folder.
type countFile struct {
	header
	file     File
	warnings []string
	genes    [][]string // each gene's id and notes
	values   []float64
}

// openFolder reads a folder with a count file for each sample as one matrix.
// Its checksum covers the samples' names and their files' checksums.
func openFolder(s *source, o *Options) (header, body, error) {
	paths, err := listFolder(s, o)
	if err != nil {
		return header{}, nil, err
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			s.size += info.Size()
		}
	}
	samples := samplesOfFiles(paths)
	var first *countFile
	var all *spill
	for i, path := range paths {
		f, err := readCountFile(s, path, *o)
		if err == nil && first == nil {
			first, all = f, &spill{src: s, genes: f.genes, notes: f.notes}
		}
		if err == nil {
			err = f.alignTo(first)
		}
		if err == nil {
			err = all.add(f.values)
		}
		if err != nil {
			return header{}, nil, err
		}
		s.warnings = append(s.warnings, f.warnings...)
		fmt.Fprintf(s.hash, "%s  %s\n", f.file.SHA256, samples[i])
		if done := s.done.Add(f.file.Bytes); o.Progress != nil {
			o.Progress(done, s.size)
		}
	}
	s.file.Bytes, s.file.SHA256 = s.done.Load(), hex.EncodeToString(s.hash.Sum(nil))
	h := first.header
	h.Columns, h.line, h.format, h.folder = samples, 0, "folder of "+first.format+" files", true
	return h, all, nil
}

func readCountFile(folder *source, path string, o Options) (*countFile, error) {
	o.Expression, o.Progress, o.perSample = path, nil, true
	r, err := openMatrix(folder.ctx, &o)
	if err != nil {
		return nil, err
	}
	defer r.close()
	if len(r.Columns) != 1 || !r.NamedRows {
		return nil, r.src.fault(0, "this file does not hold the counts of one sample").remedy("move it out of the folder, or give it alone")
	}
	r.SamplesIn = SamplesInColumns
	f := &countFile{header: r.header}
	err = r.each(func(batch arrow.Record) error {
		for i := range int(batch.NumRows()) {
			f.genes, f.values = append(f.genes, rowText(batch, i)), append(f.values, rowValues(batch, i)[0])
		}
		return nil
	})
	f.file, f.warnings = r.src.file, r.src.warnings
	return f, err
}

// alignTo puts the values in the order of first's genes, which must be the same.
func (f *countFile) alignTo(first *countFile) error {
	if slices.EqualFunc(f.genes, first.genes, func(a, b []string) bool { return a[0] == b[0] }) {
		return nil
	}
	const remedy = "count all samples against one annotation, and check that neither file was cut short"
	if len(f.genes) != len(first.genes) {
		return fault(f.file.Path, 0, "this file has %s, but there are %d in %s", count(len(f.genes), "gene"), len(first.genes), first.file.Path).remedy(remedy)
	}
	byID := map[string]float64{}
	for i, gene := range f.genes {
		byID[gene[0]] = f.values[i]
	}
	for i, gene := range first.genes {
		v, ok := byID[gene[0]]
		if !ok {
			return fault(f.file.Path, 0, "the gene %s of %s is not here", quote(gene[0]), first.file.Path).remedy(remedy)
		}
		f.values[i] = v
		delete(byID, gene[0])
	}
	return nil
}
