package set

import (
	"math"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// Rough times in nanoseconds, for weighing one design against another.
const (
	confirmNs      = 22   // for a proposal, with its mispredicted branch
	narrowLookupNs = 0.48 // in a Bloom filter, of a gram of up to 8 bytes
	wideLookupNs   = 0.52
	tieredLookupNs = 0.6
	withoutVectors = 2   // times as long
	inPortableGo   = 1.6 // times as long again
	passNs         = 0.1 // for each byte of each filter, mostly for starting on short texts
)

// A set with a pattern this short is taken for one of words.
const longestWord = 5

// bucketsNs returns the time for a byte of text. Loading it costs as much as one group.
func bucketsNs(groups, depth int) float64 {
	const wideNs, halvesNs = 0.0022, 0.011
	if kernel.WideLookup() {
		return wideNs * float64((groups+1)*depth)
	}
	return halvesNs * float64((groups+1)*depth)
}

var (
	// Patterns whose lengths lie between two of these always share a filter.
	classStarts = []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 19, 23, 31, 47}
	strides     = []int{1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, kernel.MaxStride}
	groupCounts = []int{1, 2, 3, 4, 6, 8, 12, 16}
	depths      = []int{3, 4, kernel.MaxDepth}
)

// A class is the patterns of about one length.
type class struct {
	members  []uint32
	shortest int
}

// A design is how to filter some neighbouring classes. It has groups, a shiftStride or a stride.
type design struct {
	classes       []class
	groups, depth int
	shiftStride   int
	gram, stride  int
	longer        [2]int  // the lengths of the longer grams, if any
	ns            float64 // for each byte of text
}

// plan splits the classes among filters so that their times add up to the least, which it also returns.
func plan(p *Patterns, model *textModel) (filters []filter, ns float64) {
	classes := classify(p)
	// best[i] is the last design in the best plan for the first i classes, and totals[i] that plan's time.
	best, totals := make([]design, len(classes)+1), make([]float64, len(classes)+1)
	for end := 1; end <= len(classes); end++ {
		totals[end] = math.Inf(1)
		for start := range end {
			d := bestDesign(classes[start:end], model)
			if ns := totals[start] + passNs + d.ns; ns < totals[end] {
				best[end], totals[end] = d, ns
			}
		}
	}
	if a, found := findAnchor(p); found {
		const hope = 0.75 // many a text has far fewer of the sign than its time allows for
		if f, ns := a.build(p); hope*ns < totals[len(classes)] {
			return []filter{f}, hope * ns
		}
	}

	for end := len(classes); end > 0; end -= len(best[end].classes) {
		filters = append(filters, best[end].build(p, model)...)
	}
	slices.Reverse(filters) // short patterns are the likeliest to end a search early
	return filters, totals[len(classes)]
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
		// Longer patterns are better off with whole grams, as the model knows little of what they share.
		if room < 2 || classes[0].shortest > longestWord || len(classes) == 1 {
			continue
		}
		for _, steps := range [][2]int{{1, 2}, {1, 3}, {2, 4}} {
			d := design{gram: room, stride: stride, longer: [2]int{room + steps[0], min(8, room+steps[1])}}
			d.ns = d.lookupNs(count) + d.tieredConfirmNs(classes, count, model)
			consider(d)
		}
	}
	consider(bestShifts(classes, model))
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
			d := design{groups: groups, depth: depth, ns: bucketsNs(groups, depth)}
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

// tieredConfirmNs is for a design with longer grams.
func (d design) tieredConfirmNs(classes []class, count int, model *textModel) (ns float64) {
	for _, c := range classes {
		length := d.gram
		for _, longer := range d.longer {
			if longer+d.stride-1 <= c.shortest {
				length = longer
			}
		}
		ns += confirmNs * float64(len(c.members)) * power(model.typical, length)
	}
	// Grams that start alike crowd one word, which then lets others by.
	const masksTried, bitsInMask = 3, 3
	inWord := float64(count*d.stride) * power(model.typical, d.gram)
	filled := 1 - math.Exp(-bitsInMask*inWord/64)
	return ns + (confirmNs+inWord)*masksTried*power(filled, bitsInMask)/float64(d.stride)
}

// lookupNs returns the Bloom filter's time for a byte of text.
func (d design) lookupNs(patterns int) float64 {
	// Lookups slow down, and let more by, as the filter outgrows each cache.
	const gramsInFirstCache, gramsInSecondCache, falseShare = 4 << 10, 128 << 10, 0.002
	ns := narrowLookupNs
	if d.gram > 8 {
		ns = wideLookupNs
	}
	if !kernel.WideLookup() {
		ns *= withoutVectors
	}
	if d.longer[0] > 0 && kernel.WideLookup() {
		ns = tieredLookupNs
	} else if d.longer[0] > 0 {
		ns *= withoutVectors
	}
	if kernel.Active == kernel.Portable {
		ns *= inPortableGo
	}
	grams := float64(patterns * d.stride)
	ns += confirmNs*falseShare + 0.1*min(1, grams/gramsInFirstCache) + 0.25*math.Log2(1+grams/gramsInSecondCache)
	return ns / float64(d.stride)
}
