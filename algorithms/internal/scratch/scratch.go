// Package scratch lends a search its working memory.
//
// The garbage collector empties a sync.Pool, so a search that relied on one would allocate now
// and then. A Pool keeps one item for good, and only searches that overlap in time need others.
package scratch

import (
	"sync"
	"sync/atomic"
)

// largestKept is the size beyond which memory is not worth keeping for good.
const largestKept = 256 << 10

// A Pool is for a package's variable. The zero T must be ready for use.
type Pool[T any] struct {
	// isBusy says that searches have overlapped. They then try others first, so as not to fight over isLent.
	isBusy atomic.Bool
	others sync.Pool
	isLent atomic.Bool
	kept   T
}

// Get takes the number of entries that the item may be grown to, or 0.
func (p *Pool[T]) Get(size int) *T {
	if p.isBusy.Load() || size > largestKept {
		if item, found := p.others.Get().(*T); found {
			return item
		}
	}
	if size <= largestKept {
		if p.isLent.CompareAndSwap(false, true) {
			return &p.kept
		}
		p.isBusy.Store(true)
	}
	return new(T)
}

// Put takes back what Get gave.
func (p *Pool[T]) Put(item *T) {
	if item == &p.kept {
		p.isLent.Store(false)
	} else {
		p.others.Put(item)
	}
}
