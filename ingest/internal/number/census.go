package number

import "strings"

// A Census finds the decimal mark of some cells. The zero value is ready to use.
type Census struct {
	points, commas markUse
	small, large   int // whole numbers from 10 to 999, and above
}

// A Cell is a text and the line that it is on.
type Cell struct {
	Line int
	Text string
}

// markUse counts the numbers that are written with one mark, point or comma.
type markUse struct {
	certain  int  // such as 0,5, where the mark cannot separate thousands
	doubtful int  // such as 1,234
	example  Cell // the first doubtful one
}

// Add counts a cell, if it is a number.
func (c *Census) Add(line int, cell string) {
	switch cell = strings.TrimPrefix(cell, "-"); {
	case strings.Contains(cell, "."):
		c.points.add(line, cell, '.')
	case strings.Contains(cell, ","):
		c.commas.add(line, cell, ',')
	case isDigits(cell) && len(cell) > 3:
		c.large++
	case isDigits(cell) && len(cell) > 1:
		c.small++
	}
}

// Mark chooses between point and comma, for a table with semicolons between its cells or not.
// If the mark could as well separate thousands, it also returns a cell that shows this. A
// workbook stores its numbers with a point, whatever it shows.
func (c *Census) Mark(semicolons, workbook bool) (point byte, doubt *Cell) {
	point, chosen := '.', c.points
	if c.commas.total() > c.points.total() || semicolons && c.points.total() == 0 {
		point, chosen = ',', c.commas
	}
	if point == '.' && workbook || chosen.certain > 0 || chosen.doubtful == 0 || c.large > 0 {
		return point, nil
	}
	// Counts with separators look like this: whole below 1000, marked from there on.
	if likeCounts := 5*c.small > chosen.doubtful; likeCounts || !semicolons && point == ',' {
		return point, &chosen.example
	}
	return point, nil
}

func (m *markUse) total() int { return m.certain + m.doubtful }

func (m *markUse) add(line int, cell string, mark byte) {
	if _, kind := Parse([]byte(cell), mark); kind != Finite {
		return
	}
	whole, fraction, _ := strings.Cut(cell, string(mark))
	if len(fraction) != 3 || !isDigits(whole+fraction) || len(whole) == 0 || len(whole) > 3 || whole[0] == '0' {
		m.certain++
	} else if m.doubtful++; m.doubtful == 1 {
		m.example = Cell{line, cell}
	}
}

func isDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }
