package staging

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// describeFound also returns a warning if one pattern, which may well be a mistake, decides the result.
func describeFound(w corpus.Workload, solved map[corpus.Op]oracle.Expectation) (found *benchfile.Found, warning string) {
	found = &benchfile.Found{
		Lines: countLines(w), Files: w.Files, Drawn: w.Redraw != nil,
		Matching: solved[corpus.Contains].Value, Matches: solved[corpus.CountDisjoint].Value, Occurrences: solved[corpus.Count].Value,
	}

	counts := solved[corpus.Count].OfPattern
	var occurring []int
	for pattern, count := range counts {
		if count > 0 {
			occurring = append(occurring, pattern)
		}
	}
	slices.SortStableFunc(occurring, func(a, b int) int { return counts[b] - counts[a] })
	const mostListed = 10
	for _, pattern := range occurring[:min(len(occurring), mostListed)] {
		found.Commonest = append(found.Commonest, benchfile.PatternCount{Pattern: quote(w.Patterns[pattern]), Occurrences: counts[pattern]})
	}

	const nearlyAll = 0.8
	if len(w.Patterns) == 1 || found.Drawn || occurring == nil {
		return found, ""
	}
	top := found.Commonest[0]
	if float64(top.Occurrences) >= nearlyAll*float64(found.Occurrences) && isOdd(w.Patterns[occurring[0]]) {
		warning = fmt.Sprintf("the pattern %s makes %d of the %d matches. If it is in the list by mistake, the advice may be wrong",
			top.Pattern, top.Occurrences, found.Occurrences)
	}
	return found, warning
}

func quote(pattern []byte) string {
	const shown = 60
	if len(bytes.Runes(pattern[:min(len(pattern), 4*shown+1)])) > shown {
		return fmt.Sprintf("%.*q…", shown, pattern)
	}
	return fmt.Sprintf("%q", pattern)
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
