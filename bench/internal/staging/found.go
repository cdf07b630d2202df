package staging

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// Found is what the user's own text holds.
type Found struct {
	stored benchfile.Found
	// names are those of its commonest patterns.
	names []private.Text
}

// Form returns nil for nil.
func (f *Found) Form(isFull bool) *benchfile.Found {
	if f == nil {
		return nil
	}
	stored := f.stored
	stored.Commonest = slices.Clone(stored.Commonest)
	for i, name := range f.names {
		stored.Commonest[i].Pattern = name.Form(isFull)
	}
	return &stored
}

// describeFound also returns a warning if one pattern, which may well be a mistake, decides the result.
func describeFound(w corpus.Workload, solved map[corpus.Op]oracle.Expectation) (found *Found, warning private.Text) {
	total, counts := solved[operation.Count].Value, solved[operation.Count].OfPattern
	found = &Found{stored: benchfile.Found{
		Lines: countLines(w), Files: w.Files, InRecords: w.InRecords, Drawn: w.Redraw != nil,
		Matching: solved[operation.Contains].Value, Matches: solved[operation.CountDisjoint].Value, Occurrences: total,
	}}
	if w.Redraw != nil || w.NamePattern == nil {
		return found, warning
	}

	var occurring []int
	for pattern, count := range counts {
		if count > 0 {
			occurring = append(occurring, pattern)
		}
	}
	slices.SortStableFunc(occurring, func(a, b int) int { return counts[b] - counts[a] })
	const mostListed = 10
	for _, pattern := range occurring[:min(len(occurring), mostListed)] {
		found.stored.Commonest = append(found.stored.Commonest, benchfile.PatternCount{Occurrences: counts[pattern]})
		found.names = append(found.names, w.NamePattern(w.Patterns[pattern]))
	}

	const nearlyAll = 0.8
	if len(w.Patterns) > 1 && occurring != nil && float64(counts[occurring[0]]) >= nearlyAll*float64(total) && isOdd(w.Patterns[occurring[0]]) {
		warning = private.Sprintf("%s makes %d of the %d matches. If it is in the list by mistake, the advice may be wrong",
			found.names[0], counts[occurring[0]], total)
	}
	return found, warning
}

// isOdd is true of a pattern that is very short, or only punctuation and spaces.
func isOdd(pattern []byte) bool {
	const veryShort = 3
	isLetterOrDigit := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	return len(bytes.TrimSpace(pattern)) <= veryShort || !bytes.ContainsFunc(pattern, isLetterOrDigit)
}

func countLines(w corpus.Workload) (lines int) {
	if w.ByLines {
		return len(w.Haystacks)
	}
	for _, span := range timed.Spans(w) {
		text := w.Text[span.Start:span.End]
		lines += bytes.Count(text, []byte("\n"))
		if len(text) > 0 && text[len(text)-1] != '\n' {
			lines++
		}
	}
	return lines
}
