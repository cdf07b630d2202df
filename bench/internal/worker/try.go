package worker

import (
	"sort"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
)

// tryPrefixes times ever longer starts of the text, until one takes long enough to go by.
func tryPrefixes(w corpus.Workload, run func(prefix corpus.Workload) Reply) Reply {
	const (
		shortest, growth, longest = 1 << 10, 4, 4 << 20
		longEnough                = 3 * time.Millisecond
	)
	run(prefixOf(w, 1)) // some matchers build a table on first use
	for size := shortest; ; size *= growth {
		prefix := prefixOf(w, size)
		touchPages(prefix.Text)
		reply := run(prefix)
		if reply.Status == benchfile.OK && reply.Elapsed < longEnough && size < min(longest, len(w.Text)) {
			continue
		}
		if reply.Status == benchfile.OK && reply.Elapsed < growth*longEnough { // one interruption should not decide
			if again := run(prefix); again.Status != benchfile.OK || again.Elapsed < reply.Elapsed {
				reply = again
			}
		}
		reply.Elapsed, reply.Units = max(1, reply.Elapsed), max(1, len(prefix.Text))
		return reply
	}
}

// prefixOf keeps whole haystacks, and at least one. Where those would be far too few or too many bytes, it cuts the next.
func prefixOf(w corpus.Workload, size int) corpus.Workload {
	if all := w.Haystacks; len(all) > 0 && size < len(w.Text) {
		within := sort.Search(len(all), func(i int) bool { return int(all[i].End) > size })
		w.Haystacks = all[:max(1, within)]
		if within < len(all) && !w.PerHaystack && 2*int(all[within].Start) <= size {
			w.Haystacks = append(all[:within:within], corpus.Span{Start: all[within].Start, End: uint32(size)})
		}
		size = int(w.Haystacks[len(w.Haystacks)-1].End)
	}
	w.Text = w.Text[:min(size, len(w.Text))]
	return w
}
