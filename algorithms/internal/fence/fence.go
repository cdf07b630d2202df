// Package fence provides memory between two pages that fault on any access.
package fence

import (
	"os"
	"sync"
)

// A Plot is readable and writable, and its neighbours are neither.
type Plot []byte

// Plots are never given back to the system, as a call that hangs may still be reading one.
var (
	lock sync.Mutex
	free = map[int][]Plot{}
)

// Take returns a Plot of at least size bytes, or nil if the system has none to give.
func Take(size int) Plot {
	rounded := os.Getpagesize()
	for rounded < size {
		rounded *= 2
	}
	lock.Lock()
	defer lock.Unlock()
	if left := len(free[rounded]); left > 0 {
		plot := free[rounded][left-1]
		free[rounded] = free[rounded][:left-1]
		return plot
	}
	return allocate(rounded, os.Getpagesize())
}

// Release lets another Take have the Plot.
func (p Plot) Release() {
	lock.Lock()
	defer lock.Unlock()
	free[len(p)] = append(free[len(p)], p)
}

// Place copies content to the Plot's start or its end.
func (p Plot) Place(content string, atEnd bool) []byte {
	start := 0
	if atEnd {
		start = len(p) - len(content)
	}
	copy(p[start:], content)
	return p[start : start+len(content) : start+len(content)]
}
