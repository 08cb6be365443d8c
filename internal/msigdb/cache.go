package msigdb

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"testing"
	"time"
)

// The environment's variables.
const (
	URLVariable   = "PATHWAY_MSIGDB_URL"
	CacheVariable = "PATHWAY_CACHE"
)

// DefaultURL is the folder that holds release/ and annotations/.
const DefaultURL = "https://data.broadinstitute.org/gsea-msigdb/msigdb/"

// A Cache is a folder of MSigDB's files, under their own names.
type Cache struct {
	Dir, URL string
	// Progress, if not nil, is told the bytes of a download so far and their total, which is 0 if unknown.
	Progress func(file string, done, total int64)

	maxBytes int64
	patience time.Duration // for a server that is silent
	deadline time.Duration // for one try
	pause    time.Duration // before the second try; it then doubles
}

// NewCache returns the one that the environment names, or else the user's.
func NewCache() (*Cache, error) {
	c := &Cache{
		Dir: os.Getenv(CacheVariable), URL: os.Getenv(URLVariable),
		maxBytes: 64 << 20, patience: 20 * time.Second, deadline: 10 * time.Minute, pause: 500 * time.Millisecond,
	}
	if !testing.Testing() { // a test that names no mirror must fail, and not reach the real server
		c.URL = cmp.Or(c.URL, DefaultURL)
	}
	if c.Dir == "" {
		dir, err := os.UserCacheDir()
		if err != nil {
			return nil, fmt.Errorf("there is no folder for MSigDB's files (%w); set %s to one", err, CacheVariable)
		}
		c.Dir = filepath.Join(dir, "pathway")
	}
	return c, nil
}

// Path returns where a file is, or would be.
func (c *Cache) Path(f File) string { return filepath.Join(c.Dir, path.Base(f.Path)) }

// Has reports whether a sound copy is there. A user may have put an unsound one.
func (c *Cache) Has(f File) bool {
	content, err := os.ReadFile(c.Path(f))
	return err == nil && f.check(content) == nil
}

// Get returns the path of a file, and downloads it unless the cache has it. The file
// appears whole or not at all, so several processes may share a cache without a lock.
func (c *Cache) Get(ctx context.Context, f File) (string, error) {
	target := c.Path(f)
	if c.Has(f) {
		return target, nil
	}
	content, err := c.download(ctx, f)
	if err != nil {
		return "", err
	}
	if err := writeWhole(target, content); err != nil {
		return "", fmt.Errorf("cannot keep %s in the cache: %w; set %s to a folder that you can write to", f.Name, err, CacheVariable)
	}
	return target, nil
}

func writeWhole(target string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	draft, err := os.Create(filepath.Join(filepath.Dir(target), ".part-"+rand.Text())) // a group's cache must be readable, unlike a temporary file
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name()) //nolint:errcheck // fails once all has gone well
	_, err = draft.Write(content)
	if err := cmp.Or(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), target)
}

// check tells the file from what a proxy or a portal may send in its place. Each line of a
// GMT file has a name, a description and genes; each of a CHIP file has an id and a symbol.
func (f File) check(content []byte) error {
	content = bytes.TrimSpace(content)
	switch {
	case len(content) == 0:
		return errors.New("the answer is empty")
	case content[0] == '<':
		return errors.New("the answer is a web page")
	}
	leastTabs := 2
	if f.Name.Collection == Annotation {
		leastTabs = 1
	}
	number := 0
	for line := range bytes.Lines(content) {
		if number++; bytes.Count(line, []byte("\t")) < leastTabs && len(bytes.TrimSpace(line)) > 0 {
			return fmt.Errorf("line %d of the answer is not that of a %s file", number, path.Ext(f.Path))
		}
	}
	return nil
}
