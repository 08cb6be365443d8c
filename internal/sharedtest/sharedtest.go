// Package sharedtest lets tests find the public data sets and reference values
// that are kept beside the checkout, in ../shared, because of their licences.
package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the absolute path of a file under ../shared, given with forward
// slashes. It skips the test if that folder is absent.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	shared := filepath.Join(filepath.Dir(Root(tb)), "shared")
	if _, err := os.Stat(filepath.Join(shared, "data")); err != nil {
		tb.Skip("needs the public data in ../shared, beside the checkout")
	}
	return filepath.Join(shared, filepath.FromSlash(name))
}

// Root returns the folder that holds go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Fatal("no go.mod above the working directory")
		}
		dir = parent
	}
}
