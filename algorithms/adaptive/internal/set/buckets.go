package set

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/internal/ascii"
)

// bucketsNs returns the time for a byte of text. Loading it costs as much as one group.
func bucketsNs(groups, depth int) float64 {
	if kernel.WideLookup() {
		return wideBucketNs * float64((groups+1)*depth)
	}
	return bucketNs * float64((groups+1)*depth)
}

// bestBuckets weighs each number of groups and each depth.
func bestBuckets(classes []class, count int, model *textModel) design {
	const fullestBucket = 12 // patterns
	// A bucket accepts any mix of its windows' bytes, which grows more slowly than their number, as some are alike. Any mix of their halves grows faster.
	const bytesMixing, halvesMixing = 0.85, 1.15
	best, mixing := impossible, halvesMixing
	if kernel.WideLookup() {
		mixing = bytesMixing
	}
	for _, groups := range []int{1, 2, 3, 4, 6, 8, 12, 16} {
		if !kernel.HasBuckets() || count > 8*groups*fullestBucket {
			continue
		}
		inBucket := max(1, float64(count)/float64(8*groups))
		accepts := min(1, model.typical*math.Pow(inBucket, mixing))
		for _, depth := range []int{3, 4, kernel.MaxDepth} {
			d := design{groups: groups, depth: depth, ns: bucketsNs(groups, depth)}
			for _, c := range classes {
				length := min(c.shortest, depth)
				d.ns += confirmNs * float64(len(c.members)) * max(power(accepts, length)/inBucket, power(model.typical, length))
			}
			best = quicker(best, d)
		}
	}
	return best
}

func newBucketFilter(p *Patterns, members []uint32, model *textModel, d design) filter {
	windows := chooseWindows(p, members, model, d.depth, 1)
	f := filter{kind: teddy, depth: d.depth, costOf64: int(64 * bucketsNs(d.groups, d.depth) / unitNs)}
	f.GramHash, f.Stride = kernel.NewGramHash(min(d.depth, d.classes[0].shortest), p.fold), 1
	f.buildBuckets(p, windows, d.groups)
	f.buildIndex(p, windows)
	return f
}

// bucketLoad counts a short window for more, as fewer bytes must set it apart.
func bucketLoad(length, depth int) int { return 1 + min(3, max(0, depth-length)) }

// buildBuckets shares the windows out among buckets. An offset is proposed if
// each of the next bytes is one that some window of one bucket has there.
func (f *filter) buildBuckets(p *Patterns, windows []window, groups int) {
	var pieces [][]byte
	total := 0
	for _, w := range windows {
		piece := p.get(w.pattern)[w.offset:]
		pieces = append(pieces, piece[:min(len(piece), f.depth)])
		total += bucketLoad(len(piece), f.depth)
	}
	// Windows that are alike in length and in their first bytes share a bucket best.
	slices.SortFunc(pieces, func(a, b []byte) int { return cmp.Or(len(a)-len(b), bytes.Compare(a, b)) })
	f.groups = make([]kernel.Group, groups)
	placed := 0
	for i, piece := range pieces {
		bucket := i
		if len(pieces) > 8*groups {
			bucket = placed * 8 * groups / total
		}
		placed += bucketLoad(len(piece), f.depth)
		group := &f.groups[bucket/8]
		for offset, b := range piece {
			group.Allow(bucket%8, offset, b)
			if p.fold && ascii.IsLetter(b) {
				group.Allow(bucket%8, offset, b^ascii.CaseBit)
			}
		}
		for offset := len(piece); offset < kernel.MaxDepth; offset++ {
			group.AllowAll(bucket%8, offset)
		}
	}
}
