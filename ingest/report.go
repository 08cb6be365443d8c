package ingest

import (
	"maps"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
)

// Report records how the inputs were read and matched. Ids and names in it
// are the user's own text; Warnings and reasons are safe to print. Those, and the
// names of formats, id types and kinds of match, are for people: their wording
// may change.
type Report struct {
	Files    []File       `json:"files"`
	Samples  SampleReport `json:"samples"`
	Labels   LabelReport  `json:"labels,omitzero"`
	Genes    GeneReport   `json:"genes"`
	Values   ValueReport  `json:"values,omitzero"`
	Warnings []string     `json:"warnings"`
	// LibrarySizes and NormFactors are TMM's, for each kept sample.
	LibrarySizes []float64 `json:"library_sizes,omitempty"`
	NormFactors  []float64 `json:"norm_factors,omitempty"`
}

// File describes one input as it is stored, before it is unpacked. A folder's
// size is that of its count files, and its checksum covers theirs and the
// samples' names.
type File struct {
	Role        string `json:"role"` // such as "expression", "labels", "gene_sets" or "id_map"
	Path        string `json:"path"`
	Worksheet   string `json:"worksheet,omitempty"` // if the path was given as book.xlsx#name
	Format      string `json:"format"`
	Compression string `json:"compression,omitempty"`
	Bytes       int64  `json:"bytes"`
	SHA256      string `json:"sha256"`
	// Name and Version are set for a file of MSigDB that was given by name.
	Name    string `json:"name,omitempty"`    // such as "msigdb:hallmark@2025.1"
	Version string `json:"version,omitempty"` // such as "2025.1.Hs"
}

// SampleReport follows the samples from the matrix into the study.
type SampleReport struct {
	In       Orientation  `json:"in,omitempty"` // never SamplesAuto
	Read     int          `json:"read"`
	Kept     int          `json:"kept"`
	Examples []string     `json:"examples,omitempty"`
	Ignored  []string     `json:"ignored_columns,omitempty"` // of the matrix, which are not samples
	Fields   []string     `json:"fields,omitempty"`          // metadata in the matrix's file that Options.LabelColumn can name
	LeftOut  []Omission   `json:"left_out,omitempty"`
	Loose    []LooseMatch `json:"loose_matches,omitempty"`
}

// LabelReport says where the outcome came from and how it is used. For survival,
// Column and Classes are those of the events.
type LabelReport struct {
	IDColumn string  `json:"id_column,omitempty"` // empty if labels go by position
	Column   string  `json:"column,omitempty"`
	Classes  []Class `json:"classes"`  // sorted by name
	Positive int     `json:"positive"` // numbers of samples
	Negative int     `json:"negative"`
	Unused   int     `json:"unused"` // samples of the sheet that are not in the matrix

	Outcome    OutcomeKind   `json:"outcome,omitempty"` // empty for two classes
	TimeColumn string        `json:"time_column,omitempty"`
	Events     int           `json:"events,omitempty"` // numbers of samples
	Censored   int           `json:"censored,omitempty"`
	Numbers    NumberSummary `json:"numbers,omitzero"` // the continuous outcome, or the times
}

// NumberSummary describes the numbers of the labelled samples.
type NumberSummary struct {
	Count  int     `json:"count"`
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
}

// Class is one value of the label column.
type Class struct {
	Name     string   `json:"name"`
	Role     string   `json:"role"` // "positive", "negative", "class", "event", "censored" or "unused"
	Count    int      `json:"count"`
	Examples []string `json:"examples"` // its first samples
}

// GeneReport follows the genes from the matrix into the study.
type GeneReport struct {
	Read       int          `json:"read"`   // gene rows in the file, or columns if samples are in rows
	Used       int          `json:"used"`   // of those, the ones behind a kept gene
	Wanted     int          `json:"wanted"` // distinct ids in the gene sets, or in Options.Genes
	Kept       int          `json:"kept"`   // rows of the Matrix
	Examples   []string     `json:"examples,omitempty"`
	IDType     string       `json:"id_type,omitempty"`
	WantedType string       `json:"wanted_id_type,omitempty"`
	MapFrom    string       `json:"map_from,omitempty"` // the columns of the id map that were used
	MapTo      string       `json:"map_to,omitempty"`
	Collapse   Collapse     `json:"collapse,omitempty"`
	Collapsed  int          `json:"collapsed"` // genes that had several rows
	Loose      []LooseMatch `json:"loose_matches,omitempty"`
	Dropped    []Omission   `json:"dropped,omitempty"` // rows that no gene set names are listed only for too few reads

	Only *OnlyGenesReport `json:"only_genes,omitempty"` // nil without Options.OnlyGenes
}

// OnlyGenesReport says what Options.OnlyGenes left of the gene sets.
type OnlyGenesReport struct {
	Read   int `json:"read"`    // distinct ids in its file
	InSets int `json:"in_sets"` // distinct ids in the gene sets
	Kept   int `json:"kept"`    // of those, the ones that the file names
}

// ValueReport describes the values as read, and what was done to them.
type ValueReport struct {
	Transform    Transform `json:"transform"` // never TransformAuto
	Reason       string    `json:"reason"`
	Min          float64   `json:"min"` // of the kept samples in all rows, as is Max
	Max          float64   `json:"max"`
	Missing      int       `json:"missing"`                 // in the kept matrix
	MissingRead  int       `json:"missing_read"`            // in all its samples' rows
	ZerosMissing bool      `json:"zeros_missing,omitempty"` // a 0 in the file was read as missing
	Quantity     string    `json:"quantity,omitempty"`      // such as "LFQ intensity", where the columns' names hold one
}

// Omission lists the samples or genes that were left out for one reason.
type Omission struct {
	Reason string   `json:"reason"`
	IDs    []string `json:"ids"`
}

// LooseMatch counts the ids that matched in one way other than by equality.
type LooseMatch struct {
	Kind     string      `json:"kind"`
	Count    int         `json:"count"`
	Examples [][2]string `json:"examples"` // the matrix's id, and the one that it matched
}

func omissions(all notice.Omissions) (list []Omission) {
	for _, reason := range slices.Sorted(maps.Keys(all)) {
		list = append(list, Omission{Reason: reason, IDs: all[reason]})
	}
	return list
}

func looseMatches(all notice.LooseMatches) (list []LooseMatch) {
	for _, kind := range slices.Sorted(maps.Keys(all)) {
		list = append(list, LooseMatch{Kind: kind, Count: len(all[kind]), Examples: firstFew(all[kind])})
	}
	return list
}

func firstFew[T any](s []T) []T { return slices.Clone(s[:min(len(s), notice.MaxExamples)]) }
