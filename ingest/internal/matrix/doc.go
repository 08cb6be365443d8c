// Package matrix reads a matrix in any format, as record batches in the file's
// order, with ids and values as written.
//
// A text format's only job is to read the lines above the rows and make a plan,
// which says what each cell of a row is. One parser then serves them all.
package matrix
