package msigdb

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path"
	"time"
)

const tries = 3

// ErrNotFound means that the server has no such file.
var ErrNotFound = errors.New("the server has no such file")

// permanent marks a failure that another try would repeat.
type permanent struct{ error }

func (p permanent) Unwrap() error { return p.error }

func (c *Cache) download(ctx context.Context, f File) ([]byte, error) {
	root, err := url.Parse(c.URL)
	if err != nil || root.Host == "" || root.Scheme != "http" && root.Scheme != "https" {
		return nil, fmt.Errorf("%s is no http or https address; correct it, or put the file at %s", URLVariable, c.Path(f))
	}
	address := root.JoinPath(f.Path)
	for try := 1; ; try++ {
		content, err := c.try(ctx, f, address)
		_, hopeless := errors.AsType[permanent](err)
		switch {
		case err == nil:
			return content, nil
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case errors.Is(err, ErrNotFound):
			return nil, fmt.Errorf("%w as %s", ErrNotFound, address.Redacted())
		case hopeless || try == tries:
			return nil, fmt.Errorf("cannot download %s: %w; fetch it on a machine that is online, and save it as %s", address.Redacted(), err, c.Path(f))
		}
		select {
		case <-ctx.Done():
		case <-time.After(c.pause << (try - 1)):
		}
	}
}

func (c *Cache) try(ctx context.Context, f File, address *url.URL) ([]byte, error) {
	ctx, stop := context.WithTimeoutCause(ctx, c.deadline, permanent{fmt.Errorf("it took more than %v", c.deadline)})
	defer stop()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(c.patience, func() { cancel(fmt.Errorf("the server was silent for %v", c.patience)) })
	defer silence.Stop()
	content, err := c.request(ctx, address, func(done, total int64) {
		silence.Reset(c.patience)
		if c.Progress != nil {
			c.Progress(path.Base(f.Path), done, total)
		}
	})
	switch {
	case err == nil:
		return content, f.check(content)
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	}
	return nil, err
}

// request uses the default client, which honours HTTPS_PROXY, HTTP_PROXY and NO_PROXY.
func (c *Cache) request(ctx context.Context, address *url.URL, progress func(done, total int64)) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, errors.Unwrap(err) // the wrapper only repeats the address
	}
	defer response.Body.Close() //nolint:errcheck // only read
	switch code, status := response.StatusCode, fmt.Errorf("the server answers %s", response.Status); {
	case code == http.StatusNotFound:
		return nil, ErrNotFound
	case code >= 500 || code == http.StatusRequestTimeout || code == http.StatusTooManyRequests:
		return nil, status
	case code != http.StatusOK:
		return nil, permanent{status}
	}
	var content bytes.Buffer
	for err == nil {
		if max(response.ContentLength, int64(content.Len())) > c.maxBytes {
			return nil, permanent{fmt.Errorf("it is larger than the limit of %d MiB", c.maxBytes>>20)}
		}
		progress(int64(content.Len()), max(response.ContentLength, 0))
		_, err = io.CopyN(&content, response.Body, 8<<10)
	}
	if !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("it was cut short (%w)", err)
	}
	// Where only the connection's end marks that of the body, a cut shows only in the last line.
	framed := response.ContentLength >= 0 || len(response.TransferEncoding) > 0 || response.Uncompressed || response.ProtoMajor > 1
	if !framed && !bytes.HasSuffix(content.Bytes(), []byte("\n")) {
		return nil, errors.New("it was cut short")
	}
	return content.Bytes(), nil
}
