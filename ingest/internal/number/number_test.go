package number

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for kind, cells := range map[Kind][]string{
		Finite:   {"1", " -1.5 ", "+.5", "5.", "1e+05", "1E-3", "\u22122", "\u00a07"},
		Missing:  {"", " ", "NA", "na", "NaN", "-nan", "null", "NULL", "None", "#N/A", "#VALUE!", ".", "-"},
		Infinite: {"Inf", "-inf", "Infinity", "1e999"},
		Text:     {"3?", "0x1p2", "1_000", "1,5", "1.2.3", "e5", "1e", "1e+", "--1", "1 2", "5%", "<0.1", "TRUE"},
	} {
		for _, cell := range cells {
			if v, got := Parse([]byte(cell), '.'); got != kind || math.IsNaN(v) == (kind == Finite) {
				t.Errorf("Parse(%q) = %v, kind %d; want kind %d", cell, v, got, kind)
			}
		}
	}
	if v, _ := Parse([]byte("-1,25e1"), ','); v != -12.5 {
		t.Errorf("with a decimal comma: got %v", v)
	}
}

// checkRow compares what Row reads of a line with strconv, and returns how many cells that is.
func checkRow(t *testing.T, line string) int {
	t.Helper()
	cells := strings.Split(line, "\t")
	values := make([]float64, len(cells))
	n, size := Row(values, []byte(line), '\t', '.')
	for i, cell := range cells[:n] {
		want, err := strconv.ParseFloat(cell, 64)
		if _, kind := Parse([]byte(cell), '.'); err != nil || kind != Finite || math.Float64bits(values[i]) != math.Float64bits(want) {
			t.Fatalf("Row read %q as %v; ParseFloat gives %v, %v", cell, values[i], want, err)
		}
		size -= len(cell) + 1
	}
	if size != 0 {
		t.Fatalf("Row miscounted the bytes of %q by %d", line, size)
	}
	return n
}

func TestRowEqualsParseFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50000 {
		v := (1 + 9*random.Float64()) * math.Pow(10, float64(random.IntN(8)-2)) * float64(1-2*random.IntN(2))
		line := fmt.Sprintf("%.*f\t%.17g\t%.*e\t%.0f", random.IntN(12), v, v, random.IntN(19), v, v)
		if n := checkRow(t, line); n != 4 {
			t.Fatalf("the fast path stopped at cell %d of %q", n+1, line)
		}
	}
}

// Short cells have a path of their own, which must stop at whatever is no number.
func TestShortCells(t *testing.T) {
	const letters = "0123456789.-\t,e\xff"
	random := rand.New(rand.NewPCG(5, 6))
	for range 200000 {
		cell := make([]byte, random.IntN(10))
		for k := range cell {
			cell[k] = letters[random.IntN(len(letters))]
		}
		checkRow(t, "7\t"+string(cell)+"\t-12.345\t0")
	}
	if n, _ := shortCells(make([]float64, 9), []byte("0\t-.5\t5.\t1234567\t-12.345\t12345678\t1"), '\t', '.'); n != 5 {
		t.Errorf("%d short cells, want 5", n)
	}
}

// The hard cases are decimals that nearly tie between two floats.
func TestRowRoundsNearTies(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20000 {
		v := math.Ldexp(1+random.Float64(), random.IntN(80)-20)
		middle := new(big.Float).SetPrec(60).Add(big.NewFloat(v), big.NewFloat(math.Nextafter(v, math.Inf(1))))
		checkRow(t, middle.SetMantExp(middle, -1).Text('e', 15+random.IntN(4)))
	}
}

func FuzzRow(f *testing.F) {
	for _, seed := range []string{
		"1\t-2.5\t3e-4", "-0\t0.000\t.5\t5.", "9007199.254740993e9", "0.0000000000000000000", "1\t\t2", "1e400", "-\t.", "12345678.9\t123456789",
		"1.7976931348623157e308", "0.00000000000000000e-3", "1\xff\t2",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, line string) { checkRow(t, line) })
}
