package main

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
)

// values reads flags into settings. It leaves a setting alone if its flag is not
// given, and keeps the first fault.
type values struct {
	*cli.Context
	err error
}

func (v *values) fail(format string, args ...any) {
	if v.err == nil {
		v.err = usageError(v.Context, format, args...)
	}
}

func choice[T ~string](v *values, name string, into *T, allowed ...T) {
	if !v.IsSet(name) {
		return
	}
	if *into = T(v.String(name)); !slices.Contains(allowed, *into) {
		v.fail("--%s is %q, and must be one of %q", name, *into, allowed)
	}
}

// maxCount is far above any sensible count, and keeps products of counts in range.
const maxCount = 1_000_000_000

func (v *values) count(name string, into *int, least int) {
	if !v.IsSet(name) {
		return
	}
	if *into = v.Int(name); *into < least || *into > maxCount {
		v.fail("--%s is %d, and must be from %d to %d", name, *into, least, maxCount)
	}
}

func (v *values) number(name string, into *float64, least, most float64) {
	if !v.IsSet(name) {
		return
	}
	if *into = v.Float64(name); !(*into >= least && *into <= most) {
		v.fail("--%s is %g, and must be from %g to %g", name, *into, least, most)
	}
}

// list reads a flag that may be repeated, and whose values may hold commas.
func (v *values) list(name string) []string {
	var items []string
	for _, value := range v.StringSlice(name) {
		for item := range strings.SplitSeq(value, ",") {
			if item = strings.TrimSpace(item); item == "" {
				v.fail("--%s has an empty item", name)
			}
			items = append(items, item)
		}
	}
	return items
}

func (v *values) positiveNumbers(name string, into *[]float64) {
	if !v.IsSet(name) {
		return
	}
	*into = nil
	for _, item := range v.list(name) {
		x, err := strconv.ParseFloat(item, 64)
		if err != nil || !(x > 0 && x <= math.MaxFloat64) {
			v.fail("--%s has %q, and takes positive numbers between commas", name, item)
		}
		*into = append(*into, x)
	}
}

// bytes reads a size such as 500M or 16GB.
func (v *values) bytes(name string, into *int64) {
	if !v.IsSet(name) {
		return
	}
	given := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(v.String(name)), "B"), "I")
	digits := strings.TrimRight(given, "MGT")
	unit := map[string]float64{"M": 1 << 20, "G": 1 << 30, "T": 1 << 40}[given[len(digits):]]
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if err != nil || !(n*unit >= 1 && n*unit < 1<<62) {
		v.fail("--%s is %q, and takes a size such as 500M or 16G", name, v.String(name))
	}
	*into = int64(n * unit)
}
