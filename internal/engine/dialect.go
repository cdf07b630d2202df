package engine

import (
	"fmt"
	"slices"
	"strings"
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
func (u Unit) Length(text string) (length int) {
	if u == Bytes {
		return len(text)
	}
	for _, r := range text {
		length += u.width(r)
	}
	return length
}

// ToBytes changes offsets to bytes. One that starts no character stays apart from all that do.
func (u Unit) ToBytes(offsets []int, text string) {
	if u == Bytes || len(offsets) == 0 || u.Length(text) == len(text) {
		return
	}
	var starts []int
	for at, r := range text {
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

// A Dialect is how a runner differs from the plain protocol.
type Dialect struct {
	Unit Unit
	// These say what it can be sent. With a Unit it is sent only UTF-8 anyway.
	OnlyUTF8, OnlyLetters, NoNUL, NoDigits bool
}

func (d *Dialect) limits() map[string]*bool {
	return map[string]*bool{"only-utf-8": &d.OnlyUTF8, "only-letters": &d.OnlyLetters, "no-nul": &d.NoNUL, "no-digits": &d.NoDigits}
}

// Limits returns the words that a greeting has for what it can be sent.
func (d Dialect) Limits() (words []string) {
	for word, isOn := range d.limits() {
		if *isOn {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return words
}

func (h Habits) dialect() (d Dialect) {
	for word, isOn := range d.limits() {
		*isOn = h.offers(word)
	}
	for _, unit := range []Unit{Characters, UTF16} {
		if h.offers(string(unit)) {
			d.Unit = unit
		}
	}
	return d
}

// Decline says why a text or a pattern cannot be sent, or returns nil.
func (d Dialect) Decline(item string) error {
	switch {
	case (d.Unit != Bytes || d.OnlyUTF8) && !utf8.ValidString(item):
		return fmt.Errorf("%w: its strings hold only valid UTF-8", ErrUnsupported)
	case d.OnlyLetters && strings.ContainsFunc(item, func(r rune) bool { return r < 'a' || r > 'z' }):
		return fmt.Errorf("%w: it takes only the letters a to z", ErrUnsupported)
	case d.NoNUL && strings.Contains(item, "\x00"):
		return fmt.Errorf("%w: a C string cannot hold NUL", ErrUnsupported)
	case d.NoDigits && strings.ContainsAny(item, "0123456789"):
		return fmt.Errorf("%w: it prints its input, whose digits would be read as positions", ErrUnsupported)
	}
	return nil
}

// Takes returns a function that reports whether the engine's dialect lets it be sent a text or a pattern.
func (h Habits) Takes() func(item string) bool {
	d := h.dialect()
	return func(item string) bool { return d.Decline(item) == nil }
}

// noMatch is the result of a find that has none.
const noMatch = -1

// read turns the result of a runner of one pattern into an Answer. It may change numbers.
func (d Dialect) read(op operation.Row, numbers []int, text, pattern []byte) (Answer, error) {
	if op.Result == operation.Number || op.Result == operation.Patterns {
		return checkShape(op, numbers)
	}
	if op.Result == operation.FirstMatch && slices.Equal(numbers, []int{noMatch}) {
		return nil, nil
	}
	d.Unit.ToBytes(numbers, string(text))
	answer := make(Answer, 0, NumbersInMatch*len(numbers))
	for _, start := range numbers {
		answer = append(answer, 0, start, start+len(pattern))
	}
	return checkShape(op, answer)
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
