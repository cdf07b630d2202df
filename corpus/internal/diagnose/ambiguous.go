package diagnose

import (
	"fmt"
	"path/filepath"
	"slices"

	"golang.org/x/text/encoding"

	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/internal/names"
)

// A Counter returns how often each pattern occurs in the text in question.
type Counter func(patterns [][]byte) []int

// A reading is another way to take a list.
type reading struct {
	// looksLike follows "it looks like", and advice says how to have the list read so.
	looksLike, advice string
	// of returns what a line would stand for, and whether that differs from the line.
	of func(line string) (patterns []string, differs bool)
	// needsMost says that a few such lines mean nothing.
	needsMost bool
	// If one of the lines that it changes occurs as it is, the list is taken to mean that, unless
	// more than one line in so many changes. With 0, it always is.
	standsFrom int
}

// Values for standsFrom.
const mostLines, someLines, anyLine = 2, 50, limits.Patterns + 1

// A change is what a reading makes of one entry.
type change struct {
	entry    int
	patterns []string
}

// An AmbiguityError says that two readings of a list give different counts.
type AmbiguityError struct{ Problem, Advice string }

func (e *AmbiguityError) Error() string { return e.Problem + ". " + e.Advice }

// Check returns an *AmbiguityError if the list could mean other patterns, which occur more or less often.
// If most of it could, but nothing occurs either way, it returns a warning. named is the text's encoding, or nil.
func (l List) Check(count Counter, named encoding.Encoding) (warning string, err error) {
	lines := withoutComments(names.Of(l.Entries, func(e Entry) string { return e.Text }))
	for _, r := range l.readings(lines, named) {
		changes := l.changesBy(r)
		isMost := 2*len(changes) > len(lines)
		if changes == nil || r.needsMost && !isMost {
			continue
		}
		asIs, otherwise := l.countBothWays(changes, count)
		if slices.Max(asIs) > 0 && r.standsFrom*len(changes) <= max(1, len(lines)) {
			continue
		}
		for i, c := range changes {
			if asIs[i] != otherwise[i] {
				return "", &AmbiguityError{Problem: l.describe(r, c), Advice: r.advice}
			}
		}
		if warning == "" && isMost && slices.Max(asIs) == 0 && r.looksLike != otherAccents {
			warning = fmt.Sprintf("%s looks like %s, though nothing of it occurs either way. %s", filepath.Base(l.Path), r.looksLike, r.advice)
		}
	}
	return warning, nil
}

func (l List) describe(r reading, c change) string {
	entry := l.Entries[c.entry]
	shown := quote(entry.Text)
	if r.looksLike == otherAccents {
		shown = fmt.Sprintf("%+q", keepEnds(entry.Text))
	}
	if l.Form == Typed {
		return fmt.Sprintf("the patterns look like %s: %s is %s", r.looksLike, l.place(c.entry), shown)
	}
	return fmt.Sprintf("%s looks like %s: %s is %s", l.Path, r.looksLike, l.place(c.entry), shown)
}

// changesBy leaves out an entry whose other reading the list has too, as both are then meant.
func (l List) changesBy(r reading) (changes []change) {
	isListed := map[string]bool{}
	for i, entry := range l.Entries {
		if r.looksLike != comments && l.Form == Lines && isComment(entry.Text) {
			continue
		}
		if patterns, differs := r.of(entry.Text); differs {
			patterns = slices.DeleteFunc(patterns, func(p string) bool { return p == "" })
			changes = append(changes, change{entry: i, patterns: patterns})
			if len(patterns) == 1 {
				isListed[patterns[0]] = false
			}
		}
	}
	for _, entry := range l.Entries {
		if _, isWanted := isListed[entry.Text]; isWanted {
			isListed[entry.Text] = true
		}
	}
	changes = slices.DeleteFunc(changes, func(c change) bool { return len(c.patterns) == 1 && isListed[c.patterns[0]] })
	if len(changes) == 0 {
		return nil
	}
	return changes
}

// countBothWays counts each pattern once, as a column of a table repeats itself.
func (l List) countBothWays(changes []change, count Counter) (asIs, otherwise []int) {
	var patterns [][]byte
	places := map[string]int{}
	for _, c := range changes {
		for _, pattern := range append([]string{l.Entries[c.entry].Text}, c.patterns...) {
			if _, isKnown := places[pattern]; !isKnown {
				places[pattern], patterns = len(patterns), append(patterns, []byte(pattern))
			}
		}
	}
	counts := count(patterns)
	for _, c := range changes {
		total := 0
		for _, pattern := range c.patterns {
			total += counts[places[pattern]]
		}
		asIs, otherwise = append(asIs, counts[places[l.Entries[c.entry].Text]]), append(otherwise, total)
	}
	return asIs, otherwise
}
