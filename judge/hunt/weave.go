package hunt

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/needlebench/needlebench/internal/units"
)

// A text that slows a search for given patterns is made of their own pieces: it keeps
// passing whatever filter the matcher has, and then costs as much as it can to settle.

// A cut says which piece of a pattern is taken.
type cut int

const (
	head        cut = iota // its first bytes
	tail                   // its last bytes
	withoutTail            // all but its last bytes
	withoutHead            // all but its first bytes
	inner                  // some bytes from an offset on
	flawed                 // all, with the byte at an offset changed
	whole
	scattered // some of its bytes, at random
	cuts      // how many there are
)

// A weave makes a text of one piece after another.
type weave struct {
	cut            cut
	length, offset int
	// The pieces come from count patterns, from the first on. They take turns, unless they are shuffled.
	first, count int
	shuffled     bool
	separator    string
}

func (w weave) piece(pattern []byte, random *rand.Rand) []byte {
	m := len(pattern)
	length, offset := min(w.length, m), w.offset%m
	switch w.cut {
	case head:
		return pattern[:length]
	case tail:
		return pattern[m-length:]
	case withoutTail:
		return pattern[:max(1, m-length)]
	case withoutHead:
		return pattern[min(m-1, length):]
	case inner:
		return pattern[offset:min(m, offset+length)]
	case flawed:
		changed := bytes.Clone(pattern)
		changed[offset] ^= 1 // keeps most characters valid
		return changed
	case scattered:
		return pattern[random.IntN(length):][:1]
	}
	return pattern
}

// text starts the same at every size.
func (w weave) text(patterns [][]byte, size int) []byte {
	random := rand.New(rand.NewPCG(1, 0))
	text := make([]byte, 0, size)
	for turn := 0; len(text) < size; turn++ {
		chosen := turn % w.count
		if w.shuffled {
			chosen = random.IntN(w.count)
		}
		text = append(append(text, w.piece(patterns[(w.first+chosen)%len(patterns)], random)...), w.separator...)
	}
	return text[:size]
}

// words describes the text for a person.
func (w weave) words(patterns [][]byte) string {
	size := strings.TrimPrefix(units.Plural(w.length, "byte"), "1 ")
	source := fmt.Sprintf("pattern %d", w.first+1)
	if w.count == len(patterns) && w.count > 1 {
		source = "each pattern"
	} else if w.count > 1 {
		source = fmt.Sprintf("each of %d patterns from number %d on", w.count, w.first+1)
	}
	words := "The text repeats " + map[cut]string{
		head:        "the first " + size + " of " + source,
		tail:        "the last " + size + " of " + source,
		withoutTail: "all but the last " + size + " of " + source,
		withoutHead: "all but the first " + size + " of " + source,
		inner:       fmt.Sprintf("the %s from offset %d of %s", size, w.offset, source),
		flawed:      fmt.Sprintf("%s, with its byte %d changed", source, w.offset),
		whole:       source,
		scattered:   "a random one of the first " + size + " of " + source,
	}[w.cut]
	if w.separator != "" {
		words += fmt.Sprintf(", and then %q", w.separator)
	}
	if w.shuffled && w.count > 1 {
		words += ", in random order"
	}
	return words + "."
}

// plainWeaves are the likeliest, which are tried first.
func plainWeaves(patterns [][]byte) (all []weave) {
	shared := len(patterns[0])
	for _, pattern := range patterns {
		for !bytes.HasPrefix(pattern, patterns[0][:shared]) {
			shared--
		}
	}
	for _, w := range []weave{
		{cut: withoutTail, length: 1}, {cut: head, length: max(1, shared)}, {cut: whole}, {cut: withoutHead, length: 1},
		{cut: head, length: 1}, {cut: head, length: 2}, {cut: head, length: 3},
		{cut: head, length: 4}, {cut: head, length: 8},
		{cut: tail, length: 1}, {cut: tail, length: 4}, {cut: scattered, length: 4},
	} {
		w.count, w.shuffled = len(patterns), true
		all = append(all, w)
	}
	return all
}

// mutateWeave changes one trait, for k patterns of up to m bytes.
func (b *breeder) mutateWeave(w weave, m, k int) weave {
	switch b.IntN(8) {
	case 0, 1:
		w.cut = cut(b.IntN(int(cuts)))
	case 2:
		w.length = b.spread(m)
	case 3:
		w.length = min(m, max(1, w.length+b.IntN(5)-2))
	case 4:
		w.offset = b.IntN(m)
	case 5, 6:
		w.first, w.count = b.IntN(k), []int{1, 1, b.spread(k), k}[b.IntN(4)]
	default:
		w.shuffled, w.separator = b.IntN(2) == 0, []string{"", "", " ", "\n"}[b.IntN(4)]
	}
	w.length = max(1, w.length)
	return w
}
