// Package explain shows how KMP builds its table, and why it is linear, by running it and naive with every
// comparison counted. These searches are apart from the timed ones, which count nothing.
package explain

import (
	"errors"
)

const (
	maxPattern = 8 << 10
	maxText    = 128 << 10
	// Alignments past this many are counted but not kept.
	maxAlignments = 5000
)

// An alignment is the pattern's stay at one offset of the text.
type alignment struct {
	Start int `json:"start"`
	Known int `json:"known"` // bytes that were matched already on arrival
	// Matched is how far the match got. The next byte differs if Failed.
	Matched int  `json:"matched"`
	Failed  bool `json:"failed"`
	Shift   int  `json:"shift"`
	Keep    int  `json:"keep"` // bytes that stay matched after the shift
	// Entry says which of the table's gave those two.
	Entry string `json:"entry,omitempty"`
}

// A trace is one search for every occurrence.
type trace struct {
	Alignments  []alignment `json:"alignments"`
	Total       int         `json:"total"` // alignments, kept or not
	Comparisons int         `json:"comparisons"`
	Matches     int         `json:"matches"`
}

// search slides the pattern along. After matched bytes, keep says how many of
// them stay matched, and shift how far to move.
func search(text, pattern string, next func(matched int) (shift, keep int, entry string)) (t trace) {
	t.Alignments = []alignment{}
	for start, known := 0, 0; start+len(pattern) <= len(text); {
		a := alignment{Start: start, Known: known, Matched: known}
		for a.Matched < len(pattern) && !a.Failed {
			t.Comparisons++
			if a.Failed = text[start+a.Matched] != pattern[a.Matched]; !a.Failed {
				a.Matched++
			}
		}
		if !a.Failed {
			t.Matches++
		}
		a.Shift, a.Keep, a.Entry = next(a.Matched)
		start, known = start+a.Shift, a.Keep
		if t.Total++; t.Total <= maxAlignments {
			t.Alignments = append(t.Alignments, a)
		}
	}
	return t
}

func traceNaive(text, pattern string) trace {
	return search(text, pattern, func(int) (shift, keep int, entry string) { return 1, 0, "" })
}

func traceKMP(text, pattern string, s style) trace {
	table := s.table([]byte(pattern))
	return search(text, pattern, func(matched int) (shift, keep int, entry string) { return s.step(table, matched) })
}

// An Explanation holds both searches of one text.
type Explanation struct {
	pattern, text string
	style         style
	building      []buildStep
	naive, kmp    trace
}

// New runs the searches, with KMP's table in the named style. The text may be empty.
func New(pattern, text, styleName string) (*Explanation, error) {
	s, err := findStyle(styleName)
	switch {
	case err != nil:
		return nil, err
	case pattern == "":
		return nil, errors.New("the pattern is empty; it needs at least one byte, as in explain aaab aaaaaaab")
	case len(pattern) > maxPattern || len(text) > maxText:
		return nil, errors.New("explain takes a pattern of up to 8 KiB and a text of up to 128 KiB")
	}
	return &Explanation{pattern, text, s, build(pattern, s), traceNaive(text, pattern), traceKMP(text, pattern, s)}, nil
}
