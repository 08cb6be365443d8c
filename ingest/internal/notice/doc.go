// Package notice holds what a reader has to tell the user: faults, warnings,
// and the ids that were left out or matched loosely.
package notice
