package algorithms

import (
	"math"
	"math/bits"
)

// disjoint chooses the matches that CountDisjoint counts, from all of them in the
// order in which they end. A match is settled once the text has moved on by the
// longest pattern, as no later one can start before it. Until then it waits in a
// ring, at the place of its start.
type disjoint struct {
	ring    []waiting
	longest int
	// yield may be nil.
	yield   func(Match) bool
	stopped bool
	// Matches wait only at the offsets from first to last.
	first, last   int
	resume, count int
	// base is added to every offset in the ring, which spares clearing it for the next text.
	base, nextBase int
}

type waiting struct {
	start           int
	pattern, length int32
}

func (d *disjoint) begin(longest, textSize int, yield func(Match) bool) {
	size := 1 << bits.Len(uint(min(longest, textSize)))
	if cap(d.ring) < size {
		d.ring = make([]waiting, size)
	}
	base := d.nextBase + 1
	*d = disjoint{ring: d.ring[:size], longest: longest, yield: yield, first: math.MaxInt, last: -1, base: base, nextBase: base + textSize}
}

// offer reports whether it wants more.
func (d *disjoint) offer(match Match) bool {
	if d.first < match.End-d.longest {
		d.settleBefore(match.End - d.longest)
	}
	if d.stopped || match.Start < d.resume {
		return !d.stopped
	}

	place := &d.ring[match.Start&(len(d.ring)-1)]
	if place.start != d.base+match.Start || match.Pattern < int(place.pattern) {
		*place = waiting{start: d.base + match.Start, pattern: int32(match.Pattern), length: int32(match.End - match.Start)}
	}
	d.first, d.last = min(d.first, match.Start), max(d.last, match.Start)
	return true
}

func (d *disjoint) settleBefore(limit int) {
	for d.first < limit && d.first <= d.last && !d.stopped {
		place := d.ring[d.first&(len(d.ring)-1)]
		if place.start == d.base+d.first {
			d.count++
			d.resume = d.first + int(place.length)
			d.stopped = d.yield != nil && !d.yield(Match{Pattern: int(place.pattern), Start: d.first, End: d.resume})
			d.first = d.resume
		} else {
			d.first++
		}
	}
	if d.first > d.last {
		d.first = math.MaxInt
	}
}

func (d *disjoint) finish() (count int) {
	d.settleBefore(math.MaxInt)
	return d.count
}
