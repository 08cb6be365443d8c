// Package export writes a matrix by rows, as TSV, Arrow or Parquet.
package export
