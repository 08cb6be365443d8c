package matrix

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// An entry is a gene's place in its band (8 bits), its sample (24) and its value (64).
const (
	bandGenes  = 128
	entryBytes = 12
	chunkBytes = 1024 * entryBytes
)

// A pivot turns the rows of a long table, in any order, into rows of genes. It sorts them
// into bands of genes as they pass, and puts those aside in chunks, so that only one band is
// ever whole in memory.
type pivot struct {
	*longLayout
	*source.Scratch
	src      *source.Source
	notes    []string   // the names of a gene's further ids
	rows     [][]string // each gene's ids
	samples  []string
	geneAt   map[string]int
	sampleAt map[string]int
	about    []tabular.Row // each sample's id and fields
	varies   []bool        // for each field, within some sample
	bands    []band
	entries  int
	marked   func(cells []string) string // see Header.marked
	reasons  []string                    // for each gene, why all of its rows are marked, or ""
	blanked  int                         // marked rows

	columns []int // of each sample, or -1
	width   int
	absent  int // cells that had no row
	done    int // bands
	mem     record.Recycler
}

type band struct {
	chunks  []int64 // offsets in the scratch
	pending []byte
}

// pivotLong reads all of a long table.
func pivotLong(s *source.Source, h Header, long body, o *Options) (Header, body, error) {
	defer long.stop()
	names := append([]string{h.Corner}, h.Notes...)
	p := &pivot{
		longLayout: h.long, Scratch: s.Scratch(), src: s, notes: seq.Select(names, h.long.genes),
		geneAt: map[string]int{}, sampleAt: map[string]int{}, varies: make([]bool, len(h.long.fields)),
		marked: h.marked,
	}
	h.flaws.tolerate(long, func(text []string) string { return ident.Clean(text[p.sample]) })
	err := long.start(nil)
	for err == nil {
		var batch arrow.Record
		if batch, err = long.next(); err == nil {
			err = p.addBatch(batch)
			batch.Release()
		}
		if o.Progress != nil {
			o.Progress(s.Done.Load(), s.Size)
		}
	}
	if !errors.Is(err, io.EOF) {
		return h, nil, err
	}
	const smallCells, sparsest = 1e7, 100
	if cells := float64(len(p.rows)) * float64(len(p.samples)); cells > max(smallCells, sparsest*float64(p.entries)) {
		return h, nil, s.Fault(0, "this long table has %s and %s, but a row for under 1%% of their pairs", text.Count(len(p.rows), "gene"), text.Count(len(p.samples), "sample")).
			Fix("check its columns %s and %s", notice.Quote(h.Corner), notice.Quote(names[p.sample]))
	}
	h.Columns, h.Notes, h.Meta, h.Preview, h.long = p.samples, p.notes, p.meta(names), nil, nil
	for _, ids := range p.rows[:min(len(p.rows), tabular.PreviewRows)] {
		h.Preview = append(h.Preview, ids[0])
	}
	h.marks, h.rejected = nil, map[string]string{}
	for key, gene := range p.geneAt {
		if p.reasons[gene] != "" {
			h.rejected[key] = p.reasons[gene]
		}
	}
	if p.blanked > 0 {
		s.Warn("left out %s that the table marks as decoys, controls or failed, or whose protein's q-value is too high; to keep them, remove the columns that say so", text.Count(p.blanked, "row"))
	}
	p.geneAt, p.sampleAt = nil, nil
	return h, p, nil
}

func (p *pivot) addBatch(batch arrow.Record) error {
	cells := make([]string, batch.NumCols()-1)
	for i, value := range record.Flat(batch) {
		record.TextInto(cells, batch, i)
		gene, sample := p.findGene(cells), p.findSample(cells)
		switch {
		case gene >= source.MaxRows:
			return p.src.TooManyRows(0)
		case sample >= source.MaxColumns:
			return p.src.TooManyColumns(0)
		}
		reason := p.marked(cells)
		if gene == len(p.reasons) {
			p.reasons = append(p.reasons, reason)
		}
		if reason == "" {
			p.reasons[gene] = ""
		} else {
			value = math.NaN()
			p.blanked++
		}
		b := &p.bands[gene/bandGenes]
		b.pending = binary.LittleEndian.AppendUint32(b.pending, uint32(gene%bandGenes<<24|sample))
		b.pending = binary.LittleEndian.AppendUint64(b.pending, math.Float64bits(value))
		p.entries++
		if len(b.pending) == chunkBytes {
			b.chunks = append(b.chunks, p.Size())
			if err := p.Append(b.pending); err != nil {
				return err
			}
			b.pending = b.pending[:0]
		}
	}
	return nil
}

func (p *pivot) findGene(cells []string) int {
	key := cells[0]
	for _, note := range p.genes {
		key += "\x00" + cells[note]
	}
	gene, ok := p.geneAt[key]
	if !ok {
		gene, key = len(p.rows), strings.Clone(key)
		p.geneAt[key], p.rows = gene, append(p.rows, strings.SplitN(key, "\x00", 1+len(p.genes)))
		if gene%bandGenes == 0 {
			p.bands = append(p.bands, band{})
		}
	}
	return gene
}

func (p *pivot) findSample(cells []string) int {
	id := ident.Clean(cells[p.sample])
	sample, ok := p.sampleAt[id]
	if !ok {
		sample, id = len(p.samples), strings.Clone(id)
		about := []string{id}
		for _, note := range p.fields {
			about = append(about, strings.Clone(cells[note]))
		}
		p.sampleAt[id], p.samples, p.about = sample, append(p.samples, id), append(p.about, tabular.Row{Cells: about})
	}
	for k, note := range p.fields {
		p.varies[k] = p.varies[k] || cells[note] != p.about[sample].Cells[1+k]
	}
	return sample
}

// meta makes a sheet of the fields that are the same in all rows of a sample, if any are.
func (p *pivot) meta(names []string) *sheet.Sheet {
	s, steady := &sheet.Sheet{File: p.src.Name, Names: []string{names[p.sample]}}, []int{0}
	for k, note := range p.fields {
		if !p.varies[k] {
			s.Names, steady = append(s.Names, names[note]), append(steady, 1+k)
		}
	}
	if len(steady) == 1 {
		return nil
	}
	for _, r := range p.about {
		s.Rows = append(s.Rows, tabular.Row{Cells: seq.Select(r.Cells, steady)})
	}
	return s
}

func (p *pivot) start(columns []int) error {
	p.columns, p.width = slotsOf(columns, len(p.samples))
	return nil
}

func (p *pivot) next() (arrow.Record, error) {
	for p.done < len(p.bands) {
		batch, err := p.nextBand()
		if err != nil || batch.NumRows() > 0 {
			return batch, err
		}
		batch.Release()
	}
	if p.absent > 0 {
		p.src.Warn("%s of genes and samples have no row, and were read as missing; if they are zeros, write them out", text.Count(p.absent, "pair"))
	}
	return nil, io.EOF
}

// nextBand passes over the genes that only samples which are left out have.
func (p *pivot) nextBand() (arrow.Record, error) {
	b, rows := &p.bands[p.done], p.rows[p.done*bandGenes:min(len(p.rows), (p.done+1)*bandGenes)]
	batch := record.NewBuilder(&p.mem, record.Schema(p.notes, p.width), len(rows))
	values, seen, chunk := batch.Flat(), make([]bool, len(rows)*p.width), make([]byte, chunkBytes)
	for i := range values {
		values[i] = math.NaN()
	}
	err := cmp.Or(p.src.Ctx.Err(), p.place(b.pending, rows, values, seen))
	for i := 0; err == nil && i < len(b.chunks); i++ {
		if err = p.ReadAt(chunk, b.chunks[i]); err == nil {
			err = p.place(chunk, rows, values, seen)
		}
	}
	if err != nil {
		return nil, err
	}
	for g, ids := range rows {
		if absent := seq.Count(seen[g*p.width:][:p.width], false); absent < p.width {
			if p.reasons[p.done*bandGenes+g] == "" {
				p.absent += absent
			}
			copy(batch.Values(batch.Rows()), batch.Values(g))
			batch.Add(ids...)
		}
	}
	*b, p.done = band{}, p.done+1
	return batch.Finish(), nil
}

// place puts entries among the values of a band. A pair may come again, but not with another value.
func (p *pivot) place(entries []byte, rows [][]string, values []float64, seen []bool) error {
	for entry := range slices.Chunk(entries, entryBytes) {
		where, value := binary.LittleEndian.Uint32(entry), math.Float64frombits(binary.LittleEndian.Uint64(entry[4:]))
		gene, sample := int(where>>24), int(where&(1<<24-1))
		if p.columns[sample] < 0 {
			continue
		}
		switch at := gene*p.width + p.columns[sample]; {
		case !seen[at]:
			values[at], seen[at] = value, true
		case math.IsNaN(values[at]):
			values[at] = value
		case values[at] != value && !math.IsNaN(value) && !ident.IsNoID(rows[gene][0]):
			return p.src.Fault(0, "gene %s has two values in sample %s: %g and %g", notice.Quote(rows[gene][0]), notice.Quote(p.samples[sample]), values[at], value).
				Fix(`give each sample its own id; if a gene has several probes, add their ids as a column "probe"`)
		}
	}
	return nil
}

func (p *pivot) stop() {}
