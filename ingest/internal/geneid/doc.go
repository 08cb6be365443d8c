// Package geneid matches the ids of a matrix's rows to the genes that are wanted,
// directly or through an id map, and explains a poor match.
package geneid
