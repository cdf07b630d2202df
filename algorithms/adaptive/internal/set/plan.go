package set

import (
	"math"
	"slices"
)

// Patterns whose lengths lie between two of these are taken to be as long as the shortest of them.
var classStarts = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12}

// A class is the patterns of about one length.
type class struct {
	members  []uint32
	shortest int
}

// A design is how to filter some classes. It has groups, a shiftStride or a stride.
type design struct {
	classes       []class
	groups, depth int
	shiftStride   int
	gram, stride  int
	ns            float64 // for each byte of text
}

// plan returns one design for all the patterns, or if that is quicker, one for the short ones and one for the rest.
func plan(p *Patterns, model *textModel) (designs []design, ns float64) {
	const shortestLong = 8 // bytes, which fill a ShiftTable's window and a Bloom filter's word
	classes := classify(p)
	if len(classes) == 0 {
		return nil, 0
	}
	whole := bestDesign(classes, model)
	if at := slices.IndexFunc(classes, func(c class) bool { return c.shortest >= shortestLong }); at > 0 {
		short, long := bestDesign(classes[:at], model), bestDesign(classes[at:], model)
		if ns := short.ns + long.ns + 2*passNs; ns < whole.ns+passNs {
			return []design{short, long}, ns
		}
	}
	return []design{whole}, whole.ns + passNs
}

func classify(p *Patterns) (classes []class) {
	all := make([]class, len(classStarts))
	for id := range uint32(p.count()) {
		length, i := len(p.get(id)), len(classStarts)-1
		for classStarts[i] > length {
			i--
		}
		if all[i].members == nil || length < all[i].shortest {
			all[i].shortest = length
		}
		all[i].members = append(all[i].members, id)
	}
	return slices.DeleteFunc(all, func(c class) bool { return c.members == nil })
}

func membersOf(classes []class) (members []uint32) {
	for _, c := range classes {
		members = append(members, c.members...)
	}
	return members
}

func power(x float64, n int) float64 {
	result := 1.0
	for range n {
		result *= x
	}
	return result
}

// bestDesign takes the kind of filter with the least time, which is that of its kernel and that of its likely proposals.
func bestDesign(classes []class, model *textModel) design {
	count := 0
	for _, c := range classes {
		count += len(c.members)
	}
	best := quicker(bestBloom(classes[0].shortest, count, model), quicker(bestShifts(classes, model), bestBuckets(classes, count, model)))
	best.classes = classes
	return best
}

// impossible is the design of a kind that the kernel lacks.
var impossible = design{ns: math.Inf(1)}

func quicker(a, b design) design {
	if b.ns < a.ns {
		return b
	}
	return a
}

func (d design) build(p *Patterns, model *textModel) filter {
	members := membersOf(d.classes)
	switch {
	case d.groups > 0:
		return newBucketFilter(p, members, model, d)
	case d.shiftStride > 0:
		return newShiftFilter(p, members, model, d)
	}
	refined, windows := d.refine(p, members, model)
	// With the stride that is left, it may no longer be the quickest.
	if other := quicker(bestShifts(d.classes, model), bestBuckets(d.classes, len(members), model)); other.ns < refined.lookupsNs(len(members)) {
		other.classes = d.classes
		return other.build(p, model)
	}
	return newBloomFilter(p, windows, refined)
}
