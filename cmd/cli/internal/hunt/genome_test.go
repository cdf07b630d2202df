package hunt

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/needlebench/needlebench/corpus"
)

// Whatever is bred must come back from worst.toml as the bytes that were measured.
func TestFindingsReplay(t *testing.T) {
	h := &hunter{Config: Config{Op: corpus.Count, Seed: 3}, breeder: breeder{rand.New(rand.NewPCG(1, 1)), 512}}
	path, replayed := filepath.Join(t.TempDir(), "worst.toml"), 0
	for range 300 {
		g := h.cross(h.mutate(h.mutate(h.random())), h.random())
		want, err := h.generate(g, 2048)
		if err != nil {
			continue
		}
		if err := os.WriteFile(path, h.suite(candidate{genome: g, n: 2048}, &sizes{2048, max(16, g.m)}), 0o666); err != nil {
			t.Fatal(err)
		}
		plan, err := corpus.Suite(path, corpus.Selection{})
		if err != nil {
			t.Fatal(err)
		}
		for i, c := range plan.Cases {
			got, err := c.Load()
			if err != nil || i == 0 && !(bytes.Equal(got.Text, want.Text) && bytes.Equal(got.Patterns[0], want.Patterns[0])) {
				t.Fatalf("case %d of %s: %v", i, g.words(), err)
			}
		}
		replayed++
	}
	if replayed < 250 {
		t.Errorf("only %d of 300 recipes could be made", replayed)
	}
}

func TestSimplifyingEnds(t *testing.T) {
	b := breeder{rand.New(rand.NewPCG(2, 2)), 512}
	for range 300 {
		g := b.random()
		for steps := 0; len(simpler(g)) > 0; steps++ {
			if options := simpler(g); steps < 1000 {
				g = options[b.IntN(len(options))]
			} else {
				t.Fatalf("%s never gets simple", g.words())
			}
		}
	}
}
