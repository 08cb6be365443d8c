// Package sheet reads what is known about samples: sample sheets and CLS files.
package sheet
