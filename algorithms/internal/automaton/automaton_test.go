package automaton

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// Whichever nodes have rows, both directions give what the definition does.
func TestAnyShareOfRows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	word := func(length int) (made []byte) {
		for range length {
			made = append(made, "aabc"[random.IntN(4)])
		}
		return made
	}
	for round := range 200 {
		var patterns [][]byte
		for range 1 + random.IntN(30) {
			patterns = append(patterns, word(1+random.IntN(3)+random.IntN(20)))
		}
		text := append(word(random.IntN(2*tile)), bytes.Join(patterns, nil)...)
		options := Options{PartialBytes: RowBytes(3) * (round % 40), Fold: round%3 == 0}
		searched := text
		if options.Fold {
			searched = bytes.ReplaceAll(text, []byte("a"), []byte("A"))
		}
		forward, backward := Forward(patterns, options), NewBackward(patterns, options)
		block, state, total := backward.Label(searched, 0, len(text)), State(0), 0
		for i := range text {
			lowest, deepest := -1, 0
			for id, pattern := range patterns {
				if bytes.HasPrefix(text[i:], pattern) {
					total++
					if lowest < 0 {
						lowest = id
					}
				}
				for length := min(len(pattern), i+1); length > deepest && i < 300; length-- {
					if bytes.HasSuffix(text[:i+1], pattern[:length]) {
						deepest = length
					}
				}
			}
			if got, _ := backward.Preferred(block.States[i]); block.States[i].Matches() != (lowest >= 0) || lowest >= 0 && got != lowest {
				t.Fatalf("%q at %d of %q: the lowest pattern is %d, want %d", patterns, i, text, got, lowest)
			}
			if state = forward.Next(state, searched[i]); i < 300 && int(forward.summary(state).depth) != deepest {
				t.Fatalf("%q at %d of %q: the depth is %d, want %d", patterns, i, text, int(forward.summary(state).depth), deepest)
			}
		}
		first := block.NextMatch(0)
		want, _ := backward.Preferred(block.States[first])
		if got, _ := forward.Leftmost(searched, 0); got.Start != first || got.Pattern != want {
			t.Fatalf("%q in %q: the leftmost is %+v, want pattern %d at %d", patterns, text, got, want, first)
		}
		if forward.CountAll(searched) != total || block.Count() != total {
			t.Fatalf("%q in %q: counted %d and %d, want %d", patterns, text, forward.CountAll(searched), block.Count(), total)
		}
	}
}
