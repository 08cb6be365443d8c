package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A format is what matters of a cell's number format: those that only round or decorate are zero.
type format struct {
	date   bool
	prefix string // of an id such as S007
	digits int    // that it is padded to
}

var (
	literals = regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general|e[+-])`)
	idFormat = regexp.MustCompile(`^((?:"[A-Za-z][\w-]*"|\\[A-Za-z_-])*)(0{1,30})$`)
	escaped  = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)
)

// newFormat takes a format's number, and its code unless it is built in (ECMA-376, 18.8.30).
func newFormat(id int, code string) format {
	if code == "" {
		return format{date: 14 <= id && id <= 22 || 27 <= id && id <= 36 || id == 45 || id == 47 || 50 <= id && id <= 58}
	}
	if m := idFormat.FindStringSubmatch(code); m != nil {
		return format{prefix: strings.NewReplacer(`"`, "", `\`, "").Replace(m[1]), digits: len(m[2])}
	}
	code = strings.ToLower(code)
	elapsed := strings.Contains(code, "[h") || strings.Contains(code, "[m]") || strings.Contains(code, "[mm]") || strings.Contains(code, "[s")
	bare := literals.ReplaceAllString(code, "")
	return format{date: !elapsed && strings.ContainsAny(bare, "ymdhs") && (!strings.ContainsAny(bare, "0#?") || strings.Contains(bare, "ss.0"))}
}

func (b *Book) readFormats(part string) error {
	type numbered struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Codes []numbered `xml:"numFmts>numFmt"`
		Cells []numbered `xml:"cellXfs>xf"`
	}
	err := b.decode(part, &styles)
	codes := map[int]string{}
	for _, c := range styles.Codes {
		codes[c.ID] = c.Code
	}
	for _, style := range styles.Cells {
		b.formats = append(b.formats, newFormat(style.ID, codes[style.ID]))
	}
	return err
}

// cell returns the text of a cell with the given content and attributes.
func (b *Book) cell(content, kind, style string) (string, error) {
	switch {
	case content == "":
		return "", nil
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(content))
		if err != nil || i < 0 || i >= len(b.strings) {
			return "", fmt.Errorf("there is no shared string %.20q", content)
		}
		return b.strings[i], nil
	case kind == "b":
		return strings.ToUpper(strconv.FormatBool(content == "1" || content == "true")), nil
	case kind == "d":
		return strings.TrimSuffix(strings.Replace(strings.TrimSuffix(content, "Z"), "T", " ", 1), " 00:00:00"), nil
	case kind != "" && kind != "n":
		return unescape(content), nil
	}
	var f format
	if i, err := strconv.Atoi(style); err == nil && i >= 0 && i < len(b.formats) {
		f = b.formats[i]
	}
	return b.number(content, f), nil
}

// number writes the shortest text that reads back as the stored value: Excel stores 1.1 with 17 digits.
func (b *Book) number(stored string, f format) string {
	const lastDay = 2958465 // of the year 9999
	switch v, err := strconv.ParseFloat(stored, 64); {
	case err != nil:
		return stored
	case f.date && v >= 0 && v <= lastDay:
		return b.date(v)
	case f.digits > 0 && v >= 0 && v == math.Trunc(v):
		return fmt.Sprintf("%s%0*.0f", f.prefix, f.digits, v)
	case v != 0 && (math.Abs(v) < 1e-6 || math.Abs(v) > 1e21):
		return strconv.FormatFloat(v, 'g', -1, 64)
	default:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
}

// date writes a number of days as in ISO 8601. The count from 1900 has a 29 February too many.
func (b *Book) date(days float64) string {
	const secondsADay, leapDay = 24 * 60 * 60, 60
	start := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		start = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < leapDay {
		start = start.AddDate(0, 0, 1)
	}
	t := time.Unix(start.Unix()+int64(math.Round(days*secondsADay)), 0).UTC()
	if days < 1 {
		return t.Format(time.TimeOnly)
	}
	return strings.TrimSuffix(t.Format(time.DateTime), " 00:00:00")
}

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}
