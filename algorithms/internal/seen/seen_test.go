package seen

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEachPatternIsKeptOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		var set Set
		var marks Marks
		var want []int
		for range round {
			pattern := random.IntN(1 + round*round/10)
			isNew := !slices.Contains(want, pattern)
			if isNew {
				want = append(want, pattern)
			}
			if marks.Add(pattern); set.Has(pattern) == isNew || set.Add(pattern) != isNew {
				t.Fatalf("it is wrong about %d, after %v", pattern, want)
			}
		}
		if marked := marks.Release(); !slices.Equal(set.Patterns, want) || !slices.Equal(marked, want) {
			t.Fatalf("got %v and %v, want %v", set.Patterns, marked, want)
		}
	}
}
