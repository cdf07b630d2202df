package scratch

import (
	"runtime"
	"testing"
)

func TestOneItemOutlivesCollections(t *testing.T) {
	var pool Pool[int]
	first, second, large := pool.Get(0), pool.Get(0), pool.Get(largestKept+1)
	if first == second || second == large || first == large {
		t.Fatal("one item is lent twice")
	}
	*first = 7
	pool.Put(first)
	pool.Put(second)
	runtime.GC()
	runtime.GC()
	if large := pool.Get(largestKept + 1); *large != 0 {
		t.Error("the kept item may grow without bound")
	}
	if again := pool.Get(0); *again != 7 {
		t.Error("the kept item is gone")
	}
}
