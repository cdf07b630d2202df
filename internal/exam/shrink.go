package exam

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/names"
)

const (
	shrinkTime = 3 * time.Second
	// Reading another process's clock takes longer than a try.
	betweenReadings = shrinkTime / 30
	// Each hang that is reproduced leaves a goroutine spinning, so few are tried.
	maxHangs        = 12
	shrinkHangLimit = 250 * time.Millisecond
)

// Shrink makes a fault's input smaller and plainer for as long as try still finds a fault.
func Shrink(fault *Fault, clock Clock, try func(text string, patterns []string, limit time.Duration) *Fault) *Fault {
	deadline, read, hangs := clock()+shrinkTime, time.Now(), 0
	for improved := true; improved; {
		improved = false
		for parts := range simpler(append([]string{fault.Text}, fault.Patterns...)) {
			if time.Since(read) > betweenReadings {
				if read = time.Now(); clock() > deadline {
					return fault
				}
			}
			if hangs == maxHangs {
				return fault
			}
			smaller := try(parts[0], parts[1:], shrinkHangLimit)
			if smaller != nil && smaller.Hung {
				hangs++
			}
			if smaller != nil && smaller.Hung == fault.Hung && !smaller.Asleep {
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
		for _, wide := range wideCharacters(parts) {
			if !yield(replaceEverywhere(parts, wide, "a")) {
				return
			}
		}
		for b := 255; b >= 0; b-- {
			plainer := replaceEverywhere(parts, string([]byte{byte(b)}), "a")
			isNoUglier := !allValid(parts) || allValid(plainer)
			if isNoUglier && !slices.Equal(plainer, parts) && !yield(plainer) {
				return
			}
		}
	}
}

// cuts yields s with one stretch removed. It cuts only between characters, so that valid UTF-8 stays so.
func cuts(s string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		var characters []int // where each starts
		for at := range s {
			characters = append(characters, at)
		}
		bounds := append(characters, len(s))
		for size := len(characters); size > 0; size /= 2 {
			for at := 0; at+size <= len(characters); at += size {
				if !yield(s[:bounds[at]] + s[bounds[at+size]:]) {
					return
				}
			}
		}
	}
}

// wideCharacters returns those of more than one byte, once each.
func wideCharacters(parts []string) (wide []string) {
	for _, character := range strings.Split(strings.Join(parts, "-"), "") {
		if len(character) > 1 {
			wide = addOnce(wide, character)
		}
	}
	return wide
}

func allValid(parts []string) bool { return utf8.ValidString(strings.Join(parts, "-")) }

func replaceEverywhere(parts []string, old, new string) []string {
	return names.Of(parts, func(part string) string { return strings.ReplaceAll(part, old, new) })
}
