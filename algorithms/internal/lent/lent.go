// Package lent lets package matchertest put patterns where it wants them. Nearly
// every matcher searches with the copies that algorithms.ClonePatterns makes, and a
// read past the end of those would go unseen.
package lent

import (
	"sync"
	"sync/atomic"
)

var (
	count  atomic.Int32
	starts sync.Map // of *[]byte
)

// Mark says that the list must not be copied, until done is called.
func Mark(patterns [][]byte) (done func()) {
	if len(patterns) == 0 {
		return func() {}
	}
	count.Add(1)
	starts.Store(&patterns[0], true)
	return func() {
		starts.Delete(&patterns[0])
		count.Add(-1)
	}
}

// IsMarked costs one load while no list is.
func IsMarked(patterns [][]byte) bool {
	if count.Load() == 0 || len(patterns) == 0 {
		return false
	}
	_, marked := starts.Load(&patterns[0])
	return marked
}
