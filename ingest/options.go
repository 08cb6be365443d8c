package ingest

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
)

// Options names the inputs of a study and says how to read them. The zero
// value of every field but the paths is a sensible default.
type Options struct {
	// Expression is the matrix: a file, or a folder of per-sample count files.
	// Any one path may be "-" for Stdin, and "book.xlsx#name" picks a worksheet.
	Expression string
	// Labels is a sample sheet, a CLS file, a GEO series matrix or a GCT 1.3
	// file. Without it, LabelColumn can name metadata in Expression itself.
	Labels string
	// GeneSets are the gene set files. Only their genes are kept.
	GeneSets []string
	// Genes, given instead of GeneSets, are the genes of a trained model. The
	// study may then be one sample or one class, and neither unlabelled
	// samples nor mostly missing genes are left out. If it is empty but not nil,
	// no gene is kept.
	Genes []string
	// ModelPositive and ModelNegative are that model's classes. Positive and
	// Negative then give their names in these labels, if those differ.
	ModelPositive, ModelNegative string
	// IDMap is a table from the matrix's ids to those of the gene sets.
	IDMap string
	// Stdin is read for the one path that is "-".
	Stdin io.Reader

	// LabelColumn is the column that holds the classes. It is needed only
	// where several could.
	LabelColumn string
	// Positive and Negative name the classes. With Positive alone, all other
	// classes are negative. With neither, there must be two, and a warning says
	// which was taken as positive.
	Positive, Negative string
	// Columns are further columns of the sample sheet, for Dataset.Columns.
	Columns []string
	// CLSOrder settles what the numbers in an ambiguous CLS file mean.
	CLSOrder CLSOrder

	// SamplesIn overrides the orientation that the ids suggest.
	SamplesIn Orientation
	// CountColumn picks the column of a file with several for one sample: by its
	// name, or for STAR and GDC as "forward" or "reverse". The default is the
	// (unstranded) counts.
	CountColumn string
	// Transform changes the scale of the kept values.
	Transform Transform
	// Match says how the matrix's ids are compared with the wanted genes.
	Match Match
	// Collapse combines several rows for one gene.
	Collapse Collapse

	// MaxBytes bounds the memory for the kept values; 0 is no bound.
	MaxBytes int64
	// Threads is the number of parsers; 0 is one for each CPU.
	Threads int
	// Progress is told the bytes of Expression read so far and their total,
	// which is 0 if unknown. Calls come from one goroutine at a time.
	Progress func(done, total int64)
}

// Transform is a change of scale. Each acts on a sample alone.
type Transform string

// The transforms.
const (
	TransformAuto   Transform = "auto"   // one of the others, chosen from the values; the default
	TransformNone   Transform = "none"   // values as read
	TransformLog2   Transform = "log2"   // log2 max(x, 1)
	TransformLogCPM Transform = "logcpm" // log2(1 + 1e6 x / the sample's total over all rows)
)

// Match says how gene ids are compared.
type Match string

// The ways of comparing gene ids.
const (
	MatchLenient Match = "lenient" // equal ids first, then other spellings; the default
	MatchExact   Match = "exact"   // byte for byte
)

// Collapse says how several rows for one gene become one. Each rule acts on a
// sample alone, before the transform, and skips missing values.
type Collapse string

// The collapse rules.
const (
	CollapseAuto   Collapse = "auto" // sum for read counts, otherwise max; the default
	CollapseMax    Collapse = "max"
	CollapseMean   Collapse = "mean"
	CollapseMedian Collapse = "median"
	CollapseSum    Collapse = "sum"
)

// Orientation says where a matrix has its samples.
type Orientation string

// The orientations.
const (
	SamplesAuto      Orientation = "auto" // decided from the ids; the default
	SamplesInColumns Orientation = "columns"
	SamplesInRows    Orientation = "rows"
)

// CLSOrder says how the labels of a CLS file map to its class names.
type CLSOrder string

// The readings of a CLS file.
const (
	CLSAuto       CLSOrder = "auto"       // refuse a file on which the others disagree; the default
	CLSIndex      CLSOrder = "index"      // the lowest number is the first name, as in GenePattern
	CLSAppearance CLSOrder = "appearance" // the first label is the first name, as in GSEA
)

// complete checks o and fills in its defaults.
func (o *Options) complete() error {
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	paths := append([]string{o.Expression, o.Labels, o.IDMap}, o.GeneSets...)
	if i := slices.Index(paths, "-"); i >= 0 && slices.Contains(paths[i+1:], "-") {
		return notice.Fault("", 0, "two inputs are standard input").Fix(`give "-" for only one of them`)
	}
	if len(o.Genes) > 0 && len(o.GeneSets) > 0 {
		return notice.Fault("", 0, "both genes and gene sets are given").Fix("give one or the other")
	}
	return cmp.Or(
		choose("--transform", &o.Transform, TransformAuto, TransformNone, TransformLog2, TransformLogCPM),
		choose("--match", &o.Match, MatchLenient, MatchExact),
		choose("--collapse", &o.Collapse, CollapseAuto, CollapseMax, CollapseMean, CollapseMedian, CollapseSum),
		choose("--samples-in", &o.SamplesIn, SamplesAuto, SamplesInColumns, SamplesInRows),
		choose("--cls-order", &o.CLSOrder, CLSAuto, CLSIndex, CLSAppearance),
	)
}

// choose checks that *value is allowed; the first allowed value is the default.
func choose[T ~string](flag string, value *T, allowed ...T) error {
	if *value = cmp.Or(*value, allowed[0]); slices.Contains(allowed, *value) {
		return nil
	}
	names := make([]string, len(allowed))
	for i, a := range allowed {
		names[i] = string(a)
	}
	return notice.Fault("", 0, "%s cannot be %s", flag, notice.Quote(string(*value))).Fix("use one of %s", notice.QuoteList(names, len(names)))
}

// predicting reports whether the study is for a trained model.
func (o *Options) predicting() bool { return o.Genes != nil }

// wantsOwnLabels reports whether metadata in the matrix's file should serve as labels.
func (o *Options) wantsOwnLabels() bool {
	return o.LabelColumn != "" || o.Positive != "" && !o.predicting()
}

// openMatrix opens Expression, and leaves its orientation open.
func (o *Options) openMatrix(ctx context.Context) (*matrix.Reader, error) {
	return matrix.Open(ctx, matrix.Options{
		Path: o.Expression, Stdin: o.Stdin, CountColumn: o.CountColumn, Threads: o.Threads, Progress: o.Progress,
		Fields: append([]string{o.LabelColumn}, o.Columns...), OtherInputs: append([]string{o.Labels, o.IDMap}, o.GeneSets...),
	})
}
