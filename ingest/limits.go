package ingest

// These limits lie well above any real study. They turn a wrong or damaged
// file into a quick refusal. docs/inputs.md states them.
const (
	maxLineBytes   = 64 << 20
	maxColumns     = 2_000_000
	maxRows        = 10_000_000 // of text, with blank lines and comments
	maxMatrixBytes = 256 << 30  // a matrix streams
	maxHeldBytes   = 1 << 30    // labels, gene sets and id maps are held in memory

	// Real tables shrink less than a hundredfold, so one that unpacks to more
	// than maxRatio times its size is refused as soon as it passes freeBytes.
	maxRatio  = 500
	freeBytes = 4 << 30
)

const notRightFile = "check that this is the right file"

// unpackedLimit returns how much the bytes read so far may unpack to.
func (s *source) unpackedLimit() int64 { return min(s.limit, max(freeBytes, maxRatio*s.done.Load())) }

func (s *source) tooLarge() error {
	if s.unpackedLimit() < s.limit {
		return s.fault(0, "the file unpacks to more than the limit of %d times its size", maxRatio).remedy("%s; if so, unpack it first", notRightFile)
	}
	return s.fault(0, "the content is larger than the limit of %d GiB", s.limit>>30).remedy(notRightFile)
}

func (s *source) tooManyRows(line int) error {
	return s.fault(line, "there are more rows than the limit of %d", maxRows).remedy(notRightFile)
}

func (s *source) tooManyColumns(line int) error {
	return s.fault(line, "there are more columns than the limit of %d", maxColumns).remedy(notRightFile)
}
