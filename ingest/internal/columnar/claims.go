package columnar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	flatbuffers "github.com/google/flatbuffers/go"
)

// The Arrow library allocates a schema's lists at the lengths that the file
// claims, and running out of memory cannot be recovered from. So those lengths
// are first compared with the bytes that are there.

var errClaim = errors.New("its metadata claim more than the file holds")

// Slots of the tables in Arrow's Schema.fbs, Message.fbs and File.fbs.
const (
	messageHeader      = 2
	footerSchema       = 1
	footerDictionaries = 2
	footerBatches      = 3
	schemaFields       = 1
	schemaMetadata     = 2
	fieldChildren      = 5
	fieldMetadata      = 6
)

// A node is a FlatBuffers table. Its methods panic outside the buffer.
type node struct{ flatbuffers.Table }

func root(b []byte) node { return node{flatbuffers.Table{Bytes: b, Pos: flatbuffers.GetUOffsetT(b)}} }

func (n node) at(pos flatbuffers.UOffsetT) node {
	return node{flatbuffers.Table{Bytes: n.Bytes, Pos: n.Indirect(pos)}}
}

func (n node) offset(slot flatbuffers.VOffsetT) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(n.Offset(4 + 2*slot))
}

func (n node) table(slot flatbuffers.VOffsetT) node { return n.at(n.Pos + n.offset(slot)) }

func (n node) list(slot flatbuffers.VOffsetT) (start flatbuffers.UOffsetT, length int64) {
	if o := n.offset(slot); o != 0 {
		return n.Vector(o), int64(uint32(n.VectorLen(o)))
	}
	return 0, 0
}

// fits takes the lists of a schema or field, and of its descendants, out of a
// budget of entries.
func (n node) fits(children, metadata flatbuffers.VOffsetT, depth int, budget *int64) bool {
	const maxDepth = 64
	start, length := n.list(children)
	_, pairs := n.list(metadata)
	if *budget -= length + pairs; *budget < 0 || depth > maxDepth {
		return false
	}
	for i := range flatbuffers.UOffsetT(length) {
		if !n.at(start+4*i).fits(fieldChildren, fieldMetadata, depth+1, budget) {
			return false
		}
	}
	return true
}

func checkSchema(schema node) error {
	if budget := int64(len(schema.Bytes) / 4); !schema.fits(schemaFields, schemaMetadata, 0, &budget) {
		return errClaim
	}
	return nil
}

// checkStream checks a stream's first message, and returns the whole stream.
func checkStream(r io.Reader) (io.Reader, error) {
	const prefix = 8 // a marker and a length
	var first bytes.Buffer
	if _, err := io.CopyN(&first, r, prefix); err != nil {
		return nil, err
	}
	if _, err := io.CopyN(&first, r, int64(binary.LittleEndian.Uint32(first.Bytes()[4:]))); err != nil {
		return nil, err
	}
	return io.MultiReader(&first, r), checkSchema(root(first.Bytes()[prefix:]).table(messageHeader))
}

// checkFile checks a file's footer: its schema, and the sizes of its blocks.
func checkFile(r *io.SectionReader) error {
	const magic, blockBytes = "ARROW1", 24
	tail := make([]byte, 4+len(magic))
	if _, err := r.ReadAt(tail, r.Size()-int64(len(tail))); err != nil || string(tail[4:]) != magic {
		return io.ErrUnexpectedEOF
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	if size > r.Size() {
		return errClaim
	}
	footer := make([]byte, size)
	if _, err := r.ReadAt(footer, r.Size()-int64(len(tail))-size); err != nil {
		return err
	}
	n := root(footer)
	for _, slot := range []flatbuffers.VOffsetT{footerDictionaries, footerBatches} {
		start, length := n.list(slot)
		for i := range length {
			block := footer[int64(start)+blockBytes*i:]
			if max(uint64(binary.LittleEndian.Uint32(block[8:])), binary.LittleEndian.Uint64(block[16:])) > uint64(r.Size()) {
				return errClaim
			}
		}
	}
	return checkSchema(n.table(footerSchema))
}
