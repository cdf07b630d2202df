package problem

import (
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/exam"
)

// Hints are a file's own literals. A search that treats some character or number specially has it in its source.
type Hints struct {
	// Letters are characters and short strings, any of which may be a separator.
	Letters []string
	Numbers []uint64
	// Hashes are the pairs of numbers that may be a base and a modulus, the likeliest first.
	Hashes []exam.Hash
	// MayHash says that the code looks as if it has one, so that timing its collisions is worth the while.
	MayHash bool
}

const digits = `(0[xX][\da-fA-F]+|\d+(?:\.\d*)?(?:[eE]\+?\d+)?)[uUlLn]*`

var (
	// A number may be written 1e9 + 7, 10**9 + 7, Math.pow(10, 9) + 7 or (1 << 61) - 1.
	numberLiteral = regexp.MustCompile(`\b` + digits + `\)?(?:(\*\*|<<)` + digits + `\)*)?(?:([-+])` + digits + `)?`)
	powerCall     = regexp.MustCompile(`(?i)pow\((\d+),(\d+)\)`)
	digitGrouping = regexp.MustCompile(`(\d)[_'](\d)`)
	aroundSign    = regexp.MustCompile(` *(\*\*|<<|[-+,]) *`)
	codePoint     = regexp.MustCompile(`(?i)(?:chr|char|code|point|rune|byte)\W{1,3}(0x[\da-f]+|\d+)`)
	escape        = regexp.MustCompile(`(?:\\u[\da-fA-F]{4})+|\\(?:U[\da-fA-F]{8}|u\{[\da-fA-F]+\}|x[\da-fA-F]{2}|[0-7]{1,3}|.)`)
	hashWords     = regexp.MustCompile(`(?i)hash|mod|prime|base|%|\bull\b|unsigned long|uint(32|64)`)
)

// HintsOf takes a source with its comments and strings blanked, and what those strings hold.
func HintsOf(code string, quoted []string) (h Hints) {
	const mostLetters, longestSeparator = 64, 12
	var lesser []string
	for _, literal := range quoted {
		if literal = escape.ReplaceAllStringFunc(literal, unescape); len(literal) <= longestSeparator {
			h.Letters = append(h.Letters, literal)
		}
		lesser = append(lesser, strings.Split(literal, "")...)
	}
	for _, found := range codePoint.FindAllStringSubmatch(code, -1) {
		h.Letters = append(h.Letters, string(rune(parseNumber(found[1]))))
	}
	isPlain := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	h.Letters = slices.DeleteFunc(distinct(append(h.Letters, lesser...)), func(s string) bool {
		return s == "" || len(s) == 1 && isPlain(rune(s[0]))
	})
	h.Letters = h.Letters[:min(len(h.Letters), mostLetters)]

	h.Numbers, h.MayHash = numbersIn(code), hashWords.MatchString(code)
	h.Hashes = hashesOf(h.Numbers)
	return h
}

func distinct[T comparable](items []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(items, func(item T) bool {
		wasSeen := seen[item]
		seen[item] = true
		return wasSeen
	})
}

func unescape(escaped string) string {
	base, number := 16, strings.Trim(escaped[2:], "{}")
	switch kind := escaped[1]; {
	case kind == 'u' && !strings.Contains(escaped, "{"):
		var units []uint16
		for unit := range strings.SplitSeq(number, `\u`) {
			units = append(units, uint16(parseNumber("0x"+unit)))
		}
		return string(utf16.Decode(units))
	case '0' <= kind && kind <= '7':
		base, number = 8, escaped[1:]
	case number == "": // every byte is tried anyway
		return ""
	}
	code, _ := strconv.ParseUint(number, base, 32)
	return string(rune(code))
}

func parseNumber(literal string) uint64 {
	if whole, err := strconv.ParseUint(literal, 0, 64); err == nil {
		return whole
	}
	real, _ := strconv.ParseFloat(literal, 64)
	return uint64(min(real, math.MaxInt64))
}

func numbersIn(code string) (numbers []uint64) {
	for range 2 { // neighbouring groups may share a digit
		code = digitGrouping.ReplaceAllString(code, "$1$2")
	}
	code = powerCall.ReplaceAllString(aroundSign.ReplaceAllString(code, "$1"), "$1**$2")
	for _, found := range numberLiteral.FindAllStringSubmatch(code, -1) {
		number, second, last := parseNumber(found[1]), parseNumber(found[3]), parseNumber(found[5])
		switch first := number; found[2] {
		case "<<":
			number <<= second
		case "**":
			for range min(second, 64) - min(second, 1) {
				number *= first
			}
		}
		if found[4] == "-" {
			last = -last
		}
		numbers = append(numbers, number+last)
	}
	return slices.DeleteFunc(distinct(numbers), func(number uint64) bool { return number < 2 })
}

// hashesOf puts large primes first as moduli, and then the overflow of 32 and of 64 bits. A mask stands for a power of two.
func hashesOf(numbers []uint64) (hashes []exam.Hash) {
	const mostOfEach, leastModulus = 8, 11
	var primes, others []uint64
	for _, number := range slices.Backward(slices.Sorted(slices.Values(numbers))) {
		if number >= leastModulus && new(big.Int).SetUint64(number).ProbablyPrime(0) {
			primes = append(primes, number)
		} else if number >= leastModulus {
			others = append(others, number)
		}
		if number&(number+1) == 0 && number >= math.MaxUint8 {
			others = append(others, number+1)
		}
	}
	moduli := distinct(slices.Concat(primes[:min(len(primes), mostOfEach)], []uint64{1 << 32, 0}, others[:min(len(others), mostOfEach)]))
	// A 2 is seldom a base, and a demonstration's numbers come last.
	bases := slices.Concat(slices.DeleteFunc(slices.Clone(numbers), func(number uint64) bool { return number == 2 }), []uint64{2})
	for _, modulus := range moduli {
		for _, base := range bases[:min(len(bases), mostOfEach)] {
			if base != modulus {
				hashes = append(hashes, exam.Hash{Base: base, Modulus: modulus})
			}
		}
	}
	// Two large primes are two moduli more often than a modulus and its base.
	isOdd := func(h exam.Hash) bool {
		return h.Base > 1<<20 && slices.Contains(primes, h.Base) && len(primes) < len(numbers)
	}
	usual := slices.DeleteFunc(slices.Clone(hashes), isOdd)
	return distinct(append(usual, hashes...))
}
