package overlap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEveryStartIsSettledOnceWithAllAroundIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		text := make([]byte, random.IntN(250))
		for i := range text {
			text[i] = byte(i)
		}
		k, size, next := Keeper{Behind: random.IntN(5), Ahead: random.IntN(20)}, 1+random.IntN(90), 0
		k.Each(slices.Chunk(text, size), func(w Window) int {
			end := w.Base + len(w.Text)
			hasContext := (w.Base == 0 || w.From >= k.Behind) && (end == len(text) || w.To+k.Ahead <= len(w.Text))
			if w.Base+w.From != next || !slices.Equal(w.Text, text[w.Base:end]) || !hasContext {
				t.Fatalf("%d bytes in pieces of %d, with %d behind and %d ahead: after %d comes %+v", len(text), size, k.Behind, k.Ahead, next, w)
			}
			next = w.Base + w.To
			return 0
		})
		if next != len(text) {
			t.Fatalf("it settled %d of %d", next, len(text))
		}
	}
}
