// Package output turns results into what people read: tables, JSON, a summary for
// the terminal and the HTML report.
//
// A [Study] names the samples, genes and sets that the other packages know only by
// their indices. [Run], [Enrichment], [Fits] and [Predictions] are the results of the kinds of
// analysis: each lists its files, and writes a summary. [Inspection] and
// [WriteConversion] tell how inputs were read. What differs between the kinds of outcome is in
// internal/outcome; figure draws, page writes HTML, and reading puts ingest's report into words.
// Nothing here touches the file system.
// The project's docs/outputs.md describes every field.
package output
