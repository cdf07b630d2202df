package hunt

import (
	"fmt"
	"strings"

	"github.com/needlebench/needlebench/corpus"
)

// A shape is the endless string from which both the text and the pattern are cut.
type shape int

const (
	letters     shape = iota // abcabc…
	runs                     // aaabaaab…
	randomBlock              // a random block, repeated
	fibonacci
	thueMorse
	noise
	shapes // how many there are
)

// A length is m*eighths/8 + plus, so that it can scale with the pattern.
type length struct{ eighths, plus int }

func (l length) String() string {
	scaled := []string{"", "m/8", "m/4", "m*3/8", "m/2", "m*5/8", "m*3/4", "m*7/8", "m"}[min(l.eighths, 8)]
	switch {
	case l.eighths == 0:
		return fmt.Sprint(l.plus)
	case l.eighths > 8:
		scaled = fmt.Sprintf("m*%d/8", l.eighths)
	}
	if l.plus == 0 {
		return scaled
	}
	return fmt.Sprintf("%s%+d", scaled, l.plus)
}

// A flaw changes one byte.
type flaw struct {
	place  length
	letter byte
}

// A genome is a recipe in a form that can be mutated. Its slices are never changed in place.
type genome struct {
	family    *corpus.Family // if set, its recipes stand in for the shape's
	shape     shape
	alphabet  int
	period    length
	stream    int
	offset    int    // of the pattern within the shape
	flaws     []flaw // in the pattern
	restart   *flaw  // ends the text's first stretch, which then repeats
	m         int
	bothCases bool // the letters are a, A, b, B and so on
	set
	// weave stands in for all of that, where the patterns are the user's.
	weave weave
}

func quote(letter byte) string { return fmt.Sprintf("%q", []byte{letter}) }

func (g genome) letters() string {
	if g.alphabet <= 8 && g.bothCases {
		return fmt.Sprintf("%q", "aAbBcCdD"[:g.alphabet])
	}
	if g.alphabet <= 8 {
		return fmt.Sprintf("%q", "abcdefgh"[:g.alphabet])
	}
	return fmt.Sprintf("alphabet(%d)", g.alphabet)
}

func (g genome) usesAlphabet() bool {
	return g.family == nil && (g.shape == letters || g.shape == randomBlock || g.shape == noise)
}

// prefix returns the recipe of the shape's first bytes.
func (g genome) prefix(size string) string {
	switch g.shape {
	case letters:
		return fmt.Sprintf("cycle(%s, %s)", g.letters(), size)
	case runs:
		return fmt.Sprintf(`cycle(cycle("a", %s) + "b", %s)`, length{g.period.eighths, g.period.plus - 1}, size)
	case randomBlock:
		return fmt.Sprintf("cycle(random(%s, %s, %d), %s)", g.letters(), g.period, g.stream, size)
	case fibonacci:
		return fmt.Sprintf("fibonacci(%s)", size)
	case thueMorse:
		return fmt.Sprintf("thuemorse(%s)", size)
	}
	return fmt.Sprintf("random(%s, %s, %d)", g.letters(), size, g.stream)
}

// fixedPeriod returns the shape's period if it has one that does not depend on m, or else 1.
func (g genome) fixedPeriod() int {
	switch {
	case g.family != nil:
		return 1
	case g.shape == letters:
		return g.alphabet
	case g.shape <= randomBlock && g.period.eighths == 0:
		return g.period.plus
	}
	return 1
}

// placeOf keeps a flaw at one phase of the period, so that it is the same flaw at every m.
func (g genome) placeOf(f flaw) string {
	period := g.fixedPeriod()
	if period == 1 || f.place.eighths == 0 || f.place.eighths == 8 {
		return f.place.String()
	}
	return fmt.Sprintf("%s/%d*%[2]d+%d", length{f.place.eighths, 0}, period, max(f.place.plus, -f.place.plus))
}

func (g genome) recipes() (text, pattern string) {
	text, pattern = g.prefix("n"), g.prefix("m")
	if g.offset > 0 {
		pattern = fmt.Sprintf("slice(%s, %d, m)", g.prefix(fmt.Sprint("m+", g.offset)), g.offset)
	}
	if g.restart != nil {
		text = fmt.Sprintf("cycle(%s + %s, n)", g.prefix(g.restart.place.String()), quote(g.restart.letter))
	}
	if g.family != nil {
		text, pattern = g.family.Text, g.family.Pattern
	}
	for _, f := range g.flaws {
		pattern = fmt.Sprintf("change(%s, %s, %s)", pattern, g.placeOf(f), quote(f.letter))
	}
	if g.isSet() {
		pattern = g.setRecipe(pattern)
	}
	return text, pattern
}

// words describes the recipe for a person.
func (g genome) words() string {
	var out strings.Builder
	if g.family != nil {
		fmt.Fprintf(&out, "The corpus %s (%s)", g.family.Name, g.family.About)
	} else {
		fmt.Fprintf(&out, "The text is %s", g.shapeWords())
		if g.restart != nil {
			fmt.Fprintf(&out, ", broken by %s and begun again after every %s bytes", quote(g.restart.letter), g.restart.place)
		}
		out.WriteString(". The pattern is m bytes of the same")
		if g.restart != nil {
			out.WriteString(", unbroken")
		}
		if g.offset > 0 {
			fmt.Fprintf(&out, ", from offset %d", g.offset)
		}
	}
	for _, f := range g.flaws {
		fmt.Fprintf(&out, ", with byte %s set to %s", g.placeOf(f), quote(f.letter))
	}
	if g.isSet() {
		return out.String() + ". " + g.setWords()
	}
	return out.String() + "."
}

func (g genome) shapeWords() string {
	switch {
	case g.shape == letters && g.alphabet <= 8:
		return g.letters() + " repeated"
	case g.shape == letters:
		return fmt.Sprintf("%d different bytes, abc…, repeated", g.alphabet)
	case g.shape == runs:
		return fmt.Sprintf("a…ab, %s bytes long, repeated", g.period)
	case g.shape == randomBlock:
		return fmt.Sprintf("a random block of %s bytes over %d letters, repeated", g.period, g.alphabet)
	case g.shape == fibonacci:
		return "the Fibonacci word abaababa…"
	case g.shape == thueMorse:
		return "the Thue-Morse word abbabaab…"
	}
	return fmt.Sprintf("random over %d letters", g.alphabet)
}
