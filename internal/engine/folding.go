package engine

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// A Folding is what a runner of rebar's protocol does when it is asked to ignore case.
type Folding string

// The foldings. The zero one is none.
const (
	FoldsASCII   Folding = "ascii"
	FoldsUnicode Folding = "unicode"
)

// Excuse is for a job that the engine got wrong. Libraries differ in what they fold
// besides ASCII, so it tries the job's own letters on each other. If the engine takes
// two for the same that we do not, the error says so and wraps ErrUnsupported. Else it is nil.
func (e *Engine) Excuse(ctx context.Context, job Job) error {
	if !job.IgnoreCase && !job.Unicode {
		return nil
	}
	inTexts := casedLetters(job.Texts)
	for _, letter := range casedLetters(job.Patterns) {
		others := slices.DeleteFunc(slices.Clone(inTexts), func(other rune) bool {
			isOursToo := job.Unicode && strings.EqualFold(string(letter), string(other))
			return other == letter || max(letter, other) < utf8.RuneSelf || isOursToo
		})
		isAmong := func(letters []rune) bool { return len(letters) > 0 && e.finds(ctx, job.Mode, letter, letters) }
		if !isAmong(others) {
			continue
		}
		for len(others) > 1 {
			if half := len(others) / 2; isAmong(others[:half]) {
				others = others[:half]
			} else {
				others = others[half:]
			}
		}
		// A digit has no other case, so an engine that finds the letter there is just wrong.
		if isAmong(others) && !isAmong([]rune{'0'}) {
			return fmt.Errorf("%w: this engine also folds %c (%[2]U), which it takes for %c",
				ErrUnsupported, others[0], letter)
		}
	}
	return nil
}

// casedLetters returns each letter that is small or capital, once.
func casedLetters(texts [][]byte) []rune {
	var isSeenASCII [utf8.RuneSelf]bool // spares the map for most text
	seen := map[rune]bool{}
	for _, text := range texts {
		for _, r := range string(text) {
			if r >= utf8.RuneSelf {
				seen[r] = true
			} else if !isSeenASCII[r] {
				seen[r], isSeenASCII[r] = true, true
			}
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(seen)), func(r rune) bool {
		return !unicode.In(r, unicode.Upper, unicode.Lower, unicode.Title) && unicode.SimpleFold(r) == r
	})
}

// finds reports whether the engine finds a letter among some others, with whichever search it has.
func (e *Engine) finds(ctx context.Context, in mode.Mode, letter rune, among []rune) bool {
	var text []byte
	for _, other := range among {
		text = append(utf8.AppendRune(text, other), ' ')
	}
	op := e.FirstOf(operation.Searches()...)
	e.showLife()
	answers, err := e.Answers(ctx, Job{
		Op: op, Mode: in, Patterns: [][]byte{[]byte(string(letter))}, Texts: [][]byte{text},
	})
	if err != nil {
		return false
	}
	if operation.Named(op).Result == operation.Number {
		return answers[0][0] > 0
	}
	return len(answers[0]) > 0
}
