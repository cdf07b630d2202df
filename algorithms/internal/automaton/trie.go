package automaton

// A trieNode lists its children by links, 0 meaning none. The sparse trie comes
// first so that the dense table can be allocated once, at its final size.
type trieNode struct {
	child, sibling int32
	pattern        int32 // the lowest pattern that ends here, or -1
	label          byte
}

// newTrie also returns, for each pattern, the next higher one that equals it, or
// -1. It returns nil if the trie needs more than maxNodes.
func newTrie(patterns [][]byte, backward bool, maxNodes int) (trie []trieNode, equal []int32) {
	trie = []trieNode{{pattern: -1}}
	equal = make([]int32, len(patterns))
	for p := len(patterns) - 1; p >= 0; p-- {
		pattern, at := patterns[p], int32(0)
		for i, label := range pattern {
			if backward {
				label = pattern[len(pattern)-1-i]
			}
			child := trie[at].child
			for child != 0 && trie[child].label != label {
				child = trie[child].sibling
			}
			if child == 0 {
				if len(trie) >= maxNodes {
					return nil, nil
				}
				child = int32(len(trie))
				trie = append(trie, trieNode{sibling: trie[at].child, pattern: -1, label: label})
				trie[at].child = child
			}
			at = child
		}
		equal[p], trie[at].pattern = trie[at].pattern, int32(p)
	}
	return trie, equal
}
