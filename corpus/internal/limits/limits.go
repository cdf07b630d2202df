// Package limits holds the largest sizes that a workload may have.
package limits

import "errors"

// Patterns is a number, and the others are in bytes.
const (
	Text         = 2 << 30
	Pattern      = 16 << 20
	Patterns     = 1_000_000
	PatternBytes = 256 << 20
)

// CheckPatterns also refuses an empty pattern.
func CheckPatterns(patterns [][]byte) error {
	if len(patterns) > Patterns {
		return errors.New("more than the limit of 1,000,000 patterns")
	}
	total := 0
	for _, pattern := range patterns {
		if len(pattern) == 0 {
			return errors.New("a pattern is empty; each needs at least one byte")
		}
		if len(pattern) > Pattern {
			return errors.New("a pattern is longer than the limit of 16 MiB")
		}
		total += len(pattern)
	}
	if total > PatternBytes {
		return errors.New("the patterns pass the limit of 256 MiB in all")
	}
	return nil
}
