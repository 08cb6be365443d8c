// Package cohort joins a sheet to the samples of a matrix, divides them into
// classes, and says which of them a study keeps.
package cohort
