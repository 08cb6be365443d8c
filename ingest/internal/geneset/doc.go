// Package geneset reads gene sets as their files list them, knowing nothing of
// any matrix.
package geneset
