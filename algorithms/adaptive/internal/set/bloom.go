package set

import (
	"math"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// bestBloom weighs each stride. A longer one makes fewer lookups, but leaves room only for a shorter gram.
func bestBloom(shortest, count int, model *textModel) design {
	const wordGram = 8 // bytes, which take one multiplication to hash
	best := impossible
	for stride := 1; stride <= min(shortest, kernel.MaxStride); stride++ {
		room := shortest - stride + 1
		for _, gram := range []int{min(room, wordGram), min(room, kernel.MaxGram)} {
			d := design{gram: gram, stride: stride}
			d.ns = d.lookupsNs(count) + confirmNs*float64(count)*power(model.typical, gram)
			if gram > wordGram {
				d.ns += passNs / float64(stride)
			}
			best = quicker(best, d)
		}
	}
	return best
}

// lookupsNs returns the Bloom filter's time for a byte of text.
func (d design) lookupsNs(patterns int) float64 {
	ns := lookupNs
	if kernel.WideLookup() {
		ns = gatheredLookupNs
	} else if kernel.Active == kernel.Portable {
		ns = portableLookupNs
	}
	return (ns + missNs*math.Log2(1+float64(patterns*d.stride)/gramsInCache)) / float64(d.stride)
}

func newBloomFilter(p *Patterns, windows []window, d design) filter {
	// A word for each gram lets few by. Past the size that stays in cache, a few share one.
	const leastWords, cachedWords, mostInWord = 1 << 8, 1 << 16, 3
	f := filter{kind: bloom, costOf64: int(64 * d.lookupsNs(len(windows)) / unitNs)}
	f.GramHash, f.Stride = kernel.NewGramHash(d.gram, p.fold), d.stride
	grams := len(windows) * f.Stride
	f.Bloom = kernel.NewBloom(bitsFor(max(leastWords, min(grams, cachedWords), grams/mostInWord)))
	f.eachGram(p, windows, func(g gram) { f.Add(g.hash) })
	f.buildIndex(p, windows)
	return f
}

// refine shortens the stride and lengthens the gram for as long as that pays.
// Patterns that have much in common are set apart by fewer bytes than their length suggests.
func (d design) refine(p *Patterns, members []uint32, model *textModel) (best design, bestWindows []window) {
	for best.ns = math.Inf(1); d.lookupsNs(len(members)) < best.ns; {
		windows := chooseWindows(p, members, model, d.gram, d.stride)
		lookups, confirming := d.lookupsNs(len(members)), 0.0
		for _, w := range windows {
			confirming += confirmNs * float64(w.chance) / float64(d.stride)
		}
		if d.ns = lookups + confirming; d.ns < best.ns {
			best, bestWindows = d, windows
		}
		longest := func() int { return min(kernel.MaxGram, d.classes[0].shortest-d.stride+1) }
		if confirming < lookups/2 || d.gram == longest() && d.stride == 1 {
			break
		}
		if d.gram == longest() {
			d.stride /= 2
		}
		d.gram = longest()
	}
	return best, bestWindows
}
