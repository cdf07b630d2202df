package corpus

import (
	"bytes"
	"reflect"
	"testing"
)

func mustGenerate(t *testing.T, name string, p Params) Workload {
	t.Helper()
	family, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	w, err := family.Generate(p)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestWhatEachFamilyVaries(t *testing.T) {
	for _, c := range []struct {
		family          string
		k               int
		patterns, texts bool
	}{
		{family: "run-then-b", k: 1},
		{family: "run-then-b", k: 5, patterns: true},
		{family: "nested-suffixes", k: 5},
		{family: "fibonacci", k: 1, texts: true},
		{family: "random-4", k: 1, patterns: true, texts: true},
		{family: "words", k: 5, patterns: true, texts: true},
		{family: "shared-prefixes", k: 5, patterns: true, texts: true},
		{family: "short", k: 1, patterns: true},
		{family: "prose", k: 1, patterns: true, texts: true},
		{family: "prose-words", k: 5, patterns: true, texts: true},
	} {
		const n = 1000
		w := mustGenerate(t, c.family, Params{N: n, M: 16, K: c.k, Seed: 1})
		if (w.Redraw != nil) != c.patterns || (w.Texts != nil) != c.texts {
			t.Errorf("%s, k=%d: has draws %v and texts %v", c.family, c.k, w.Redraw != nil, w.Texts != nil)
			continue
		}
		if c.patterns {
			second, _ := w.Redraw(1)
			again, _ := w.Redraw(1)
			if reflect.DeepEqual(second.Patterns, w.Patterns) || !reflect.DeepEqual(second.Patterns, again.Patterns) {
				t.Errorf("%s: a draw must differ from the first, and be the same each time", c.family)
			}
			if len(second.Text) != len(w.Text) || len(second.Patterns) != c.k {
				t.Errorf("%s: a draw has other sizes", c.family)
			}
		}
		if c.texts {
			texts, _ := w.Texts(3)
			if len(texts) != 3*n || !bytes.Equal(texts[:n], w.Text) || bytes.Equal(texts[n:2*n], w.Text) {
				t.Errorf("%s: want three texts, of which only the first is the workload's", c.family)
			}
		}
	}
}

func TestNeighbouringSeedsShareNoDraw(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(5) {
		w := mustGenerate(t, "random-256", Params{N: 16, M: 16, K: 1, Seed: seed})
		for number := 1; number <= 20; number++ {
			draw, _ := w.Redraw(number)
			seen[string(draw.Patterns[0])] = true
		}
	}
	if len(seen) != 100 {
		t.Errorf("100 draws hold %d different patterns", len(seen))
	}
}

func TestGivenPatternsAreRedrawnOnlyAsSubsets(t *testing.T) {
	family, _ := Lookup("random-4")
	source := Source{Family: family, Patterns: []string{"A", "C", "G", "T"}}
	for k, redrawn := range map[int]bool{4: false, 2: true} {
		plan, err := Sources(Selection{N: []int{100}, K: []int{k}}, source)
		if err != nil {
			t.Fatal(err)
		}
		if w, _ := plan.Cases[0].Load(); (w.Redraw != nil) != redrawn {
			t.Errorf("k = %d of 4: redrawn = %v", k, !redrawn)
		}
	}
}
