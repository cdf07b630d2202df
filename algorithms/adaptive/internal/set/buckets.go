package set

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/internal/ascii"
)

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
