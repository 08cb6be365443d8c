// Package output turns the results of package study into what people read: tables, JSON, a
// summary for the terminal and the HTML report. It decides nothing, and never touches the file system.
//
// [Present], [PresentPath] and [PresentPrediction] return [Results], which list their files and
// write a summary. [WriteInspection] and [WriteConversion] tell how inputs were read. The project's
// docs/outputs.md describes every field.
//
// Of the inner packages, present holds what differs between the kinds of outcome, figure draws,
// page writes HTML, and reading puts ingest's report into words.
package output
