package matchertest

import (
	"slices"
	"strings"
	"time"
)

const (
	shrinkTime = 3 * time.Second
	// Each hang that is reproduced leaves a goroutine spinning, so few are tried.
	maxHangs        = 12
	shrinkHangLimit = 250 * time.Millisecond
)

// A finding holds the failure to report.
type finding struct{ best *Failure }

// settles takes a failure, and reports whether checking can stop. A fault that
// needs a long text cannot be shrunk, and random bytes do not print briefly, so
// it is then worth looking for the same fault in the large inputs, which do.
func (f *finding) settles(failure *Failure, t trial, run func(t trial, limit time.Duration) *Failure) bool {
	const briefBytes = 2000
	if !t.large {
		failure = shrink(failure, run)
	}
	f.best = failure
	return t.large || failure.hung || len(failure.Error()) <= briefBytes
}

// shrink makes the input smaller and plainer for as long as it still fails.
func shrink(failure *Failure, run func(t trial, limit time.Duration) *Failure) *Failure {
	deadline, hangs := time.Now().Add(shrinkTime), 0
	for improved := true; improved; {
		improved = false
		for parts := range simpler(append([]string{failure.Text}, failure.Patterns...)) {
			if time.Now().After(deadline) || hangs == maxHangs {
				return failure
			}
			smaller := run(trial{patterns: parts[1:], texts: parts[:1]}, shrinkHangLimit)
			if smaller != nil && smaller.hung {
				hangs++
			}
			if smaller != nil && smaller.hung == failure.hung {
				failure, improved = smaller, true
				break
			}
		}
	}
	return failure
}

// simpler yields variations of parts, a text followed by patterns, boldest first.
func simpler(parts []string) func(yield func([]string) bool) {
	return func(yield func([]string) bool) {
		for size := len(parts) - 1; size > 0; size /= 2 {
			for at := 1; at+size <= len(parts); at += size {
				if !yield(slices.Delete(slices.Clone(parts), at, at+size)) {
					return
				}
			}
		}
		for i, part := range parts {
			for shorter := range cuts(part) {
				if i > 0 && shorter == "" {
					continue
				}
				alone := slices.Clone(parts)
				alone[i] = shorter
				if !yield(alone) {
					return
				}
				// Cut the pattern's occurrences too, or they would stop matching.
				together := slices.Clone(alone)
				together[0] = strings.ReplaceAll(parts[0], part, shorter)
				if i > 0 && together[0] != parts[0] && !yield(together) {
					return
				}
			}
		}
		for b := 255; b >= 0; b-- {
			if plainer := replaceByte(parts, byte(b)); b != 'a' && !slices.Equal(plainer, parts) && !yield(plainer) {
				return
			}
		}
	}
}

// cuts yields s with one stretch removed.
func cuts(s string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		for size := len(s); size > 0; size /= 2 {
			for at := 0; at+size <= len(s); at += size {
				if !yield(s[:at] + s[at+size:]) {
					return
				}
			}
		}
	}
}

func replaceByte(parts []string, b byte) []string {
	replaced := make([]string, len(parts))
	for i, part := range parts {
		replaced[i] = strings.ReplaceAll(part, string([]byte{b}), "a")
	}
	return replaced
}
