package automaton

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/needlebench/needlebench/algorithms"
)

func everyMatch(patterns [][]byte, text []byte) (matches []algorithms.Match) {
	for start := range text {
		for id, pattern := range patterns {
			if bytes.HasPrefix(text[start:], pattern) {
				matches = append(matches, algorithms.Match{Pattern: id, Start: start, End: start + len(pattern)})
			}
		}
	}
	return matches
}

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
		switch round % 10 {
		case 1: // leaves no class for the bytes that no pattern holds
			for b := range 256 {
				patterns = append(patterns, append(word(2), byte(b), byte(random.IntN(256))))
			}
		case 2:
			patterns = append(patterns, word(span/2), bytes.Repeat([]byte("a"), span/2))
		case 3:
			patterns = append(patterns, bytes.Repeat([]byte("a"), span/2+1))
		case 4:
			patterns = append(patterns, word(span))
		}
		joined := bytes.Join(patterns, []byte{byte(round) | 0x80}[:round%2])
		text := slices.Concat(word(random.IntN(tile)), joined, word(random.IntN(2*tile)), joined)
		options := Options{PartialBytes: RowBytes(3) * (round % 40), Fold: round%3 == 0 && round%10 != 1}
		if round%7 == 0 {
			options.TableBytes = 1 << 30
		}
		searched := text
		if options.Fold {
			searched = bytes.ReplaceAll(text, []byte("a"), []byte("A"))
		}

		want := everyMatch(patterns, text)
		checkForward(t, Forward(patterns, options), patterns, text, searched, want)
		checkBackward(t, NewBackward(patterns, options), searched, want)
		if t.Failed() {
			t.Fatalf("round %d: %q in %q", round, patterns, searched)
		}
	}
}

func checkForward(t *testing.T, forward *Automaton, patterns [][]byte, text, searched []byte, want []algorithms.Match) {
	var state State
	for i := range min(len(text), 300) {
		deepest := 0
		for _, pattern := range patterns {
			for length := min(len(pattern), i+1); length > deepest; length-- {
				if bytes.HasSuffix(text[:i+1], pattern[:length]) {
					deepest = length
				}
			}
		}
		state = forward.Next(state, searched[i])
		if depth := forward.Depth(state); depth != deepest {
			t.Errorf("at %d the depth is %d, want %d", i, depth, deepest)
		}
	}
	if first, _ := forward.Leftmost(searched, 0); first != want[0] || forward.CountAll(searched) != len(want) {
		t.Errorf("the leftmost is %+v of %d, want %+v of %d", first, forward.CountAll(searched), want[0], len(want))
	}
}

func checkBackward(t *testing.T, backward *Backward, text []byte, want []algorithms.Match) {
	var all, disjoint, wantDisjoint []algorithms.Match
	into := func(list *[]algorithms.Match) func(algorithms.Match) bool {
		return func(match algorithms.Match) bool {
			*list = append(*list, match)
			return true
		}
	}
	block := backward.Label(text, 0, len(text))
	block.All(0, into(&all))
	slices.SortFunc(all, func(a, b algorithms.Match) int { return (a.Start-b.Start)<<16 + a.Pattern - b.Pattern })
	if count := block.Count(); !slices.Equal(all, want) || count != len(want) {
		t.Errorf("All gives %d matches and Count %d, or other ones than the %d", len(all), count, len(want))
	}

	resume := 0
	for _, match := range want {
		if match.Start >= resume {
			wantDisjoint, resume = append(wantDisjoint, match), match.End
		}
	}
	block.EachDisjoint(0, into(&disjoint))
	if count, _ := block.CountDisjoint(); !slices.Equal(disjoint, wantDisjoint) || count != len(disjoint) {
		t.Errorf("Disjoint counts %d and gives %d matches, or other ones than the %d", count, len(disjoint), len(wantDisjoint))
	}
}
