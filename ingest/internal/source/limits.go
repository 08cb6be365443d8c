package source

// These limits lie well above any real study. They turn a wrong or damaged
// file into a quick refusal. docs/inputs.md states them.
const (
	MaxLineBytes   = 64 << 20
	MaxColumns     = 2_000_000
	MaxRows        = 10_000_000 // of text, with blank lines and comments
	maxMatrixBytes = 256 << 30  // a matrix streams
	maxHeldBytes   = 1 << 30    // labels, gene sets and id maps are held in memory

	// Real tables shrink less than a hundredfold, so one that unpacks to more
	// than maxRatio times its size is refused as soon as it passes freeBytes.
	maxRatio  = 500
	freeBytes = 4 << 30
)

// NotRightFile is the remedy where nothing more can be said.
const NotRightFile = "check that this is the right file"

// unpackedLimit returns how much the bytes read so far may unpack to.
func (s *Source) unpackedLimit() int64 { return min(s.limit, max(freeBytes, maxRatio*s.Done.Load())) }

func (s *Source) tooLarge() error {
	if s.unpackedLimit() < s.limit {
		return s.Fault(0, "the file unpacks to more than the limit of %d times its size", maxRatio).Fix("%s; if so, unpack it first", NotRightFile)
	}
	return s.Fault(0, "the content is larger than the limit of %d GiB", s.limit>>30).Fix(NotRightFile)
}

// TooManyRows is the fault of passing MaxRows.
func (s *Source) TooManyRows(line int) error {
	return s.Fault(line, "there are more rows than the limit of %d", MaxRows).Fix(NotRightFile)
}

// TooManyColumns is the fault of passing MaxColumns.
func (s *Source) TooManyColumns(line int) error {
	return s.Fault(line, "there are more columns than the limit of %d", MaxColumns).Fix(NotRightFile)
}
