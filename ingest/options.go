package ingest

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/internal/msigdb"
	"github.com/ladmpsap/pathway/outcome"
)

// Options names the inputs of a study and says how to read them. The zero
// value of every field but the paths is a sensible default.
type Options struct {
	// Expression is the matrix: a file, or a folder of per-sample count files.
	// Any one path may be "-" for Stdin, and "book.xlsx#name" picks a worksheet.
	Expression string
	// Labels is a sample sheet, a CLS file, a GEO series matrix or DataSet, or a
	// GCT 1.3 file. Without it, LabelColumn can name metadata in Expression itself.
	Labels string
	// MoreLabels are further sheets. Each is joined to those before it by the ids that
	// they share, such as the patients'.
	MoreLabels []string
	// GeneSets are the gene set files. Only their genes are kept. A name such as
	// "msigdb:hallmark" or "msigdb:reactome@2024.1" stands for a file of MSigDB, which
	// is downloaded once, from $PATHWAY_MSIGDB_URL if that is set, into $PATHWAY_CACHE
	// or else the user's cache folder. Nothing else uses the network.
	GeneSets []string
	// OnlyGenes is a list of genes, or another cohort's matrix. The sets lose all genes but those.
	OnlyGenes string
	// Organism picks among MSigDB's files for a name.
	Organism Organism
	// Genes, given instead of GeneSets, are the genes of a trained model. The
	// study may then be one sample or one class, and neither unlabelled
	// samples nor mostly missing genes are left out. If it is empty but not nil,
	// no gene is kept.
	Genes []string
	// ModelPositive and ModelNegative are that model's classes. Positive and
	// Negative then give their names in these labels, if those differ.
	ModelPositive, ModelNegative string
	// ModelClasses are those of a multiclass model.
	ModelClasses []string
	// Reference is that of a model of counts, for TransformTMM.
	Reference *Reference
	// IDMap is a table from the matrix's ids to those of the gene sets, or
	// HGNC's table of approved and previous symbols. The name "msigdb:annotation" is
	// MSigDB's table for Ensembl or Entrez ids, and the default beside a named collection.
	IDMap string
	// Stdin is read for the one path that is "-".
	Stdin io.Reader

	// Outcome is the kind of outcome to read.
	Outcome OutcomeKind
	// LabelColumn is the column that holds the classes or numbers. It is needed
	// only where several could.
	LabelColumn string
	// TimeColumn and EventColumn hold a survival outcome, which they imply. They
	// are needed unless the sheet has one usual name for each, such as "time".
	// With "A,B" as TimeColumn, a sample's time is from B where A has none; an
	// event's is from the one that the censored lack.
	TimeColumn, EventColumn string
	// Positive and Negative name the classes; "A,B" pools two. With Positive
	// alone, all other classes are negative. With neither, there must be two, and
	// a warning says which was taken as positive. For survival they name the values
	// of an event and of a censored time, where those are not plain.
	Positive, Negative string
	// ReferenceClass is the class that each other is to be set against. It implies a multiclass outcome.
	ReferenceClass string
	// Exclude are samples to pass over, as if they were in neither file.
	Exclude []string
	// Columns are further columns of the sample sheet, for Dataset.Columns.
	Columns []string
	// CLSOrder settles what the numbers in an ambiguous CLS file mean.
	CLSOrder CLSOrder

	// SamplesIn overrides the orientation that the ids suggest.
	SamplesIn Orientation
	// CountColumn picks the column of a file with several for one sample: by its
	// name, or for STAR and GDC as "forward" or "reverse". The default is the
	// (unstranded) counts. It also picks among quantities such as "iBAQ", and a long
	// table's column of values.
	CountColumn string
	// Zeros says whether a value of 0 is a measurement.
	Zeros Zeros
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
	// Downloading is the same for each file that is fetched from MSigDB.
	Downloading func(file string, done, total int64)
}

// OutcomeKind is an [outcome.Kind], as an option.
type OutcomeKind string

// Outcome is the former name of OutcomeKind.
//
// Deprecated: Use [OutcomeKind].
type Outcome = OutcomeKind

// The kinds of outcome.
const (
	OutcomeBinary     = OutcomeKind(outcome.Binary) // two classes; the default
	OutcomeMulticlass = OutcomeKind(outcome.Multiclass)
	OutcomeContinuous = OutcomeKind(outcome.Continuous)
	OutcomeSurvival   = OutcomeKind(outcome.Survival)
)

// Transform is a change of scale. Each acts on a sample alone, and TMM does so given its [Reference].
type Transform string

// The transforms.
const (
	TransformAuto   Transform = "auto"   // one of the others, chosen from the values; the default
	TransformNone   Transform = "none"   // values as read
	TransformLog2   Transform = "log2"   // log2 max(x, 1)
	TransformLogCPM Transform = "logcpm" // log2(1 + 1e6 x / the sample's total over all rows)
	// TransformTMM is edgeR's log-CPM, with TMM's library sizes and a prior count of 2. With gene
	// sets, the genes that have too few reads are left out first.
	TransformTMM Transform = "tmm"
)

// Zeros says what a value of 0 means.
type Zeros string

// The meanings of 0.
const (
	ZerosAuto     Zeros = "auto" // missing among a protein table's intensities, otherwise measured; the default
	ZerosMeasured Zeros = "measured"
	ZerosMissing  Zeros = "missing"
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
	paths := slices.Concat([]string{o.Expression, o.Labels, o.IDMap, o.OnlyGenes}, o.MoreLabels, o.GeneSets)
	if i := slices.Index(paths, "-"); i >= 0 && slices.Contains(paths[i+1:], "-") {
		return notice.Fault("", 0, "two inputs are standard input").Fix(`give "-" for only one of them`)
	}
	if len(o.Genes) > 0 && len(o.GeneSets) > 0 {
		return notice.Fault("", 0, "both genes and gene sets are given").Fix("give one or the other")
	}
	if r := o.Reference; r != nil && (len(r.Genes) != len(r.Counts) || !(r.MeanFactor > 0 && r.MeanSize > 0)) {
		return notice.Fault("", 0, "the reference for TMM is damaged").Fix("give the model as it was written")
	}
	return cmp.Or(
		o.completeOutcome(),
		choose("--transform", &o.Transform, TransformAuto, TransformNone, TransformLog2, TransformLogCPM, TransformTMM),
		choose("--organism", &o.Organism, OrganismAuto, OrganismHuman, OrganismMouse),
		choose("--zeros", &o.Zeros, ZerosAuto, ZerosMeasured, ZerosMissing),
		choose("--match", &o.Match, MatchLenient, MatchExact),
		choose("--collapse", &o.Collapse, CollapseAuto, CollapseMax, CollapseMean, CollapseMedian, CollapseSum),
		choose("--samples-in", &o.SamplesIn, SamplesAuto, SamplesInColumns, SamplesInRows),
		choose("--cls-order", &o.CLSOrder, CLSAuto, CLSIndex, CLSAppearance),
	)
}

// completeOutcome refuses the options that the outcome has no use for.
func (o *Options) completeOutcome() error {
	timed := o.TimeColumn+o.EventColumn != ""
	if timed {
		o.Outcome = cmp.Or(o.Outcome, OutcomeSurvival)
	}
	if o.ReferenceClass != "" {
		if o.Outcome = cmp.Or(o.Outcome, OutcomeMulticlass); o.Outcome != OutcomeMulticlass || o.Positive+o.Negative != "" {
			return notice.Fault("", 0, "--reference sets each class against one, so it goes with no other outcome, --positive or --negative").Fix("leave out those, or --reference")
		}
	}
	if err := choose("--outcome", (*outcome.Kind)(&o.Outcome), outcome.Kinds()...); err != nil {
		return err
	}
	switch survival := o.Outcome == OutcomeSurvival; {
	case timed && !survival:
		return notice.Fault("", 0, "--time-column and --event-column are for survival, but the outcome is %s", o.Outcome).Fix("name its column with --label-column")
	case survival && o.LabelColumn != "":
		return notice.Fault("", 0, "--label-column is not for survival").Fix("give --time-column and --event-column")
	case !survival && o.Outcome != OutcomeBinary && o.Positive+o.Negative != "":
		return notice.Fault("", 0, "a %s outcome has no positive or negative class", o.Outcome).Fix("leave out --positive and --negative")
	}
	return nil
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
	return o.outcomeColumn() != "" || (o.Positive != "" || o.Outcome != OutcomeBinary) && !o.predicting()
}

// outcomeColumn returns a column that is named for the outcome, if any is.
func (o *Options) outcomeColumn() string { return cmp.Or(o.LabelColumn, o.TimeColumn, o.EventColumn) }

// openMatrix opens Expression, and leaves its orientation open. The sheet and the kind of
// the wanted genes, where they are known, help to sort its columns.
func (o *Options) openMatrix(ctx context.Context, s *sheet.Sheet, wanted ident.Type) (*matrix.Reader, error) {
	if o.IDMap != "" && !msigdb.IsName(o.IDMap) {
		wanted = ""
	}
	return matrix.Open(ctx, matrix.Options{
		Path: o.Expression, Stdin: o.Stdin, CountColumn: o.CountColumn, Threads: o.Threads, Progress: o.Progress,
		Sheet: s, Wanted: wanted, Zeros: matrix.Zeros(o.Zeros),
		Fields:      slices.Concat([]string{o.LabelColumn, o.TimeColumn, o.EventColumn}, strings.Split(o.TimeColumn, ","), o.Columns),
		OtherInputs: slices.Concat([]string{o.Labels, o.IDMap, o.OnlyGenes}, o.MoreLabels, o.GeneSets),
	})
}
