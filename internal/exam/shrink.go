package exam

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

// shrink makes the input of a trial's fault smaller and plainer for as long as it still fails.
func shrink(fault *Fault, t Trial, run Run) *Fault {
	deadline, hangs := time.Now().Add(shrinkTime), 0
	for improved := true; improved; {
		improved = false
		for parts := range simpler(append([]string{fault.Text}, fault.Patterns...)) {
			if time.Now().After(deadline) || hangs == maxHangs {
				return fault
			}
			simple := Trial{Patterns: parts[1:], Texts: parts[:1], Op: t.Op, Shared: t.Shared, Placed: t.Placed}
			smaller, _ := run(simple, shrinkHangLimit)
			if smaller != nil && smaller.Hung {
				hangs++
			}
			if smaller != nil && smaller.Hung == fault.Hung {
				fault, improved = smaller, true
				break
			}
		}
	}
	return fault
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
