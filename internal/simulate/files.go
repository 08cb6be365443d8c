package simulate

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
)

// WriteMatrix writes the values as TSV, to three decimals unless they are those of a [Hard] study.
func (s *Study) WriteMatrix(w io.Writer) error {
	b := bufio.NewWriter(w)
	fmt.Fprint(b, "gene")
	for i := range s.labels {
		fmt.Fprint(b, "\t", SampleID(i))
	}
	var line []byte
	for g, row := range s.Values {
		line = append(append(line[:0], '\n'), GeneID(g)...)
		for _, v := range row {
			line = strconv.AppendFloat(append(line, '\t'), v, 'f', cmp.Or(s.decimals, 3), 64)
		}
		if _, err := b.Write(line); err != nil {
			return err
		}
	}
	fmt.Fprintln(b)
	return b.Flush()
}

// WriteLabels writes the sample sheet as TSV.
func (s *Study) WriteLabels(w io.Writer) error {
	b := bufio.NewWriter(w)
	fmt.Fprintf(b, "sample\t%s\n", s.header)
	for i, label := range s.labels {
		fmt.Fprintf(b, "%s\t%s\n", SampleID(i), label)
	}
	return b.Flush()
}

// WriteSets writes the sets as GMT.
func (s *Study) WriteSets(w io.Writer) error {
	b := bufio.NewWriter(w)
	for j, set := range s.Sets {
		fmt.Fprint(b, SetName(j), "\tsimulated")
		for _, g := range set {
			fmt.Fprint(b, "\t", GeneID(g))
		}
		fmt.Fprintln(b)
	}
	return b.Flush()
}
