package qc

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A role is what a column's name says that it holds. The numbers cannot tell a batch that
// equals the classes from a second name for them; only the words can.
type role int

const (
	unknown    role = iota
	technical       // how the samples were handled
	biological      // the outcome under another name, or a part or a consequence of it
	individual      // whose samples they are
	background      // what may differ between the classes without being the question
)

// roles are tried in order, on a name in lower case with spaces between its words.
var roles = []struct {
	role  role
	words *regexp.Regexp
}{
	{biological, regexp.MustCompile(`death|surviv|follow|relapse|recur|progress|onset|diagnosis date|date of diagnosis|\b(os|dfs|pfs|rfs)\b`)},
	{technical, regexp.MustCompile(`batch|plate\b|plates|flow ?cell|hybridi|sequenc|process|extract|librar|operator|technician|instrument|machine|scan|` +
		`platform|protocol|preserv|storage|freezer|shipment|sentrix|chemistry|vendor|supplier|hospital|laborator|cent(er|re)\b|institut|source site|` +
		`\b(date|lane|run|chip|slide|kit|lot|lab|prep|pool|plex|tmt|rin|pmi|tss|hyb|seq)\b|^(run|chip|lane|plate)(id|no|num)|date$`)},
	{biological, regexp.MustCompile(`class|group|label|condition|status|state|diagnos|diseas|phenotyp|genotyp|type|treat|therap|drug|dose|stimul|infect|` +
		`respon|outcome|stage|grade|score|sever|risk|histol|tissue|tumou?r|cancer|mutat|title|descri|source name|characteristics|` +
		`\b(case|control|dx|arm|y|target|code|event|time ?point|cell line|strain|biopsy|primary|tnm|ajcc|t|n|m)\b`)},
	{individual, regexp.MustCompile(`patient|subject|donor|individual|participant|animal|mouse|\b(pid|pair|sample|replicate|rep)\b`)},
	{background, regexp.MustCompile(`ethnic|ancestry|countr|\b(sex|gender|age|race|site|clinic|study|dataset|series|cohort|source|cage|litter|array|` +
		`year|month|round|wave|order|position|well|experiment|block)\b`)},
}

var (
	wordBreak  = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	notLetters = regexp.MustCompile(`\PL+`)
	// A code is a tag such as b1, P02, 7 or A, which says nothing by itself.
	code  = regexp.MustCompile(`^(\pL{0,8}[ _-]?\d+\pL?|\pL)$`)
	truth = regexp.MustCompile(`(?i)^(0|1|-1|[tfyn]|true|false|yes|no|pos|neg|positive|negative)$`)
)

func wordsOf(name string) string {
	return strings.TrimSpace(strings.ToLower(notLetters.ReplaceAllString(wordBreak.ReplaceAllString(name, "$1 $2"), " ")))
}

func roleOf(name string) role {
	words := wordsOf(name)
	for _, r := range roles {
		if r.words.MatchString(words) {
			return r.role
		}
	}
	return unknown
}

func all(values []string, test func(string) bool) bool {
	return !slices.ContainsFunc(values, func(v string) bool { return v != "" && !test(v) })
}

var dateLayouts = []string{
	"2006-1-2", "2006/1/2", "2006.1.2", "2006-01", "2/1/2006", "1/2/2006", "2/1/06", "1/2/06", "2.1.2006", "2-1-2006",
	"Jan 2 2006", "Jan 2, 2006", "2 Jan 2006", "2-Jan-2006", "2-Jan-06",
}

var timeOfDay = regexp.MustCompile(`[T ]\d\d?:\d\d.*$`)

// positions reads a column as numbers or else as dates. It returns nil if it is neither.
func positions(values []string) (at []float64, dates bool) {
	read := func(parse func(string) (float64, error)) []float64 {
		at := make([]float64, len(values))
		for i, v := range values {
			var err error
			if at[i], err = parse(v); err != nil && v != "" {
				return nil
			}
		}
		return at
	}
	if at := read(func(v string) (float64, error) { return strconv.ParseFloat(v, 64) }); at != nil {
		return at, false
	}
	for _, layout := range dateLayouts {
		if at := read(func(v string) (float64, error) {
			day, err := time.Parse(layout, timeOfDay.ReplaceAllString(v, ""))
			return float64(day.Unix()), err
		}); at != nil {
			return at, true
		}
	}
	return nil, false
}
