package engine

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/operation"
)

// A Unit is what a runner's offsets count. Its value is the word in a greeting.
type Unit string

// The units. A runner with one of the last two is sent only UTF-8.
const (
	Bytes      Unit = ""
	Characters Unit = "characters"
	UTF16      Unit = "utf-16"
)

func (u Unit) width(r rune) int {
	if u == UTF16 {
		return utf16.RuneLen(r)
	}
	return 1
}

// Length returns that of a text, in the unit.
func (u Unit) Length(text []byte) (length int) {
	if u == Bytes {
		return len(text)
	}
	for _, r := range string(text) {
		length += u.width(r)
	}
	return length
}

// byteOffsets changes offsets to bytes. One that starts no character stays apart from all that do.
func (u Unit) byteOffsets(offsets []int, text []byte) {
	if u == Bytes || len(offsets) == 0 || u.Length(text) == len(text) {
		return
	}
	var starts []int
	for at, r := range string(text) {
		for half := range u.width(r) {
			starts = append(starts, at+half)
		}
	}
	for i, offset := range offsets {
		if offset >= len(starts) {
			offsets[i] += len(text) - len(starts)
		} else if offset >= 0 {
			offsets[i] = starts[offset]
		}
	}
}

// A Dialect is how a runner of one pattern differs from the plain protocol.
// It spares the runner of a user's function from knowing what that function means.
type Dialect struct {
	Unit Unit
	// Plain says that a result is whatever numbers the function gave. None, or a negative one, is no match.
	Plain bool
	// NoneIsLength says that so is the text's length, and FromOne that the first offset is 1.
	NoneIsLength, FromOne bool
	// NoNUL and NoDigits say what it must not be sent.
	NoNUL, NoDigits bool
}

// Words returns those that a greeting has for the dialect.
func (d Dialect) Words() (words []string) {
	for word, isOn := range map[string]bool{
		"plain": d.Plain, "none-is-length": d.NoneIsLength,
		"from-1": d.FromOne, "no-nul": d.NoNUL, "no-digits": d.NoDigits,
	} {
		if isOn {
			words = append(words, word)
		}
	}
	if d.Unit != Bytes {
		words = append(words, string(d.Unit))
	}
	slices.Sort(words)
	return words
}

func (h Habits) dialect() Dialect {
	d := Dialect{
		Plain: h.offers("plain"), NoneIsLength: h.offers("none-is-length"), FromOne: h.offers("from-1"),
		NoNUL: h.offers("no-nul"), NoDigits: h.offers("no-digits"),
	}
	for _, unit := range []Unit{Characters, UTF16} {
		if h.offers(string(unit)) {
			d.Unit = unit
		}
	}
	return d
}

// decline says why a text or a pattern cannot be sent, or returns nil.
func (d Dialect) decline(item []byte) error {
	switch {
	case d.Unit != Bytes && !utf8.Valid(item):
		return fmt.Errorf("%w: its strings hold only valid UTF-8", ErrUnsupported)
	case d.NoNUL && bytes.IndexByte(item, 0) >= 0:
		return fmt.Errorf("%w: a C string cannot hold NUL", ErrUnsupported)
	case d.NoDigits && bytes.ContainsAny(item, "0123456789"):
		return fmt.Errorf("%w: it prints its input, whose digits would be read as positions", ErrUnsupported)
	}
	return nil
}

// Takes returns a function that reports whether the engine's dialect lets it be sent a text or a pattern.
func (h Habits) Takes() func(item string) bool {
	d := h.dialect()
	return func(item string) bool { return d.decline([]byte(item)) == nil }
}

// noMatch is the result of a find that has none.
const noMatch = -1

// Read turns the result of a runner of one pattern into an Answer. It may change numbers.
func (d Dialect) Read(op operation.Row, numbers []int, text, pattern []byte) (Answer, error) {
	if d.Plain {
		numbers = d.tidy(op, numbers, text)
	}
	if op.Result == operation.Number || op.Result == operation.Patterns {
		return checkShape(op, numbers)
	}
	if op.Result == operation.FirstMatch && slices.Equal(numbers, []int{noMatch}) {
		return nil, nil
	}
	d.Unit.byteOffsets(numbers, text)
	answer := make(Answer, 0, NumbersInMatch*len(numbers))
	for _, start := range numbers {
		answer = append(answer, 0, start, start+len(pattern))
	}
	return checkShape(op, answer)
}

// tidy puts a plain function's ways of saying "no match" into the protocol's.
func (d Dialect) tidy(op operation.Row, numbers []int, text []byte) []int {
	if op.Result == operation.Patterns {
		return numbers
	}
	if d.FromOne {
		for i := range numbers {
			numbers[i]--
		}
	}
	// Only a lone number can mean that. Among others it is a wrong position.
	if len(numbers) == 1 {
		isUnsignedNone := numbers[0] == math.MaxUint32
		if numbers[0] < 0 || isUnsignedNone || d.NoneIsLength && numbers[0] == d.Unit.Length(text) {
			numbers = nil
		}
	}
	switch {
	case len(numbers) > 0 || op.Result == operation.Matches:
		return numbers
	case op.Result == operation.Number:
		return []int{0}
	}
	return []int{noMatch}
}

// checkShape takes a result whose matches are spelt out.
func checkShape(op operation.Row, numbers []int) (Answer, error) {
	misshapen := func(want string) error {
		return fmt.Errorf("its result for %s is not %s", op.Name, want)
	}
	switch {
	case op.Result == operation.Number && len(numbers) != 1:
		return nil, misshapen("one number")
	case op.Result == operation.FirstMatch && slices.Equal(numbers, []int{noMatch}):
		return nil, nil
	case op.Result == operation.FirstMatch && len(numbers) != NumbersInMatch:
		return nil, misshapen("one match, or -1")
	case op.Result == operation.Matches && len(numbers)%NumbersInMatch != 0:
		return nil, misshapen("three numbers for each match")
	}
	return numbers, nil
}
