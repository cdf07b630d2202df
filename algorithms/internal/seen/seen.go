// Package seen collects pattern numbers, each once.
package seen

import (
	"slices"
	"sync"
)

// A Set starts empty, and costs nothing until something is added.
type Set struct {
	// Patterns are in the order in which they were first added.
	Patterns []int
	// bits is made only for a long list. Most texts hold a few patterns of many.
	bits []uint64
}

const longestScanned = 8

// Add reports whether the pattern is new.
func (s *Set) Add(pattern int) bool {
	if s.Has(pattern) {
		return false
	}
	s.Patterns = append(s.Patterns, pattern)
	if s.bits != nil {
		s.mark(pattern)
	} else if len(s.Patterns) > longestScanned {
		for _, earlier := range s.Patterns {
			s.mark(earlier)
		}
	}
	return true
}

// Has reports whether the pattern was added.
func (s *Set) Has(pattern int) bool {
	if s.bits == nil {
		return slices.Contains(s.Patterns, pattern)
	}
	return pattern/64 < len(s.bits) && s.bits[pattern/64]>>(pattern%64)&1 != 0
}

func (s *Set) mark(pattern int) {
	if missing := pattern/64 + 1 - len(s.bits); missing > 0 {
		s.bits = append(s.bits, make([]uint64, missing)...)
	}
	s.bits[pattern/64] |= 1 << (pattern % 64)
}

// Marks is a Set for one who knows how many patterns there are. It allocates only its result.
type Marks struct {
	marked []bool
	added  []int
}

var pool = sync.Pool{New: func() any { return new(Marks) }}

// Take returns empty Marks, which must be released.
func Take(patterns int) *Marks {
	m := pool.Get().(*Marks)
	if len(m.marked) < patterns {
		m.marked = make([]bool, patterns)
	}
	return m
}

// Add does nothing for a pattern that was added before.
func (m *Marks) Add(pattern int) {
	if !m.marked[pattern] {
		m.marked[pattern] = true
		m.added = append(m.added, pattern)
	}
}

// Release returns the patterns, for the caller to keep.
func (m *Marks) Release() []int {
	patterns := append([]int(nil), m.added...)
	for _, pattern := range patterns {
		m.marked[pattern] = false
	}
	m.added = m.added[:0]
	pool.Put(m)
	return patterns
}
