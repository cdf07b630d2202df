package automaton

import "slices"

// A trie has its nodes in breadth-first order, so a node's children are
// neighbours, and follow those of the node before.
type trie struct {
	nodes  []node  // and one more, to end the last one's children
	labels []byte  // of the edge into each node
	levels []int32 // the first node of each depth
	equal  []int32 // for each pattern, the next higher one with the same bytes, or -1
}

type node struct {
	firstChild int32
	fallback   State
	// ending is that of the longest pattern which is a suffix of this node, or 0.
	// Until the node is linked, it is 1 more than the lowest pattern that it spells.
	ending int32
}

// A passage is a pattern on its way down the trie.
type passage struct {
	pattern, node int32
	label         byte
}

// newTrie works a level at a time, as a radix sort does, which spares the cache
// misses of walking from the root.
func newTrie(patterns [][]byte, backward bool) trie {
	t := trie{nodes: []node{{}}, labels: []byte{0}, equal: make([]int32, len(patterns))}
	level, next := make([]passage, len(patterns)), make([]passage, len(patterns))
	bytesLeft := 0
	for i := range level { // highest first, so that the lowest is entered last
		level[i].pattern = int32(len(patterns) - 1 - i)
		bytesLeft += len(patterns[i])
	}
	var place [256]int32 // zero between nodes
	t.nodes[0].firstChild = 1
	for depth := 0; len(level) > 0; depth++ {
		t.levels = append(t.levels, level[0].node)
		// Once the patterns have parted, the size is nearly known, and growing by steps would take twice the room.
		if width := len(t.nodes) - int(level[0].node); 2*width > len(level) {
			t.nodes, t.labels = slices.Grow(t.nodes, bytesLeft+1), slices.Grow(t.labels, bytesLeft)
		}
		next = next[:0]
		for rest := level; len(rest) > 0; {
			size := t.addChildren(rest, patterns, depth, backward, &place)
			next = t.distribute(rest[:size], &place, next)
			rest = rest[size:]
		}
		level, next = next, level
		bytesLeft -= len(level)
	}
	t.nodes = append(t.nodes, node{firstChild: int32(len(t.nodes))})
	return t
}

// addChildren takes the leading passages, which are at one node, and returns how
// many those are. It leaves each label's count in place.
func (t *trie) addChildren(passages []passage, patterns [][]byte, depth int, backward bool, place *[256]int32) (size int) {
	parent := passages[0].node
	t.nodes[parent].firstChild = int32(len(t.nodes))
	for ; size < len(passages) && passages[size].node == parent; size++ {
		p := &passages[size]
		pattern := patterns[p.pattern]
		if len(pattern) == depth {
			t.equal[p.pattern], t.nodes[parent].ending = t.nodes[parent].ending-1, p.pattern+1
			p.pattern = -1
			continue
		}
		p.label = pattern[depth]
		if backward {
			p.label = pattern[len(pattern)-1-depth]
		}
		place[p.label]++
		if place[p.label] == 1 {
			t.nodes, t.labels = append(t.nodes, node{}), append(t.labels, p.label)
		}
	}
	return size
}

// distribute appends one node's passages to next, grouped by child, and clears place.
func (t *trie) distribute(passages []passage, place *[256]int32, next []passage) []passage {
	firstChild := int(t.nodes[passages[0].node].firstChild)
	for child := firstChild; child < len(t.nodes); child++ {
		start, label := len(next), t.labels[child]
		next = next[:start+int(place[label])]
		for i := start; i < len(next); i++ {
			next[i].node = int32(child)
		}
		place[label] = int32(start)
	}
	for _, p := range passages {
		if p.pattern >= 0 {
			next[place[p.label]].pattern = p.pattern
			place[p.label]++
		}
	}
	for _, label := range t.labels[firstChild:] {
		place[label] = 0
	}
	return next
}
