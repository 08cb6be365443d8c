package text

import (
	"encoding/csv"
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestTextStaysOneCell(t *testing.T) {
	for given, want := range map[string]string{
		"HLA-A":            "HLA-A",
		"ER+":              "ER+",
		"-1":               "-1",
		"-":                "-",
		"α β":              "α β",
		"=SUM(A1)":         "'=SUM(A1)",
		" @cmd":            "' @cmd",
		"+1+1":             "'+1+1",
		`"=1+1`:            `"=1+1`,
		"a\tb\r\n\x1b[31m": "a\ufffdb\ufffd\ufffd\ufffd[31m",
	} {
		var out strings.Builder
		table := NewTable(&out, "a", "b", "c")
		table.Row(given, math.NaN(), 1.0/3)
		if err := table.Flush(); err != nil {
			t.Fatal(err)
		}
		reader := csv.NewReader(strings.NewReader(out.String()))
		reader.Comma = '\t'
		rows, err := reader.ReadAll()
		if err != nil || !reflect.DeepEqual(rows, [][]string{{"a", "b", "c"}, {want, "NA", "0.3333333333"}}) {
			t.Errorf("%q reads back as %q, %v", given, rows, err)
		}
	}
}

func TestWords(t *testing.T) {
	for got, want := range map[string]string{
		Int(-123456):                                "-123,456",
		Count(1, "gene"):                            "1 gene",
		Count(1000, "gene"):                         "1,000 genes",
		List([]string{"a", "b", "c"}, 2):            "a, b and 1 more",
		Wrap(strings.Repeat("x", 76)+" a b c", " "): " " + strings.Repeat("x", 76) + " a\n b c\n",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
