package reference

import (
	"fmt"
	"os"
	"strings"
)

// Table reads a file of tab-separated lines, and returns each row's cells by the names in the first.
func Table(path string) (rows []map[string]string, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	names := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		cells, row := strings.Split(line, "\t"), map[string]string{}
		if len(cells) != len(names) {
			return nil, fmt.Errorf("%s has %d columns, and the line %q", path, len(names), line)
		}
		for k, name := range names {
			row[name] = cells[k]
		}
		rows = append(rows, row)
	}
	return rows, nil
}
