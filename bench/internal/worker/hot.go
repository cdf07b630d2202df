package worker

import (
	"runtime"
	"slices"
	"strings"
	"time"
)

const cacheLine = 64

// hotOffset returns where in a cache line the function starts that the loop
// spends most of its time in, or nil if no one function does. That offset is
// most of what link order does to a search.
func hotOffset(loop func(units int) bool) *int {
	const looks, enough, apart = 8, 5, 100 * time.Microsecond
	seen := make(chan []uintptr, 1)
	go func() {
		var entries []uintptr
		for range looks {
			time.Sleep(apart)
			entries = append(entries, innermostUnder("worker.loopUntil"))
		}
		seen <- entries
	}()

	counts := map[uintptr]int{}
	for _, entry := range loopUntil(seen, loop) {
		if counts[entry]++; counts[entry] == enough && entry != 0 {
			return new(int(entry % cacheLine))
		}
	}
	return nil
}

func loopUntil(seen chan []uintptr, loop func(units int) bool) []uintptr {
	for len(seen) == 0 {
		loop(1)
	}
	return <-seen
}

// innermostUnder returns the entry of the function that is running in a call of the one named, or 0.
func innermostUnder(caller string) uintptr {
	const spare = 8
	records := make([]runtime.StackRecord, runtime.NumGoroutine()+spare)
	runtime.GoroutineProfile(records) // on failure they stay empty

	for _, record := range records {
		var stack []runtime.Frame
		for frames, more := runtime.CallersFrames(record.Stack()), true; more; {
			var frame runtime.Frame
			if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
				stack = append(stack, frame)
			}
		}
		if slices.ContainsFunc(stack, func(f runtime.Frame) bool { return strings.HasSuffix(f.Function, caller) }) {
			return stack[0].Entry
		}
	}
	return 0
}
