package set

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// shiftNs returns a ShiftTable's time for a byte of text.
func shiftNs(stride int) float64 { return shiftLookupNs/float64(stride) + shiftByteNs }

// A tier is the patterns that fill as much of a ShiftTable's window. Only those share a bucket.
// The tiers are for each length from shortestTier up to longestTier, of which both take those beyond.
const shortestTier, longestTier = 3, 9

func tierFor(length int) int { return min(max(length, shortestTier), longestTier) }

// An allotment says how many of a ShiftTable's buckets each tier gets.
type allotment struct {
	patterns, buckets [longestTier + 1]int
	// proposals is the expected number for a byte of text.
	proposals float64
}

// leadOf returns how many of a pattern's bytes come before its window, for the first grams to see.
func leadOf(length, stride int) int { return min(max(0, length-kernel.ShiftWindow), stride-1) }

// A histogram counts some patterns by their length, up to one that fills every gram.
type histogram [kernel.ShiftWindow + kernel.ShiftGram]float64

// proposals returns the share of offsets that so many buckets accept. alike is the chance that two low halves are.
func (f *histogram) proposals(buckets, stride int, alike float64) (share float64) {
	shortest := slices.IndexFunc(f[:], func(count float64) bool { return count > 0 })
	for first := 1 - stride; first <= 0; first++ {
		chance, seen := 1.0, 0
		for place := first; place <= kernel.LastShiftGram && place < shortest; place += stride {
			byChance := 0.0
			for length := shortest; length < len(f); length++ {
				if start := leadOf(length, stride) + place; f[length] > 0 {
					byChance += f[length] / float64(buckets) * power(alike, min(length, start+kernel.ShiftGram)-max(0, start))
				}
			}
			// A gram is met by chance, or as the pattern of the one before goes on.
			end := min(shortest, leadOf(shortest, stride)+place+kernel.ShiftGram)
			chance *= min(1, byChance/(1+byChance/2)+power(alike, end-seen))
			seen = end
		}
		share += chance / float64(stride)
	}
	return float64(buckets) * share
}

// allot gives each spare bucket to those for whom it saves most proposals.
func allot(classes []class, stride int, model *textModel) (s allotment) {
	var tiers [longestTier + 1]histogram
	for _, c := range classes {
		tier := tierFor(c.shortest)
		s.patterns[tier] += len(c.members)
		tiers[tier][min(c.shortest, len(histogram{})-1)] += float64(len(c.members))
	}
	proposals := func(tier, buckets int) float64 { return tiers[tier].proposals(buckets, stride, model.halvesAlike) }

	var saved [longestTier + 1]float64
	give := func(tier int) {
		s.buckets[tier]++
		saved[tier] = proposals(tier, s.buckets[tier]) - proposals(tier, s.buckets[tier]+1)
	}
	spare := 8
	for tier, count := range s.patterns {
		if saved[tier] = math.Inf(-1); count > 0 {
			give(tier)
			spare--
		}
	}
	for ; spare > 0; spare-- {
		give(slices.Index(saved[:], slices.Max(saved[:])))
	}

	for tier, buckets := range s.buckets {
		if buckets > 0 {
			s.proposals += proposals(tier, buckets)
		}
	}
	return s
}

func bestShifts(classes []class, model *textModel) design {
	best := impossible
	if !kernel.HasShifts() {
		return best
	}
	for _, stride := range slices.Backward(kernel.ShiftStrides[:]) {
		if shiftNs(stride) >= best.ns {
			break
		}
		if ns := shiftNs(stride) + confirmNs*allot(classes, stride, model).proposals; ns < best.ns {
			best.shiftStride, best.ns = stride, ns
		}
	}
	return best
}

func newShiftFilter(p *Patterns, members []uint32, model *textModel, d design) filter {
	stride := d.shiftStride
	f := filter{kind: fdr, costOf64: int(64 * shiftNs(stride) / unitNs)}
	f.GramHash, f.Stride = kernel.NewGramHash(min(d.classes[0].shortest, kernel.ShiftWindow), p.fold), 1
	f.checkLonger(kernel.ShiftWindow, p.fold)
	windows := chooseWindows(p, members, model, kernel.ShiftWindow, stride)
	for i, w := range windows {
		windows[i].offset += int32(leadOf(len(p.get(w.pattern)), stride))
	}
	f.buildIndex(p, windows)
	f.shifts = newShiftTable(p, shareOut(p, windows, d, model), stride)
	return f
}

// shareOut returns each bucket's windows. Those that start alike share one best.
func shareOut(p *Patterns, windows []window, d design, model *textModel) (buckets [][]window) {
	shared := allot(d.classes, d.shiftStride, model)
	for tier, count := range shared.buckets {
		own := windows[:shared.patterns[tier]] // the classes are in order of length
		windows = windows[len(own):]
		slices.SortFunc(own, func(a, b window) int {
			return cmp.Or(bytes.Compare(p.get(a.pattern)[a.offset:], p.get(b.pattern)[b.offset:]), int(a.offset-b.offset))
		})
		for i := range count {
			buckets = append(buckets, own[i*len(own)/count:(i+1)*len(own)/count])
		}
	}
	return buckets
}

func newShiftTable(p *Patterns, buckets [][]window, stride int) *kernel.ShiftTable {
	gramAt := func(w window, place int) kernel.PartGram {
		return kernel.PartGramAt(p.get(w.pattern), int(w.offset)+place)
	}
	// A bucket accepts anything at a place that some pattern does not reach.
	first := 1 - stride
	rejecting := make([]byte, kernel.LastShiftGram+stride)
	for i := range rejecting {
		for bucket, windows := range buckets {
			if !slices.ContainsFunc(windows, func(w window) bool { return gramAt(w, first+i).Known == 0 }) {
				rejecting[i] |= 1 << bucket
			}
		}
	}

	table, entered := kernel.NewShiftTable(stride, rejecting), map[kernel.PartGram]bool{}
	for i := range rejecting {
		for bucket, windows := range buckets {
			if rejecting[i]>>bucket&1 == 0 {
				continue
			}
			clear(entered)
			for _, w := range windows {
				g := gramAt(w, first+i)
				if g.Known != math.MaxUint16 { // it has many slots, so once is enough
					if entered[g] {
						continue
					}
					entered[g] = true
				}
				table.Allow(bucket, first+i, g)
			}
		}
	}
	return table
}
