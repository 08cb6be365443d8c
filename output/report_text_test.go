package output

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/simulate"
)

const (
	markup   = `</text></svg></title></td><script>alert(1)</script><img src=x onerror=alert(1)>"' onload="x ]]><!-- &amp; {{.}} %s`
	controls = "\x00\x1b[2J\r\n\t\u202e\ufffe\xff"
)

// named puts a text wherever users can.
func named(name string) func(*Study, *simulate.Study) {
	return func(s *Study, _ *simulate.Study) {
		s.PositiveClass, s.NegativeClass, s.Version = name+"1", name+"0", name
		s.GroupColumn, s.Design.Clusters = name, sampleColumn(s, func(i int) any { return name + s.Design.IDs[i] })
		s.FoldColumn, s.Design.Folds = name, sampleColumn(s, func(i int) any { return name + s.Design.IDs[i%3] })
		s.Warnings, s.Covariates = []string{name}, []classify.Covariate{{Name: name}}
		s.Reading.Files[0].Path = name
		s.Reading.Samples.LeftOut = []ingest.Omission{{Reason: name, IDs: []string{name}}}
		s.Reading.Genes.Loose = []ingest.LooseMatch{{Kind: name, Count: 1, Examples: [][2]string{{name, name}}}}
		for g := range s.Genes {
			s.Genes[g] = name + s.Genes[g]
		}
		for j := range s.Sets {
			s.Sets[j].Name, s.Sets[j].Description = name+s.Sets[j].Name, name
		}
	}
}

// pageStructure lists the elements and their attributes' names. A plot's labels count as one,
// since their widths decide how many have room.
func pageStructure(p parsedPage) []string {
	var all []string
	for _, e := range p.find("*") {
		element := e.Data
		for _, a := range e.Attr {
			element += " " + a.Key
		}
		all = append(all, element)
	}
	return slices.CompactFunc(all, func(a, b string) bool { return a == b && strings.HasPrefix(a, "text ") })
}

func TestUsersTextStaysText(t *testing.T) {
	want := pageStructure(parsePage(t, writtenReport(t, reportedRun(t, named("plain")))["report.html"]))
	for _, name := range []string{markup, "<&>", controls, "细胞周期_קרן_Ωμέγα_🧬", strings.Repeat("LONG", 500)} {
		files := writtenReport(t, reportedRun(t, named(name)))
		page := parsePage(t, files["report.html"])
		if !slices.Equal(pageStructure(page), want) {
			t.Errorf("%.30q changes the page's structure", name)
		}
		if got := page.cells("pathways")[0][0]; name != controls && !strings.HasPrefix(got, name+"SIMULATED") {
			t.Errorf("%.30q became %.30q", name, got)
		}
		for file, content := range files {
			if !utf8.ValidString(content) || strings.ContainsFunc(content, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }) {
				t.Errorf("%.30q leaves an unprintable character in %s", name, file)
			}
		}
	}
}

func TestOnlyWebAddressesAreLinks(t *testing.T) {
	r := reportedRun(t, nil)
	for description, want := range map[string]string{
		"https://example.org/set?a=1&b=2":  "https://example.org/set?a=1&b=2",
		" HTTP://example.org ":             "HTTP://example.org",
		`https://example.org/"onclick="x`:  "https://example.org/%22onclick=%22x",
		"javascript:alert(1)":              "",
		"javascript://example.org/%0Aa(1)": "",
		"data:text/html,x":                 "",
		"file:///data/sets":                "",
		"ftp://example.org":                "",
		"mailto:a@example.org":             "",
		"//example.org":                    "",
		"example.org/set":                  "",
		"http:example.org":                 "",
		"https://":                         "",
		"https://example.org@example.net":  "",
		"https://example.org/a and more":   "",
		"https://example.org/\u202egpj":    "",
		"see https://example.org":          "",
	} {
		r.study.Sets[10].Description = description // the second name of a merged set
		var links []string
		for _, e := range parsePage(t, writtenReport(t, r)["report.html"]).find("*") {
			links = append(links, e.attribute("href"), e.attribute("src"))
		}
		// Several tables name the set.
		if got := strings.Join(slices.Compact(slices.Sorted(slices.Values(links))), ""); got != want {
			t.Errorf("%q links to %q, want %q", description, got, want)
		}
	}
}

func TestWarningsLoseTheInputsFolders(t *testing.T) {
	local := filepath.FromSlash
	s := Study{
		Reading:  ingest.Report{Files: []ingest.File{{Path: local("/home/ann/counts/")}, {Path: local("/home/ann/book.xlsx"), Worksheet: "b"}}},
		Warnings: []string{local("/home/ann/counts/: few"), local("/home/ann/counts/s1.txt: odd"), local("/home/ann/book.xlsx#b: dates")},
	}
	if got, want := (description{s.Description()}).portableWarnings(), []string{"counts: few", local("counts/s1.txt: odd"), "book.xlsx#b: dates"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
