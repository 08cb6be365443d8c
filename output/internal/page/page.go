// Package page writes a report as one HTML file that works offline, and in which
// users' text stays text. It knows tables and figures, but not what they show.
package page

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"
	"unicode"
)

var (
	//go:embed parts.html.tmpl
	parts string
	//go:embed report.css
	style string
	//go:embed report.js
	script string
)

// Figure is a picture with its caption.
type Figure struct {
	Name    string // of its file
	Caption string
	SVG     template.HTML
}

// Drawn trusts the figure package to have escaped all text.
func Drawn(name string, f interface{ SVG() []byte }, caption string) Figure {
	return Figure{name, caption, template.HTML(f.SVG())}
}

// Write executes the template in source, which may use those of parts.html.tmpl.
func Write(w io.Writer, source string, data any) error {
	style, script := unixLines(style), unixLines(script)
	t, err := template.New("page").Funcs(template.FuncMap{
		"style":  func() template.CSS { return template.CSS(style) },
		"script": func() template.JS { return template.JS(script) },
		"policy": func() string {
			return fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; base-uri 'none'; form-action 'none'", allowByHash(style), allowByHash(script))
		},
	}).Parse(unixLines(parts + source))
	if err != nil {
		return err
	}
	var page bytes.Buffer
	if err := t.Execute(&page, data); err != nil {
		return err
	}
	_, err = w.Write(bytes.Map(visible, page.Bytes()))
	return err
}

// unixLines undoes a checkout with Windows line ends, which would spoil the hashes.
func unixLines(s string) string { return strings.ReplaceAll(s, "\r\n", "\n") }

func allowByHash(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// visible replaces what html/template lets through, but could hide or reorder text.
func visible(r rune) rune {
	if r == '\n' || unicode.IsGraphic(r) {
		return r
	}
	return unicode.ReplacementChar
}
