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

// Reset empties the Set, and keeps its memory.
func (s *Set) Reset() {
	for i := 0; s.bits != nil && i < len(s.Patterns); i++ {
		s.bits[s.Patterns[i]/64] = 0
	}
	s.Patterns = s.Patterns[:0]
}

func (s *Set) mark(pattern int) {
	if missing := pattern/64 + 1 - len(s.bits); missing > 0 {
		s.bits = append(s.bits, make([]uint64, missing)...)
	}
	s.bits[pattern/64] |= 1 << (pattern % 64)
}

// Marks is a Set that allocates only its result. It starts empty, and must be released.
type Marks struct{ *room }

type room struct {
	marked []bool
	added  []int
}

var pool = sync.Pool{New: func() any { return new(room) }}

// Add does nothing for a pattern that was added before.
func (m *Marks) Add(pattern int) {
	if m.room == nil || pattern >= len(m.marked) || !m.marked[pattern] {
		m.addNew(pattern)
	}
}

// Count returns how many patterns have been added, which must be one or more.
func (m *Marks) Count() int { return len(m.added) }

func (m *Marks) addNew(pattern int) {
	if m.room == nil { // most lines have no match, and need none
		m.room = pool.Get().(*room)
	}
	if missing := pattern + 1 - len(m.marked); missing > 0 {
		m.marked = append(m.marked, make([]bool, missing)...)
	}
	m.marked[pattern] = true
	m.added = append(m.added, pattern)
}

// Release returns the patterns, for the caller to keep, and leaves m empty.
func (m *Marks) Release() []int {
	if m.room == nil {
		return nil
	}
	patterns := slices.Clone(m.added)
	for _, pattern := range patterns {
		m.marked[pattern] = false
	}
	m.added = m.added[:0]
	pool.Put(m.room)
	m.room = nil
	return patterns
}
