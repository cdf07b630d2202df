package automaton

// A trieNode is a node of the sparse trie, which comes first so that the dense
// table can be allocated once, at its final size. Nodes are in breadth-first
// order, so a node's children are neighbours, and follow those of the node before.
type trieNode struct {
	pattern  int32 // the lowest pattern that ends here, or -1
	children uint16
	label    byte
}

// A passage is a pattern on its way down the trie.
type passage struct {
	pattern, node int32
	label         byte
}

// newTrie also returns, for each pattern, the next higher one that equals it, or
// -1. It returns nil if the trie needs more than maxNodes. It works a level at a
// time, as a radix sort does, which spares the cache misses of walking from the root.
func newTrie(patterns [][]byte, backward bool, maxNodes int) (trie []trieNode, equal []int32) {
	trie, equal = []trieNode{{pattern: -1}}, make([]int32, len(patterns))
	level, next := make([]passage, len(patterns)), make([]passage, len(patterns))
	for i := range level { // highest first, so that the lowest is entered last
		level[i].pattern = int32(len(patterns) - 1 - i)
	}
	var place [256]int32 // zero between nodes
	for depth := 0; len(level) > 0; depth++ {
		next = next[:0]
		for rest := level; len(rest) > 0; {
			parent, firstChild, size := rest[0].node, len(trie), 0
			for ; size < len(rest) && rest[size].node == parent; size++ {
				p := &rest[size]
				pattern := patterns[p.pattern]
				if len(pattern) == depth {
					equal[p.pattern], trie[parent].pattern, p.node = trie[parent].pattern, p.pattern, -1
					continue
				}
				if p.label = pattern[depth]; backward {
					p.label = pattern[len(pattern)-1-depth]
				}
				if place[p.label]++; place[p.label] == 1 {
					trie = append(trie, trieNode{pattern: -1, label: p.label})
				}
			}
			if len(trie) > maxNodes {
				return nil, nil
			}
			trie[parent].children = uint16(len(trie) - firstChild)
			next = distribute(rest[:size], trie, firstChild, &place, next)
			rest = rest[size:]
		}
		level, next = next, level
	}
	return trie, equal
}

// distribute appends one node's passages to next, grouped by child. place holds
// each label's count, and is cleared.
func distribute(passages []passage, trie []trieNode, firstChild int, place *[256]int32, next []passage) []passage {
	for child := firstChild; child < len(trie); child++ {
		start, label := len(next), trie[child].label
		next = next[:start+int(place[label])]
		for i := start; i < len(next); i++ {
			next[i].node = int32(child)
		}
		place[label] = int32(start)
	}
	for _, p := range passages {
		if p.node >= 0 {
			next[place[p.label]].pattern = p.pattern
			place[p.label]++
		}
	}
	for _, child := range trie[firstChild:] {
		place[child.label] = 0
	}
	return next
}
