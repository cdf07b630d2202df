package set

import (
	"bytes"
	"math"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

const (
	// shiftWindow is how many bytes of a pattern a ShiftTable can look at.
	shiftWindow = kernel.ShiftDepth + kernel.ShiftGram - 1
	// shiftNs is the time for one of its lookups.
	shiftNs = 0.4
)

// A sharing gives out a ShiftTable's buckets. Patterns share one only if they have as many grams, which is the index here.
type sharing struct {
	patterns, buckets [kernel.ShiftDepth + 1]int
	// proposals is the expected number for a byte of text.
	proposals float64
}

func gramsOf(length int) int { return min(length, shiftWindow) - kernel.ShiftGram + 1 }

// share gives each spare bucket to those for whom it saves most proposals.
func share(classes []class, stride int, model *textModel) (s sharing) {
	for _, c := range classes {
		s.patterns[gramsOf(c.shortest)] += len(c.members)
	}
	proposals := func(grams, buckets int) float64 {
		// A gram is met by chance or by its hash. After one is met, so is the next if the same pattern goes on.
		first := min(1, float64(s.patterns[grams])/float64(buckets)*(power(model.typical, kernel.ShiftGram)+1.0/kernel.ShiftSlots))
		next := min(1, first+power(model.typical, stride))
		return float64(buckets) * first * (power(next, grams/stride-1) + power(next, (grams-1)/stride)) / 2
	}

	spare := 8
	for grams, count := range s.patterns {
		if count > 0 {
			s.buckets[grams], spare = 1, spare-1
			s.proposals += proposals(grams, 1)
		}
	}
	for ; spare > 0; spare-- {
		best, mostSaved := 0, math.Inf(-1)
		for grams, buckets := range s.buckets {
			if buckets == 0 {
				continue
			}
			if saved := proposals(grams, buckets) - proposals(grams, buckets+1); saved > mostSaved {
				best, mostSaved = grams, saved
			}
		}
		s.buckets[best]++
		s.proposals -= mostSaved
	}
	return s
}

// bestShifts returns a design of infinite time if there is none.
func bestShifts(classes []class, model *textModel) design {
	best := design{classes: classes, ns: math.Inf(1)}
	for stride := 1; kernel.HasShifts() && stride <= min(2, gramsOf(classes[0].shortest)); stride++ {
		if ns := shiftNs/float64(stride) + confirmNs*share(classes, stride, model).proposals; ns < best.ns {
			best.shiftStride, best.ns = stride, ns
		}
	}
	return best
}

func newShiftFilter(p *Patterns, members []uint32, model *textModel, d design) filter {
	f := filter{kind: fdr, shifts: &kernel.ShiftTable{Stride: d.shiftStride}}
	f.costOf64 = int(64 * shiftNs / float64(d.shiftStride) / unitNs)
	f.GramHash, f.Stride = kernel.NewGramHash(min(d.classes[0].shortest, shiftWindow), p.fold), 1
	f.checkLonger(shiftWindow, p.fold)
	windows := chooseWindows(p, members, model, shiftWindow, 1, func(int) int { return shiftWindow })
	f.buildIndex(p, windows)

	var pieces [kernel.ShiftDepth + 1][][]byte
	for _, w := range windows {
		piece := p.get(w.pattern)[w.offset:]
		pieces[gramsOf(len(piece))] = append(pieces[gramsOf(len(piece))], piece)
	}
	var depths []int
	shared := share(d.classes, d.shiftStride, model)
	for grams, buckets := range shared.buckets {
		depths = append(depths, slices.Repeat([]int{grams}, buckets)...)
	}

	f.shifts.Reset([8]int(depths), p.fold)
	for grams, alike := range pieces {
		slices.SortFunc(alike, bytes.Compare) // windows that start alike share a bucket best
		for i, piece := range alike {
			bucket := slices.Index(depths, grams) + i*shared.buckets[grams]/len(alike)
			for offset := range grams {
				f.shifts.Allow(bucket, piece, offset)
			}
		}
	}
	return f
}
