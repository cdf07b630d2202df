package analysis

import (
	"fmt"
	"strings"

	"github.com/needlebench/needlebench/internal/trait"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/results"
)

const (
	// ours is the matcher that this project wrote to be fastest, and automaton its other design.
	ours, automaton = trait.Ours, "aho-corasick"
	standard        = units.Standard
)

// IsOurs is false for the textbook algorithms, though we wrote their code.
func IsOurs(algorithm string) bool { return algorithm == ours || algorithm == automaton }

// Called returns a contestant's name as a reader knows it, with a mark if it is ours.
func Called(algorithm string) string {
	if IsOurs(algorithm) {
		return algorithm + "*"
	}
	return units.Matcher(algorithm)
}

// A Line is one statement of the verdict. One with no Label continues the one before.
type Line = document.Fact

// statement returns no line if there are no sentences.
func statement(label string, sentences ...string) []Line {
	if len(sentences) == 0 {
		return nil
	}
	return []Line{{Label: label, Text: strings.Join(sentences, " ")}}
}

// against is what a sentence says of its subject, whose speed over the other's is r.
func against(r results.Ratio, other string) string {
	switch {
	case !r.Differs():
		return "ties with " + other
	case r.Value > 1:
		return fmt.Sprintf("is %s times as fast as %s", times(r.Value, r.Lo, r.Hi), other)
	}
	return fmt.Sprintf("takes %s times as long as %s", times(1/r.Value, 1/r.Hi, 1/r.Lo), other)
}

// times gives the interval in place of the value, where it is so wide that the value would mislead.
func times(value, lo, hi float64) string {
	const wide = 1.6
	if lo > 0 && hi/lo > wide {
		return factor(lo) + " to " + factor(hi)
	}
	return factor(value)
}

// factor has two digits, or three where that keeps it from reading as 1.
func factor(x float64) string {
	if x < 1.1 {
		return fmt.Sprintf("%.2f", max(x, 1.01))
	}
	return units.Rounded(x)
}

// FormatRatio writes a ratio with its interval, if it has one, and marks a tie.
func FormatRatio(r results.Ratio) string {
	if r.Lo == r.Hi {
		return units.Number(r.Value) + "×"
	}
	tie := ""
	if !r.Differs() {
		tie = " (tie)"
	}
	if r.Lo == 0 {
		return units.Number(r.Value) + "×" + tie
	}

	// Two digits are enough where they keep the ends apart, and on their own sides of 1.
	const wide = 1.12
	digits := 3
	if r.Hi/r.Lo > wide && units.Digits(r.Lo, 2) != "1" && units.Digits(r.Hi, 2) != "1" {
		digits = 2
	}
	return fmt.Sprintf("%s× [%s–%s]%s", units.Digits(r.Value, digits), units.Digits(r.Lo, digits), units.Digits(r.Hi, digits), tie)
}
