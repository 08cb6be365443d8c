package columnar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
)

func TestSchemaThatClaimsBillionsOfColumns(t *testing.T) {
	schema := arrow.NewSchema([]arrow.Field{{Name: "a", Type: arrow.PrimitiveTypes.Float64}}, nil)
	damage := func(schema node) {
		start, _ := schema.list(schemaFields)
		binary.LittleEndian.PutUint32(schema.Bytes[start-4:], 4e9)
	}
	var stream, file bytes.Buffer
	w, err := NewFileWriter(&file, schema)
	if err != nil || w.Close() != nil || NewStreamWriter(&stream, schema).Close() != nil {
		t.Fatal("cannot write an empty table", err)
	}

	damage(root(stream.Bytes()[8:]).table(messageHeader))
	if _, err := OpenStream(&stream); !errors.Is(err, errClaim) {
		t.Errorf("stream: got %v", err)
	}

	b := file.Bytes()
	end := len(b) - 10
	damage(root(b[end-int(binary.LittleEndian.Uint32(b[end:])):]).table(footerSchema))
	if _, err := OpenFile(io.NewSectionReader(bytes.NewReader(b), 0, int64(len(b)))); !errors.Is(err, errClaim) {
		t.Errorf("file: got %v", err)
	}
}
