// Package source opens an input, whatever it holds: it counts, hashes and unpacks
// the bytes, keeps the limits, and hands on text or a typed table. A workbook
// comes out as text, and a format that must be exported first as a fault.
package source
