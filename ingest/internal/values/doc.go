// Package values keeps the rows that a study uses, and sets the others aside. It does all that is done
// to their numbers: it judges their scale, combines rows, normalises counts and transforms them.
package values
