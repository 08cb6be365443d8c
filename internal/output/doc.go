// Package output turns results into what people read: tables, JSON, a summary for
// the terminal and the HTML report.
//
// [Run], [Fits] and [Predictions] are the results of the three kinds of analysis.
// Each lists its files, and writes a summary. None touches the file system. The
// project's docs/outputs.md describes every field.
package output
