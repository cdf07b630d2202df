package oracle

import (
	"bytes"
)

// A zCursor measures how much of its pattern starts at each offset.
type zCursor struct {
	read    *reading
	pattern []byte
	z       []int32 // z[i] is the common prefix of pattern and pattern[i:]
	lo, hi  int     // text[lo:hi] is the rightmost known prefix of the pattern
}

func (c *zCursor) common(text []byte, offset int) int {
	length := 0
	if offset < c.hi {
		length = min(int(c.z[offset-c.lo]), c.hi-offset)
	}
	for length < len(c.pattern) && offset+length < len(text) && c.read.of[text[offset+length]] == c.pattern[length] {
		length++
	}
	if offset+length > c.hi {
		c.lo, c.hi = offset, offset+length
	}
	return length
}

type zProber struct {
	cursors []zCursor
	here    []int
}

func newZProber(patterns [][]byte, read *reading) *zProber {
	cursors := make([]zCursor, len(patterns))
	for i, pattern := range patterns {
		c := &cursors[i]
		c.read, c.pattern, c.z = read, pattern, make([]int32, len(pattern))
		for offset := 1; offset < len(pattern); offset++ {
			c.z[offset] = int32(c.common(pattern, offset))
		}
	}
	return &zProber{cursors: cursors}
}

func (p *zProber) begin() {
	for i := range p.cursors {
		p.cursors[i].hi = 0
	}
}

func (p *zProber) at(text []byte, offset int) []int {
	p.here = p.here[:0]
	for i := range p.cursors {
		if c := &p.cursors[i]; c.common(text, offset) == len(c.pattern) {
			p.here = append(p.here, i)
		}
	}
	return p.here
}

// A trieNode's edge spells a whole stretch in which no pattern branches or ends.
type trieNode struct {
	edge     []byte
	labels   []byte // the first byte of each child's edge
	children []*trieNode
	patterns []int // that end here
}

type trieProber struct {
	read    *reading
	root    trieNode
	longest int
	runEnd  int   // the run of equal bytes at the last offset reaches to here
	here    []int // the last answer
}

func newTrieProber(patterns [][]byte, read *reading) *trieProber {
	p := &trieProber{read: read}
	for i := range patterns {
		p.longest = max(p.longest, len(patterns[i]))
		end := p.root.insert(patterns[i])
		end.patterns = append(end.patterns, i)
	}
	return p
}

func (n *trieNode) insert(rest []byte) *trieNode {
	for len(rest) > 0 {
		at := bytes.IndexByte(n.labels, rest[0])
		if at < 0 {
			at = len(n.labels)
			n.labels, n.children = append(n.labels, rest[0]), append(n.children, &trieNode{edge: rest})
		}
		child, shared := n.children[at], 0
		for shared < min(len(rest), len(child.edge)) && rest[shared] == child.edge[shared] {
			shared++
		}
		if shared < len(child.edge) {
			n.children[at] = &trieNode{edge: child.edge[:shared], labels: []byte{child.edge[shared]}, children: []*trieNode{child}}
			child.edge = child.edge[shared:]
		}
		n, rest = n.children[at], rest[shared:]
	}
	return n
}

func (p *trieProber) begin() { p.runEnd = 0 }

func (p *trieProber) at(text []byte, offset int) []int {
	if offset+p.longest <= p.runEnd { // the same window as at the last offset
		return p.here
	}
	if offset >= p.runEnd {
		for p.runEnd = offset; p.runEnd < len(text) && text[p.runEnd] == text[offset]; {
			p.runEnd++
		}
	}
	p.here = p.here[:0]
	for n, rest := &p.root, text[offset:]; len(rest) > 0; rest = rest[len(n.edge):] {
		at := bytes.IndexByte(n.labels, p.read.of[rest[0]])
		if at < 0 || !p.read.hasPrefix(rest, n.children[at].edge) {
			break
		}
		n = n.children[at]
		p.here = append(p.here, n.patterns...)
	}
	return p.here
}
