package output

import (
	"cmp"
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ladmpsap/pathway/internal/simulate"
)

// browser is a tab of headless Chromium.
type browser struct {
	*testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) browser {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("there is no chromium on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return browser{t, ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	mustSucceed(b, chromedp.Do(b.ctx, steps...))
}

func evaluateIn[T any](b browser, expression string) T {
	b.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	mustSucceed(b, err)
	return v
}

// shown returns a column of the genes that can be seen.
func (b browser) shown(column int) []string {
	return evaluateIn[[]string](b, `[...document.querySelectorAll("#genes tbody tr")].filter(row => row.checkVisibility())`+
		`.map(row => row.cells[`+strconv.Itoa(column)+`].textContent)`)
}

// save returns the address of a file with the page.
func (b browser) save(page string) string {
	file := filepath.Join(b.TempDir(), "report.html")
	mustSucceed(b, os.WriteFile(file, []byte(page), 0o666))
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()
}

func TestManySetsInBrowser(t *testing.T) {
	b := startBrowser(t)
	b.do(chromedp.Navigate(b.save(enrichmentReport(t, 5000))))
	names := func() []string {
		return evaluateIn[[]string](b, `[...document.querySelectorAll("#sets tbody tr")].map(row => row.cells[0].textContent)`)
	}
	if n := len(names()); n != 10 {
		t.Errorf("the page lays out %d rows at first, want 10", n)
	}
	b.do(chromedp.SendKeys(chromedp.CSS("#sets input"), "number_4999_"))
	if got := names(); !slices.Equal(got, []string{"SET_OF_GENES_NUMBER_4999_"}) {
		t.Errorf("the search for the last set finds %q", got)
	}
	// In a font that is far wider, no text may grow into its neighbour.
	growth := evaluateIn[float64](b, `Math.max(...[...document.querySelectorAll("svg text")].map(text => {
		const before = text.getBBox().width;
		text.setAttribute("font-family", "monospace");
		return text.getBBox().width - before;
	}))`)
	if growth > 4 {
		t.Errorf("a text grows by %v pixels in another font", growth)
	}
}

func TestReportInBrowser(t *testing.T) {
	b := startBrowser(t)
	r := reportedRun(t, func(s *Study, sim *simulate.Study) {
		named(markup+strings.Repeat("W", 100))(s, sim)
		s.Sets[2].Description = "https://example.org/set"
	})
	address := b.save(writtenReport(t, r)["report.html"])

	var lock sync.Mutex
	var requests []string
	mustSucceed(t, chromedp.Listen(b.ctx, func(event any) {
		if e, ok := event.(*network.EventRequestWillBeSent); ok {
			lock.Lock()
			defer lock.Unlock()
			requests = append(requests, e.Request.URL)
		}
	}))
	console := chromedp.Console(b.ctx)
	b.do(chromedp.EmulateViewport(360, 740), chromedp.Navigate(address))

	if width := evaluateIn[int](b, "document.documentElement.scrollWidth"); width > 360 {
		t.Errorf("the page is %d pixels wide on a phone of 360", width)
	}
	b.sortGenes(len(r.result.Genes()))
	b.searchGenes(r.study.Genes[r.result.Genes()[20].Index])

	// The policy must stop a script that is not the page's own. Its complaint also
	// shows that the console is heard, and should be the first thing in it.
	if evaluateIn[bool](b, `document.body.append(Object.assign(document.createElement("script"), {text: "window.ran = true"})); "ran" in window`) {
		t.Fatal("a foreign script ran")
	}
	evaluateIn[bool](b, `!console.log("end")`)
	var messages []string
	for message, err := range console {
		if mustSucceed(t, err); message.Text == "end" {
			break
		}
		messages = append(messages, message.Text)
	}
	if len(messages) != 1 || !strings.Contains(messages[0], "Content Security Policy") {
		t.Errorf("the console has %q, want only the refusal of that script", messages)
	}
	lock.Lock()
	defer lock.Unlock()
	if !slices.Equal(requests, []string{address}) {
		t.Errorf("requests for %q, want only the page itself", requests)
	}
}

func (b browser) sortGenes(genes int) {
	if n := len(b.shown(0)); n != 10 {
		b.Errorf("%d genes are shown at first, want 10", n)
	}
	b.do(chromedp.Click(chromedp.CSS("#genes .tools button")))
	// Weights sort as numbers, and the dashes stay last. The keyboard does the sorting.
	for _, sign := range []float64{-1, 1} {
		b.do(chromedp.Focus(chromedp.CSS("#genes th:nth-child(2) button")), chromedp.KeyEvent(kb.Enter))
		weights := b.shown(1)
		rank := func(cell string) float64 {
			if v, err := strconv.ParseFloat(cell, 64); err == nil {
				return sign * v
			}
			return 1e9
		}
		if len(weights) != genes || !slices.IsSortedFunc(weights, func(x, y string) int { return cmp.Compare(rank(x), rank(y)) }) {
			b.Errorf("want %d weights in the order of sign %v, got %v", genes, sign, weights)
		}
	}
	b.do(chromedp.Click(chromedp.CSS("#genes th:first-child button")))
	if names := b.shown(0); !slices.IsSorted(names) {
		b.Error("the genes are not in the order of their names")
	}
	b.do(chromedp.Click(chromedp.CSS("#genes .tools button")))
}

func (b browser) searchGenes(gene string) {
	b.do(chromedp.SendKeys(chromedp.CSS("#genes input"), strings.ToLower(gene[strings.LastIndex(gene, "SIM"):])))
	if got := b.shown(0); !slices.Equal(got, []string{gene}) {
		b.Errorf("the search finds %q, want %q", got, gene)
	}
	b.do(chromedp.KeyEvent(" absent"))
	if got := b.shown(0); len(got) != 0 {
		b.Errorf("a search for an absent word finds %q", got)
	}
}
