package set

import (
	"encoding/binary"
	"sync/atomic"
	"unsafe"
)

// One short text cannot pay for finding out that the filters are the wrong tool. So a
// sample of the searches always filters, and works out what walking would have cost.
// The others follow that, and write nothing that goroutines share.

// A habit is what walking would have saved on recent texts, in the units of credit.
type habit struct{ saved atomic.Int64 }

const (
	// opening is how much of a text is walked for a first match.
	opening = 512
	// These are the costs of setting up the filters and a walk to the end.
	setUpCost, walkSetUpCost = 100, 200
	// This is the cost of a byte for a dictionary's opener, which seldom leaves its first rows.
	wordOpeningCost = 7
	// A larger set than this gets an opener only if it is a dictionary.
	largestOpened = 256 << 10
	// A habit forgets what lies beyond this, so it turns within a few samples.
	longestMemory = 4 << 10
	// One search in 2^sampleBits is sampled, and far fewer where that means giving up a walk.
	sampleBits, walkSampleBits = 4, 8
)

// isSampled goes by all that is cheap to know, as a buffer may be used again and lines may be equally long.
func isSampled(text []byte, bits uint) bool {
	const mixer = 0x9e3779b97f4a7c15
	key := uint64(uintptr(unsafe.Pointer(unsafe.SliceData(text)))) + uint64(len(text))<<24
	if len(text) >= 8 {
		key += binary.LittleEndian.Uint64(text)
	}
	return key*mixer>>(64-bits) == 0
}

func (h *habit) walks(text []byte) bool {
	return h.saved.Load() > 0 && !isSampled(text, walkSampleBits)
}

// add reports whether the savings have reached a price, for all the searches that the sample stands for.
func (h *habit) add(saving, price int) bool {
	price = max(longestMemory, price>>sampleBits)
	before := h.saved.Load()
	after := min(max(before+int64(saving), -longestMemory), int64(price))
	if after != before {
		h.saved.Store(after) // losing another goroutine's sample does no harm
	}
	return after == int64(price)
}

// learn takes a sampled search that has ended.
func (s *search) learn() {
	filtering := setUpCost + s.work
	if !s.goal.endsEarly() {
		if len(s.text) < shortText {
			s.denseLines.add(filtering-walkSetUpCost-(s.aloneCost()+flatCost)*len(s.text), 0)
		}
		return
	}

	walked := min(len(s.text), opening)
	if s.matches > 0 && s.first.End <= opening {
		walked = s.first.End
	} else if len(s.text) > opening { // the filters would have run all the same
		filtering = 0
	}
	walking := s.aloneCost() * walked
	if s.isDictionary {
		walking = wordOpeningCost * walked
	}
	saving := filtering - walking
	if s.opener.Load() != nil {
		s.earlyMatches.add(saving, 0)
	} else if (s.isDictionary || len(s.bytes) <= largestOpened) && s.earlyMatches.add(saving, s.price()) {
		s.opener.get(s.buildOpener)
	}
}
