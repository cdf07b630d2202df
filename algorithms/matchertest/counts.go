package matchertest

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/mode"
)

// A Counter is a matcher that can only be asked for CountDisjoint, and at some
// cost for each call, as a program in another language is.
type Counter struct {
	Name string
	Mode algorithms.Mode
	// IgnoreCase turns on that option of Mode.
	IgnoreCase bool
	// Count may decline with an error that wraps algorithms.ErrUnsupported. Any
	// other error is a failure. It must not hang.
	Count func(text []byte, patterns [][]byte) (int, error)
}

// Examine is like the function of that name, in a few hundred calls: it takes
// some of each kind of input, and joins their small texts.
func (c Counter) Examine() (unchecked []string, err error) {
	c.Mode.IgnoreCase = c.Mode.IgnoreCase || c.IgnoreCase
	var declined, declinedSets kinds
	var found finding
	accepted, acceptedSets := false, false
	for t := range someTrials(c.Mode) {
		if found.best != nil && !t.large {
			continue
		}
		failure, supported := c.check(t.texts[0], t)
		if failure != nil && found.settles(failure, t, c.checkSmaller) {
			break
		}
		isSet := len(t.patterns) > 1
		switch {
		case supported:
			accepted, acceptedSets = true, acceptedSets || isSet
		case isSet:
			declinedSets.add(t.kind)
		default:
			declined.add(t.kind)
		}
	}
	if !acceptedSets {
		declinedSets = kinds{"sets of patterns"}
	}
	for _, kind := range declinedSets {
		declined.add(kind)
	}
	switch {
	case found.best != nil:
		return declined, found.best
	case !accepted:
		return declined, &Failure{Algorithm: c.Name, Patterns: []string{"a"}, Problem: "it declines every input", onlyCounts: true}
	}
	return declined, nil
}

// someTrials have one text each.
func someTrials(in mode.Mode) iter.Seq[trial] {
	const trialsOfAKind = 16
	return func(yield func(trial) bool) {
		for _, group := range groups(in) {
			all := slices.DeleteFunc(slices.Collect(group.all), func(t trial) bool { return !t.hasPatterns() })
			every := 1 + (len(all)-1)/trialsOfAKind
			for i, t := range all {
				if i%every != 0 && !t.large {
					continue
				}
				for _, text := range t.fewerTexts(i) {
					t.kind, t.texts = group.kind, []string{text}
					if !yield(t) {
						return
					}
				}
			}
		}
	}
}

// fewerTexts keeps some apart, as a fault may lie at a text's end or at a fixed offset.
func (t trial) fewerTexts(turn int) []string {
	const mostApart, longestJoined = 2, 1 << 10
	switch {
	case len(t.texts) <= mostApart:
		return t.texts
	case t.large && t.longest() < limits[0]: // a seam, which the ends of a match miss least
		return []string{t.texts[1], t.texts[len(t.texts)-2]}
	case t.large && len(t.texts[0]) > longestJoined:
		return t.texts
	}
	return []string{strings.Join(t.texts, "\n"), t.texts[len(t.texts)-1-turn%len(t.texts)]}
}

func (c Counter) checkSmaller(t trial, _ time.Duration) *Failure {
	if !t.hasPatterns() {
		return nil
	}
	failure, _ := c.check(t.texts[0], t)
	return failure
}

func (c Counter) check(text string, t trial) (failure *Failure, supported bool) {
	got, err := c.Count([]byte(text), asBytes(t.patterns))
	if errors.Is(err, algorithms.ErrUnsupported) {
		return nil, false
	}
	if want := countDisjoint(occurrences(text, t.patterns, c.Mode)); err == nil && got != want {
		err = fmt.Errorf("got a count of %d, want %d", got, want)
	}
	if err == nil {
		return nil, true
	}
	return &Failure{Algorithm: c.Name, Text: text, Patterns: t.patterns, Problem: err.Error(), patternsCode: t.patternsCode, onlyCounts: true}, true
}
