package tabular

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
)

// IsContinuousCLS recognises a CLS file of numbers.
func IsContinuousCLS(first string) bool {
	return strings.HasPrefix(first, "#") && (Squash(first) == "numeric" || Squash(first) == "probes")
}

// IsCLS looks for the line "samples classes 1". Rows of bare numbers can start
// like that, but not go on with a comment or a row of just that many labels.
func IsCLS(rows []Row) bool {
	if len(rows) < 2 {
		return false
	}
	first, second := strings.Join(rows[0].Cells, " "), strings.Join(rows[1].Cells, " ")
	sizes, ok := Integers(first)
	return IsContinuousCLS(first) || ok && len(sizes) == 3 && sizes[2] <= 1 &&
		(rows[1].IsComment() || len(rows) == 2 && len(Words(second)) != 3)
}

var gctVersion = regexp.MustCompile(`^#\s*1[.,][23]\b`)

// IsGCT recognises a GCT file by its version.
func IsGCT(firstLine string) bool { return gctVersion.MatchString(firstLine) }

// Words splits a line of GCT or CLS that a spreadsheet may have padded and quoted.
func Words(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t,;\"\u00a0", r) })
}

// Integers reads a line of numbers that are not negative.
func Integers(line string) (values []int, ok bool) {
	for _, word := range Words(line) {
		v, err := strconv.Atoi(word)
		if err != nil || v < 0 {
			return nil, false
		}
		values = append(values, v)
	}
	return values, true
}

// IsSeries recognises a GEO series matrix.
func IsSeries(firstLine string) bool {
	return strings.HasPrefix(firstLine, "!Series_") || strings.HasPrefix(firstLine, "!Sample_") ||
		strings.HasPrefix(firstLine, "!series_matrix_table_begin")
}

// IsSOFT recognises GEO's files of "key = value" lines.
func IsSOFT(firstLine string) bool { return strings.HasPrefix(firstLine, "^") }

// skipToMark consumes the comments and the title above the line by which a format announces itself.
func (t *Scanner) skipToMark() {
	const longestSizes = 1 << 16 // a spreadsheet pads them
	var rows []Row
	t.preview(func(number int, line []byte) {
		rows = append(rows, Row{number, []string{string(bytes.TrimLeft(line[:min(len(line), longestSizes)], ` "`))}})
	})
	for i, titles := 0, 0; i+1 < len(rows) && titles <= 1; i++ {
		first := rows[i].Cell(0)
		sizes, ok := Integers(rows[i+1].Cell(0))
		if IsGCT(first) && (i == 0 || ok && len(sizes) <= 4) || IsSeries(first) || IsCLS(rows[i:]) || strings.HasPrefix(first, "^DATA") {
			if i > 0 {
				t.SkipTo(rows[i].Line)
				t.Detect()
			}
			return
		}
		if !rows[i].IsComment() {
			titles++
		}
	}
}
