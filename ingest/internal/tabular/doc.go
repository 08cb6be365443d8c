// Package tabular reads a source as rows of cells, and knows what all text
// formats share: separators, comments, headers, the usual names of columns, and
// the marks by which a file announces its format.
package tabular
