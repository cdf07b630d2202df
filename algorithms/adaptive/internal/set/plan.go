package set

import (
	"math"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// Rough times in nanoseconds, for weighing one design against another.
const (
	confirmNs      = 14   // for a proposal, with its mispredicted branch
	narrowLookupNs = 0.48 // in a Bloom filter, of a gram of up to 8 bytes
	wideLookupNs   = 0.52
	passNs         = 0.02 // for each byte of each filter, mostly for starting on short texts
)

// bucketNs returns the time for one byte of text, one group and one byte of depth.
func bucketNs() float64 {
	if kernel.WideLookup() {
		return 0.0022
	}
	return 0.008
}

var (
	// Patterns whose lengths lie between two of these always share a filter.
	classStarts = []int{1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 19, 23, 31, 47}
	strides     = []int{1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, kernel.MaxStride}
	groupCounts = []int{1, 2, 3, 4, 6, 8, 12, 16}
	depths      = []int{3, 4, kernel.MaxDepth}
)

// A class is the patterns of about one length.
type class struct {
	members  []uint32
	shortest int
}

// A design is how to filter some neighbouring classes. It has groups, or else a stride.
type design struct {
	classes       []class
	groups, depth int
	gram, stride  int
	ns            float64 // for each byte of text
}

// plan splits the classes among filters so that their times add up to the least.
func plan(p *patterns) []filter {
	classes, model := classify(p), newTextModel(p)
	// best[i] is the last design in the best plan for the first i classes, with that plan's time.
	best := make([]design, len(classes)+1)
	for end := 1; end <= len(classes); end++ {
		best[end].ns = math.Inf(1)
		for start := range end {
			d := bestDesign(classes[start:end], model)
			if d.ns += best[start].ns + passNs; d.ns < best[end].ns {
				best[end] = d
			}
		}
	}
	var filters []filter
	for end := len(classes); end > 0; end -= len(best[end].classes) {
		filters = append(filters, best[end].build(p, model))
	}
	return filters
}

func classify(p *patterns) (classes []class) {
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
	for _, c := range all {
		if c.members != nil {
			classes = append(classes, c)
		}
	}
	return classes
}

func power(x float64, n int) float64 {
	result := 1.0
	for range n {
		result *= x
	}
	return result
}

func bestDesign(classes []class, model *textModel) design {
	count := 0
	for _, c := range classes {
		count += len(c.members)
	}
	best := design{ns: math.Inf(1)}
	consider := func(d design) {
		if d.ns < best.ns {
			best = d
		}
	}
	for _, stride := range strides {
		room := classes[0].shortest - stride + 1
		for _, gram := range []int{min(room, 8), min(room, kernel.MaxGram)} {
			if gram > 0 {
				d := design{gram: gram, stride: stride}
				d.ns = d.lookupNs(count) + confirmNs*float64(count)*power(model.typical, gram)
				consider(d)
			}
		}
	}
	const fullestBucket = 12
	for _, groups := range groupCounts {
		if kernel.Active == kernel.Portable || count > 8*groups*fullestBucket {
			continue
		}
		// A bucket accepts any mix of its windows' bytes, and without a wide lookup, any mix of their halves.
		inBucket, mixing := max(1, float64(count)/float64(8*groups)), 0.85
		if !kernel.WideLookup() {
			mixing = 1.15
		}
		accepts := min(1, model.typical*math.Pow(inBucket, mixing))
		for _, depth := range depths {
			d := design{groups: groups, depth: depth, ns: bucketNs() * float64((groups+1)*depth)}
			for _, c := range classes {
				length := min(c.shortest, depth)
				d.ns += confirmNs * float64(len(c.members)) * max(power(accepts, length)/inBucket, power(model.typical, length))
			}
			consider(d)
		}
	}
	best.classes = classes
	return best
}

// lookupNs returns the Bloom filter's time for a byte of text.
func (d design) lookupNs(patterns int) float64 {
	// Lookups slow down, and let more by, as the filter outgrows each cache.
	const gramsInFirstCache, gramsInSecondCache, falseShare = 4 << 10, 128 << 10, 0.002
	ns := narrowLookupNs
	if d.gram > 8 {
		ns = wideLookupNs
	}
	grams := float64(patterns * d.stride)
	ns += confirmNs*falseShare + 0.1*min(1, grams/gramsInFirstCache) + 0.15*grams/gramsInSecondCache
	return ns / float64(d.stride)
}

func (d design) build(p *patterns, model *textModel) filter {
	var members []uint32
	for _, c := range d.classes {
		members = append(members, c.members...)
	}
	if d.groups > 0 {
		windows, _ := chooseWindows(p, members, model, d.depth, 1)
		f := filter{depth: d.depth}
		f.GramHash, f.Stride = kernel.NewGramHash(min(d.classes[0].shortest, d.depth), p.fold), 1
		f.buildBuckets(p, windows, d.groups)
		f.buildIndex(p, windows)
		return f
	}
	d, windows := d.refine(p, members, model)
	var f filter
	f.GramHash, f.Stride = kernel.NewGramHash(d.gram, p.fold), d.stride
	f.buildBlooms(p, windows)
	f.buildIndex(p, windows)
	return f
}

// refine shortens the stride and lengthens the gram for as long as that pays.
// Patterns that have much in common are set apart by fewer bytes than their length suggests.
func (d design) refine(p *patterns, members []uint32, model *textModel) (best design, bestWindows []window) {
	best.ns = math.Inf(1)
	for {
		windows, expected := chooseWindows(p, members, model, d.gram, d.stride)
		lookups, confirming := d.lookupNs(len(members)), confirmNs*expected/float64(d.stride)
		if d.ns = lookups + confirming; d.ns < best.ns {
			best, bestWindows = d, windows
		}
		longest := min(kernel.MaxGram, d.classes[0].shortest-d.stride+1)
		switch {
		case confirming < lookups/2:
			return best, bestWindows
		case d.gram < longest:
			d.gram = longest
		case d.stride > 1:
			d.stride /= 2
			d.gram = min(kernel.MaxGram, d.classes[0].shortest-d.stride+1)
		default:
			return best, bestWindows
		}
		if d.lookupNs(len(members)) >= best.ns {
			return best, bestWindows
		}
	}
}
