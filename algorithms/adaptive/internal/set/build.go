package set

import (
	"math"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// build may make a second filter, for the few patterns that would clog the first.
func (d design) build(p *Patterns, model *textModel) []filter {
	var members []uint32
	for _, c := range d.classes {
		members = append(members, c.members...)
	}
	if d.groups > 0 {
		return []filter{newBucketFilter(p, members, model, d.groups, d.depth)}
	}
	if d.shiftStride > 0 {
		return []filter{newShiftFilter(p, members, model, d)}
	}
	f, windows := d.refine(p, members, model)
	var filters []filter
	if awkward, _ := f.awkwardPatterns(windows); len(awkward) > 0 {
		const patternsInGroup = 16
		groups := 1 + len(awkward)/patternsInGroup
		if shifts := bestShifts(d.classes, model); shifts.ns < d.ns+bucketsNs(groups, kernel.MaxDepth) { // one filter does for both
			return shifts.build(p, model)
		}
		filters = append(filters, newBucketFilter(p, awkward, model, groups, kernel.MaxDepth))
		windows = slices.DeleteFunc(windows, func(w window) bool { return w.isAwkward(f.Stride) && slices.Contains(awkward, w.pattern) })
	}
	f.buildBloom(p, windows)
	f.buildIndex(p, windows)
	return append(filters, f)
}

func newBucketFilter(p *Patterns, members []uint32, model *textModel, groups, depth int) filter {
	keyLength := depth
	for _, id := range members {
		keyLength = min(keyLength, len(p.get(id)))
	}
	windows := chooseWindows(p, members, model, depth, 1, func(int) int { return depth })
	f := filter{kind: teddy, depth: depth, costOf64: int(64 * bucketsNs(groups, depth) / unitNs)}
	f.GramHash, f.Stride = kernel.NewGramHash(keyLength, p.fold), 1
	f.buildBuckets(p, windows, groups)
	f.buildIndex(p, windows)
	return f
}

func (w window) ns(stride int) float64 { return confirmNs * float64(w.chance) / float64(stride) }

func (w window) isAwkward(stride int) bool { return w.ns(stride) > passNs/10 }

// awkwardPatterns returns those that are better off in buckets, which need only
// one good gram and not a stride's worth. It also returns the time that this saves.
func (f *filter) awkwardPatterns(windows []window) (awkward []uint32, savedNs float64) {
	const most = 63
	if f.Stride == 1 || kernel.Active == kernel.Portable {
		return nil, 0
	}
	for _, w := range windows {
		if w.isAwkward(f.Stride) && len(awkward) < most {
			awkward, savedNs = append(awkward, w.pattern), savedNs+w.ns(f.Stride)
		}
	}
	if savedNs -= passNs; savedNs < 0 || len(awkward) > len(windows)/2 {
		return nil, 0
	}
	return awkward, savedNs
}

// emptyFilter is for a design with a stride.
func (d design) emptyFilter(fold bool) filter {
	var f filter
	f.GramHash, f.Stride = kernel.NewGramHash(d.gram, fold), d.stride
	for i, length := range d.longer {
		if length > 0 {
			f.Longer[i] = kernel.NewGramHash(length, fold)
		}
	}
	return f
}

// refine shortens the stride and lengthens the gram for as long as that pays.
// Patterns that have much in common are set apart by fewer bytes than their length suggests.
func (d design) refine(p *Patterns, members []uint32, model *textModel) (best filter, bestWindows []window) {
	for bestNs := math.Inf(1); d.lookupNs(len(members)) < bestNs; {
		f := d.emptyFilter(p.fold)
		f.costOf64 = int(64 * d.lookupNs(len(members)) / unitNs)
		windows := chooseWindows(p, members, model, d.gram, d.stride, f.windowSize)
		_, saved := f.awkwardPatterns(windows)
		lookups, confirming := d.lookupNs(len(members)), -saved
		for _, w := range windows {
			confirming += w.ns(d.stride)
		}
		if lookups+confirming < bestNs {
			best, bestWindows, bestNs = f, windows, lookups+confirming
		}
		longest := func() int { return min(kernel.MaxGram, d.classes[0].shortest-d.stride+1) }
		switch {
		case confirming < lookups/2 || d.longer[0] > 0:
			return best, bestWindows
		case d.gram < longest():
			d.gram = longest()
		case d.stride > 1:
			d.stride /= 2
			d.gram = longest()
		default:
			return best, bestWindows
		}
	}
	return best, bestWindows
}
