package matchertest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/algorithms"
)

// A Counter is a matcher that can only be asked for CountDisjoint, and at some
// cost for each call, as a program in another language is.
type Counter struct {
	Name       string
	IgnoreCase bool
	// Count may decline with an error that wraps algorithms.ErrUnsupported. Any
	// other error is a failure. It must not hang.
	Count func(text []byte, patterns [][]byte) (int, error)
}

// Examine is like the function of that name, in a few hundred calls: it takes
// some of each kind of input, and joins their small texts.
func (c Counter) Examine() (unchecked []string, err error) {
	const trialsOfAKind = 16
	var passedOver kinds
	accepted := false
	for _, group := range groups(c.IgnoreCase) {
		all := slices.DeleteFunc(slices.Collect(group.all), func(t trial) bool { return !t.hasPatterns() })
		for i, t := range all {
			if every := 1 + (len(all)-1)/trialsOfAKind; i%every != 0 && !t.large {
				continue
			}
			for _, text := range t.fewerTexts(i) {
				failure, supported := c.check(text, t)
				switch {
				case failure != nil && t.large:
					return passedOver, failure
				case failure != nil:
					return passedOver, shrink(failure, c.checkSmaller)
				case !supported:
					passedOver.add(group.kind)
				}
				accepted = accepted || supported
			}
		}
	}
	if !accepted {
		return passedOver, &Failure{Algorithm: c.Name, Patterns: []string{"a"}, Problem: "it declines every input", onlyCounts: true}
	}
	return passedOver, nil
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
	if want := countDisjoint(occurrences(text, t.patterns, c.IgnoreCase)); err == nil && got != want {
		err = fmt.Errorf("got a count of %d, want %d", got, want)
	}
	if err == nil {
		return nil, true
	}
	return &Failure{Algorithm: c.Name, Text: text, Patterns: t.patterns, Problem: err.Error(), patternsCode: t.patternsCode, onlyCounts: true}, true
}
