// Package cohort joins a sheet to the samples of a matrix, reads their outcome,
// and says which of them a study keeps.
package cohort
