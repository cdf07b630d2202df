package automaton

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAReaderKnowsWhatMatchedAndWhatMayYet(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	letters := func(count int) []byte {
		made := make([]byte, count)
		for i := range made {
			made[i] = byte(random.IntN(2)) // a zero byte is what an empty slot holds
		}
		return made
	}
	for range 300 {
		period := letters(1 + random.IntN(4))
		text := slices.Concat(bytes.Repeat(period, 20), letters(20), bytes.Repeat(period, 20))
		patterns := [][]byte{slices.Concat(text[:random.IntN(12)], letters(2)), letters(5), letters(9)}
		room := random.IntN(600) // so that some states have no row
		reader := Reader{Unfinished: Forward(patterns, Options{TableBytes: room, PartialBytes: room}).Unfinished(nil)}

		var state State
		end := 0
		for piece := range slices.Chunk(text, 1+random.IntN(12)) {
			wantsMatch, wantedDepth := false, 0
			for range piece {
				end++
				wantsMatch = wantsMatch || slices.ContainsFunc(patterns, func(p []byte) bool { return bytes.HasSuffix(text[:end], p) })
			}
			for _, pattern := range patterns {
				for depth := range len(pattern) + 1 {
					if bytes.HasSuffix(text[:end], pattern[:depth]) {
						wantedDepth = max(wantedDepth, depth)
					}
				}
			}

			var hasMatched bool
			if state, hasMatched = reader.Read(state, piece); hasMatched != wantsMatch || reader.Depth(state) != wantedDepth {
				t.Fatalf("%v after %v: matched %v at depth %d, want %v at %d", patterns, text[:end], hasMatched, reader.Depth(state), wantsMatch, wantedDepth)
			}
		}
	}
}
