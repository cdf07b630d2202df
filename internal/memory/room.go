package memory

import (
	"fmt"
	"math"
	"runtime/metrics"
)

// OwnLimit returns how much more this one process may map under ulimit -v and -d, or math.MaxInt.
func (s System) OwnLimit() int {
	room := math.MaxInt
	for limitName, usedName := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if limit, found := s.number("proc/self/limits", limitName); found {
			usedKiB, _ := s.number("proc/self/status", usedName)
			room = min(room, max(0, limit-usedKiB<<10))
		}
	}
	return room
}

// Require returns an error if there is no room for so many bytes. Go cannot
// recover from an allocation that fails, so whoever makes a large one asks first.
func (s System) Require(bytes int) error {
	const small, forTheRest = 32 << 20, 96 << 20
	if bytes < small {
		return nil
	}

	// Go never unmaps its heap. Not all of what lies idle is in one piece.
	room := min(Limit(), max(s.OwnLimit(), idleHeap()/3*2))
	if needed := bytes + forTheRest; needed > room {
		return fmt.Errorf("needs about %d MiB of memory, and the limits here leave %d MiB", needed>>20, room>>20)
	}
	return nil
}

func idleHeap() int {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
