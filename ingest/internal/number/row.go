package number

import (
	"encoding/binary"
	"math"
	"math/bits"
)

const (
	maxDigits      = 19 // fit in a uint64
	maxExactDigits = 15 // fit in a float64
	maxExactTen    = 22 // 10^22 is the last power of ten that a float64 holds exactly
	maxExactFive   = 27 // 5^27 is the last power of five that a uint64 holds
)

var (
	tens      = powers[uint64](10, maxDigits)
	floatTens = powers[float64](10, maxExactTen)
	fives     = powers[uint64](5, maxExactFive)
)

func powers[T uint64 | float64](base T, last int) (p [32]T) {
	p[0] = 1
	for i := range last {
		p[i+1] = p[i] * base
	}
	return p
}

// Row fills dst from the cells at the start of line for as long as they are
// plain numbers. It returns the cells and bytes that it has read; the bytes
// exceed len(line) by one if it read the last cell. Whatever stopped it is
// for Parse.
//
// Digits are read eight at a time, so that no branch depends on a number's
// length or sign: such branches are mispredicted in nearly every cell.
func Row(dst []float64, line []byte, sep, point byte) (cells, bytes int) {
	cells, bytes = shortCells(dst, line, sep, point)
	for ; cells < len(dst) && bytes < len(line); cells++ {
		var negative uint64
		if line[bytes] == '-' {
			negative = 1
		}
		i := bytes + int(negative)
		word := load(line, i)
		digits := leadingDigits(word)
		mantissa, exponent := value(word, digits), 0
		if i += digits; i < len(line) && line[i] == point {
			for i++; ; {
				word = load(line, i)
				n := leadingDigits(word)
				mantissa = mantissa*tens[n&15] + value(word, n)
				i, digits, exponent = i+n, digits+n, exponent-n
				if n < 8 {
					break
				}
			}
		}
		if i < len(line) && line[i] != sep {
			var e int
			if e, i = readExponent(line, i); i < len(line) && line[i] != sep {
				break
			}
			exponent += e
		}
		if digits == 0 || digits > maxDigits {
			break
		}
		var v float64
		if digits <= maxExactDigits && uint(-exponent) <= maxExactTen {
			// Both operands are exact, so the one rounding is the right one (Clinger 1990).
			v = float64(int64(mantissa)) / floatTens[-exponent&31]
		} else if v = scale(mantissa, exponent); v < 0 {
			break
		}
		dst[cells] = math.Float64frombits(math.Float64bits(v) | negative<<63)
		bytes = i + 1
	}
	return cells, bytes
}

// shortCells is Row for as long as each number and its separator fit in eight bytes, as counts and
// rounded values do. One load then finds the next cell, which is all that the next turn waits for.
func shortCells(dst []float64, line []byte, sep, point byte) (cells, bytes int) {
	for ; cells < len(dst) && bytes+8 <= len(line); cells++ {
		word := binary.LittleEndian.Uint64(line[bytes:])
		end := firstOf(word, sep)
		var negative uint64
		if byte(word) == '-' {
			negative = 1
		}
		size := end - int(negative)
		word >>= 8 * negative
		whole, decimals := leadingDigits(word), 0
		if byte(word>>(8*whole&63)) == point {
			below := uint64(1)<<(8*whole&63) - 1
			word, size, decimals = word&below|word>>8&^below, size-1, size-1-whole
		}
		if end == 8 || size < 1 || leadingDigits(word) != size {
			break
		}
		v := float64(int64(value(word, size))) / floatTens[decimals&31]
		dst[cells] = math.Float64frombits(math.Float64bits(v) | negative<<63)
		bytes += end + 1
	}
	return cells, bytes
}

// firstOf returns the place of b among the bytes of word, or 8.
func firstOf(word uint64, b byte) int {
	word ^= uint64(b) * eachByte
	return bits.TrailingZeros64((word-eachByte)&^word&(0x80*eachByte)) / 8
}

// load returns the eight bytes from b[i] on, with zeros past the end.
func load(b []byte, i int) (word uint64) {
	if i+8 <= len(b) {
		return binary.LittleEndian.Uint64(b[i : i+8])
	}
	for j := len(b) - 1; j >= i; j-- {
		word = word<<8 | uint64(b[j])
	}
	return word
}

const eachByte = 0x0101010101010101

// leadingDigits counts the digits that word starts with. After the exclusive
// or, a digit is a byte below 10: one that adding 0x76 leaves under 0x80.
func leadingDigits(word uint64) int {
	word ^= '0' * eachByte
	return bits.TrailingZeros64((word+0x76*eachByte|word)&(0x80*eachByte)) / 8
}

// value returns the number that the first n bytes of word spell. It joins
// neighbouring digits into pairs, fours and the eight.
func value(word uint64, n int) uint64 {
	word = word & (0x0f * eachByte) << (64 - 8*uint(n))
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// readExponent reads "e-05" at b[start], and returns start if there is none.
func readExponent(b []byte, start int) (exponent, end int) {
	i, sign := start+1, 1
	if b[start]|0x20 != 'e' || i == len(b) {
		return 0, start
	}
	switch b[i] {
	case '-':
		i, sign = i+1, -1
	case '+':
		i++
	}
	word := load(b, i)
	n := leadingDigits(word)
	if n == 0 || n > 3 {
		return 0, start
	}
	return sign * int(value(word, n)), i + n
}

// scale returns mantissa * 10^exponent correctly rounded, or -1 if that takes
// more than one wide division.
func scale(mantissa uint64, exponent int) float64 {
	if mantissa < 1<<53 && uint(exponent) <= maxExactTen {
		return float64(mantissa) * floatTens[exponent]
	}
	k := -exponent
	if k < 0 || k > maxExactFive {
		return -1
	}
	// m / 10^k = (m 2^a 2^63) / (5^k 2^b) * 2^(b-a-63-k). The quotient has 63 or
	// 64 bits; a remainder sets the last, so that a near tie is not taken for one.
	a, b := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(fives[k])
	m := mantissa << a
	quotient, remainder := bits.Div64(m>>1, m<<63, fives[k]<<b)
	power := math.Float64frombits(uint64(1023+b-a-63-k) << 52)
	return float64(quotient|min(remainder, 1)) * power
}
