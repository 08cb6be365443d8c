// Package ingest reads the files of an expression study as people have them,
// and joins them: a matrix, the samples' classes, gene sets and an id map.
//
// [Load] does all of it and returns a [Dataset], whose [Report] says how each
// file was read and what was matched, left out and transformed. Formats are
// recognised by their content. A file gives the result that a clean one would,
// or an [Error] that names the line, the cause and the remedy.
//
// Underneath, a [Reader] streams any matrix as Arrow record batches. Load keeps
// from each batch only the rows that a gene set uses, and sets the others aside on the disk. So its memory follows
// the study and not the file. [ReadTable] returns a whole matrix as it stands,
// [Convert] writes one in another format, and [Inspect] looks at any of the inputs.
//
// Only the choice of a transform, and for counts their filter and their [Reference], are learned
// across samples. None depends on which sample has which outcome, so cross-validation can start from
// a Dataset without a leak. Missing values stay NaN for the same reason.
//
// # Inner layout
//
// This package holds the options, the report and the order of the stages. The
// work is done by packages under internal, each of which imports only those
// above it in this list; a test holds them to it.
//
//	notice    faults, warnings, and what was left out
//	stream    compression, encodings, lines and cells
//	number    numeric cells
//	ident     the shapes and spellings of ids
//	columnar  Arrow and Parquet files
//	xlsx      workbooks
//	record    the Arrow batches in which rows travel
//	source    an open input, with its limits
//	tabular   rows, headers and the names of columns
//	sheet     the formats of sample sheets
//	geneset   the formats of gene sets
//	matrix    the formats of matrices
//	cohort    sample ids joined to a sheet; outcomes
//	geneid    gene ids matched to the wanted ones; id maps, renamed genes
//	values    the rows, their scale, normalisation and transform
//	export    writing a matrix
package ingest
