package ident

import (
	"slices"
	"strconv"
)

// Numbered returns "1" to n.
func Numbered(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

// IsCounting reports whether ids are 0, 1, 2, ... or 1, 2, 3, ...
func IsCounting(ids []string) bool {
	start := 1
	if len(ids) > 0 && ids[0] == "0" {
		start = 0
	}
	for i, id := range ids {
		if id != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(ids) > 1
}

// IsSerial reports whether ids could be row or feature numbers, also after
// sorting and filtering. Entrez ids are spread far more thinly.
func IsSerial(ids []string) bool {
	const thinnest = 10
	return len(ids) > 1 && !slices.ContainsFunc(ids, func(id string) bool {
		n, err := strconv.Atoi(id)
		return err != nil || n > thinnest*len(ids)
	})
}

// AreIntegers reports whether every cell is one.
func AreIntegers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(s string) bool { return !IsInteger(s) })
}
