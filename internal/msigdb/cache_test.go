package msigdb

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var (
	hallmark, _ = Name{"hallmark", DefaultVersion}.GeneSets(Human)
	gmt         = strings.Repeat("SET\tna\tTP53\tMYC\n", 2000)
)

func whole(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, gmt) }

// serve returns an empty cache before a server on loopback, and the count of its requests.
func serve(t *testing.T, handler http.HandlerFunc) (*Cache, *atomic.Int32) {
	t.Helper()
	requests := new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handler(w, r)
	}))
	t.Cleanup(server.Close)
	return cacheOf(t, server.URL), requests
}

func cacheOf(t *testing.T, address string) *Cache {
	t.Helper()
	t.Setenv(URLVariable, address)
	t.Setenv(CacheVariable, filepath.Join(t.TempDir(), "cache"))
	c, err := NewCache()
	if err != nil {
		t.Fatal(err)
	}
	c.pause = time.Millisecond
	return c
}

func wantWhole(t *testing.T, c *Cache) {
	t.Helper()
	path, err := c.Get(t.Context(), hallmark)
	if content, _ := os.ReadFile(path); err != nil || string(content) != gmt {
		t.Errorf("got %d of %d bytes, and %v", len(content), len(gmt), err)
	}
}

func wantFiles(t *testing.T, c *Cache, n int) {
	t.Helper()
	if entries, _ := os.ReadDir(c.Dir); len(entries) != n {
		t.Errorf("the cache holds %v, want %d files", entries, n)
	}
}

func wantFailure(t *testing.T, c *Cache, words ...string) {
	t.Helper()
	_, err := c.Get(t.Context(), hallmark)
	for _, want := range words {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	wantFiles(t, c, 0)
}

// raw answers with these bytes, and hangs up.
func raw(answer string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if conn, _, err := http.NewResponseController(w).Hijack(); err == nil {
			fmt.Fprint(conn, answer)
			_ = conn.Close()
		}
	}
}

func TestDownloadsOnce(t *testing.T) {
	c, requests := serve(t, raw(fmt.Sprintf("HTTP/1.0 200 OK\r\nContent-Length: %d\r\n\r\n%s", len(gmt), gmt)))
	var steps []int64
	c.Progress = func(file string, done, total int64) {
		if steps = append(steps, done); file != filepath.Base(hallmark.Path) || total != int64(len(gmt)) {
			t.Errorf("progress of %s with %d bytes", file, total)
		}
	}
	wantWhole(t, c)
	wantWhole(t, c)
	if requests.Load() != 1 || len(steps) < 2 || steps[1] <= steps[0] {
		t.Errorf("%d requests, with the progress %v", requests.Load(), steps)
	}
}

func TestFaultsLeaveNoFile(t *testing.T) {
	const ok, line = "HTTP/1.1 200 OK\r\n", "SET\tna\tTP53\n"
	drip := func(pause time.Duration, piece string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			for fmt.Fprint(w, line); http.NewResponseController(w).Flush() == nil && r.Context().Err() == nil; time.Sleep(pause) {
				fmt.Fprint(w, piece)
			}
		}
	}
	impatient := func(c *Cache) { c.patience = 100 * time.Millisecond }
	for name, f := range map[string]struct {
		handler  http.HandlerFunc
		adjust   func(*Cache)
		requests int32 // 0 where a slow machine could change it
		cause    string
	}{
		"cut at a line end":  {raw(ok + "Content-Length: 100\r\n\r\n" + line), nil, tries, "cut short"},
		"cut between chunks": {raw(fmt.Sprintf("%sTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n", ok, len(line), line)), nil, tries, "cut short"},
		"cut with no length": {raw(ok + "\r\n" + line + "SET2\tna\tMY"), nil, tries, "cut short"},
		"cut while packed":   {raw(ok + "Content-Encoding: gzip\r\n\r\n\x1f\x8b\x08\x00"), nil, tries, "cut short"},
		"web page":           {raw(ok + "\r\n\n<!DOCTYPE html>\t\t<p>Log in\t\tplease\n"), nil, tries, "web page"},
		"error as JSON":      {raw(ok + "\r\n{\"error\": \"denied\"}\n"), nil, tries, "line 1"},
		"error after sets":   {raw(ok + "\r\n" + line + "Gateway error\n"), nil, tries, "line 2"},
		"empty":              {func(http.ResponseWriter, *http.Request) {}, nil, tries, "empty"},
		"unavailable":        {raw("HTTP/1.1 503 Service Unavailable\r\n\r\n"), nil, tries, "503"},
		"forbidden":          {raw("HTTP/1.1 403 Forbidden\r\n\r\n"), nil, 1, "403"},
		"said to be huge":    {raw(ok + "Content-Length: 100000000\r\n\r\n"), nil, 1, "limit of 64 MiB"},
		"endless":            {drip(0, gmt), func(c *Cache) { c.maxBytes = 1 << 20 }, 1, "limit of 1 MiB"},
		"no answer":          {func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, impatient, 0, "silent for 100ms"},
		"stalls":             {drip(time.Millisecond, ""), impatient, 0, "silent for 100ms"},
		"too slow":           {drip(time.Millisecond, line), func(c *Cache) { c.deadline = 100 * time.Millisecond }, 0, "more than 100ms"},
	} {
		t.Run(name, func(t *testing.T) {
			c, requests := serve(t, f.handler)
			if f.adjust != nil {
				f.adjust(c)
			}
			wantFailure(t, c, f.cause, c.URL+"/"+hallmark.Path, c.Path(hallmark))
			if f.requests > 0 && requests.Load() != f.requests {
				t.Errorf("%d requests, want %d", requests.Load(), f.requests)
			}
		})
	}
}

func TestNotFound(t *testing.T) {
	c, requests := serve(t, http.NotFound)
	if _, err := c.Get(t.Context(), hallmark); !errors.Is(err, ErrNotFound) || requests.Load() != 1 {
		t.Errorf("got %v after %d requests", err, requests.Load())
	}
	wantFiles(t, c, 0)
}

func TestTriesAgain(t *testing.T) {
	var calls atomic.Int32
	answers := []http.HandlerFunc{raw("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\nSET\tna"), raw("HTTP/1.1 429 Too Many Requests\r\n\r\n"), whole}
	c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) { answers[calls.Add(1)-1](w, r) })
	wantWhole(t, c)
}

func TestOffline(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(whole))
	server.Close()
	c := cacheOf(t, strings.Replace(server.URL, "//", "//ann:secret@", 1))
	wantFailure(t, c, "ann:xxxxx@"+server.Listener.Addr().String()+"/"+hallmark.Path, "save it as "+c.Path(hallmark))
	if err := writeWhole(c.Path(hallmark), []byte(gmt)); err != nil {
		t.Fatal(err)
	}
	wantWhole(t, c)
}

func TestReplacesAPageSavedByHand(t *testing.T) {
	c, _ := serve(t, whole)
	if err := writeWhole(c.Path(hallmark), []byte("<html>Log in</html>")); err != nil {
		t.Fatal(err)
	}
	wantWhole(t, c)
}

func TestSeveralAtOnce(t *testing.T) {
	const runs = 4
	var asked, done sync.WaitGroup
	asked.Add(runs)
	c, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
		asked.Done()
		asked.Wait()
		whole(w, r)
	})
	for range runs {
		done.Go(func() { wantWhole(t, c) })
	}
	done.Wait()
	wantFiles(t, c, 1)
}

func TestInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	c, _ := serve(t, func(_ http.ResponseWriter, r *http.Request) { cancel(); <-r.Context().Done() })
	if _, err := c.Get(ctx, hallmark); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantFiles(t, c, 0)
}

func TestCacheCannotBeWritten(t *testing.T) {
	c, _ := serve(t, whole)
	if err := os.WriteFile(c.Dir, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	wantFailure(t, c, "set "+CacheVariable)
}

func TestTestsHaveNoDefaultAddress(t *testing.T) {
	if c := cacheOf(t, ""); c.URL != "" {
		t.Fatalf("a test could reach %s", c.URL)
	}
}

// Go reads the proxy variables once, so the download is made by a second process. It exempts
// localhost from them, but not LOCALHOST: so with or without the proxy, no request leaves loopback.
func TestHonoursTheProxy(t *testing.T) {
	const child = "PATHWAY_TEST_PROXIED"
	if os.Getenv(child) != "" {
		wantWhole(t, cacheOf(t, os.Getenv(child)))
		return
	}
	mirror, direct := serve(t, http.NotFound)
	proxy, proxied := serve(t, whole)
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), child+"="+strings.Replace(mirror.URL, "127.0.0.1", "LOCALHOST", 1), "HTTP_PROXY="+proxy.URL, "NO_PROXY=", "no_proxy=")
	if printed, err := cmd.CombinedOutput(); err != nil || direct.Load() != 0 || proxied.Load() != 1 {
		t.Errorf("%v, after %d direct requests and %d through the proxy\n%s", err, direct.Load(), proxied.Load(), printed)
	}
}
