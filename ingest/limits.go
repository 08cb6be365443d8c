package ingest

// These limits lie well above any real study. They turn a wrong or damaged
// file into a quick refusal. docs/inputs.md states them.
const (
	maxLineBytes     = 64 << 20
	maxColumns       = 2_000_000
	maxRows          = 10_000_000
	maxUnpackedBytes = 256 << 30 // of a compressed matrix, which streams
	maxHeldBytes     = 1 << 30   // of labels, gene sets and id maps, which are held in memory
	maxBlankBytes    = 128 << 20 // of blank lines in a row; a spreadsheet can trail a million
)
