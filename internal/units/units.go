// Package units reads and writes quantities and names as people do.
package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Number keeps three significant digits, and never uses an exponent.
func Number(x float64) string { return Digits(x, 3) }

// Round keeps so many significant digits.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // it was just a number
	return rounded
}

// Digits writes what Round keeps.
func Digits(x float64, digits int) string { return strconv.FormatFloat(Round(x, digits), 'f', -1, 64) }

func scaled(x, step float64, names ...string) string {
	for len(names) > 1 && math.Abs(x) >= step-0.5 {
		x, names = x/step, names[1:]
	}
	return Number(x) + " " + names[0]
}

// Time writes nanoseconds.
func Time(ns float64) string { return scaled(ns, 1000, "ns", "µs", "ms", "s") }

// Bytes writes a size.
func Bytes(bytes float64) string { return scaled(bytes, 1024, "B", "KiB", "MiB", "GiB", "TiB") }

// Percent writes a fraction.
func Percent(fraction float64) string { return fmt.Sprintf("%.1f%%", 100*fraction) }

// Count writes a whole number with commas, as in 100,000.
func Count(count int) string { return message.NewPrinter(language.English).Sprint(count) }

// Plural writes "1 case" or "2 cases".
func Plural(count int, noun string) string {
	switch {
	case count == 1:
	case strings.HasSuffix(noun, "ch"):
		noun += "es"
	default:
		noun += "s"
	}
	return Count(count) + " " + noun
}

// Name quotes a name that could not be shown as it is, so that no two look alike.
func Name(name string) string {
	hidden := func(r rune) bool { return r == utf8.RuneError || !unicode.IsPrint(r) }
	if name == "" || name[0] == '"' || strings.ContainsFunc(name, hidden) || strings.Join(strings.Fields(name), " ") != name {
		return strings.ReplaceAll(strconv.Quote(name), "  ", ` \x20`)
	}
	return name
}

// Standard is the matcher that a Go programmer has anyway.
const Standard = "strings-index"

// Matcher writes a contestant's name as a reader knows it. Commands and JSON keep the name itself.
func Matcher(name string) string {
	const function = "strings.Index"
	switch name {
	case Standard:
		return function
	case function: // a user's own, which must not pass for it
		return strconv.Quote(name)
	}
	return Name(name)
}

// Printable replaces what would upset a terminal, a table or XML.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		if !unicode.IsPrint(r) {
			return utf8.RuneError
		}
		return r
	}, text)
}

// List joins up to limit names as a sentence would, and counts the rest.
func List(names []string, limit int) string {
	if len(names) > limit {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:limit], ", "), len(names)-limit)
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// Rounded keeps two significant digits, as in 0.017, 2.0 and 1,100.
func Rounded(x float64) string {
	rounded := Round(x, 2)
	if rounded >= 10 || rounded <= 0 {
		return Count(int(rounded))
	}
	return strconv.FormatFloat(rounded, 'f', 1-int(math.Floor(math.Log10(rounded)+1e-9)), 64)
}

// Capital raises the first letter of one of our own phrases.
func Capital(phrase string) string { return strings.ToUpper(phrase[:1]) + phrase[1:] }

// Wrap breaks text at its spaces, into lines of up to so many characters. A longer word has a line to itself.
func Wrap(text string, columns int) (lines []string) {
	for word := range strings.SplitSeq(text, " ") {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+" "+word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
