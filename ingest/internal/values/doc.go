// Package values keeps the rows that a study uses, and does all that is done to
// their numbers: it judges their scale, combines rows and transforms them. Once
// the transform is chosen, each step acts on a sample alone.
package values
