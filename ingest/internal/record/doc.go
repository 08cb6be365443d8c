// Package record builds and reads the Arrow record batches in which the rows of
// every matrix travel, whatever its format.
package record
