package hunt

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"slices"
	"testing"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// Whatever is bred must come back from worst.toml as the bytes that were measured.
func TestFindingsReplay(t *testing.T) {
	h := &hunter{
		meter:   &meter{Config: Config{Op: operation.Count, Seed: 3, Mode: corpus.Mode{IgnoreCase: true}}},
		breeder: smallBreeder(1),
	}
	results, err := os.Create(filepath.Join(t.TempDir(), "bench.txt"))
	if err != nil {
		t.Fatal(err)
	}
	defer results.Close()
	h.Results = results
	replayed := 0
	for i := range 300 {
		g := h.cross(h.mutate(h.mutate(h.random())), h.random())
		if i%2 == 0 {
			g = h.mutate(h.withSet(g))
			g.k = min(g.k, 70)
		}
		want, err := h.generate(g, 2048)
		if err != nil {
			continue
		}
		s := summary{Config: h.Config, findings: []*finding{h.describe(candidate{genome: g, n: 2048}, proof{})}}
		if err := s.save(); err != nil {
			t.Fatal(err)
		}
		plan, err := corpus.Suite(s.path(suiteFile), corpus.Selection{})
		if err != nil {
			t.Fatal(err)
		}
		for i, c := range plan.Cases {
			got, err := c.Load()
			same := bytes.Equal(got.Text, want.Text) && slices.EqualFunc(got.Patterns, want.Patterns, bytes.Equal)
			if err != nil || !got.Mode.IgnoreCase || i == 0 && !same {
				t.Fatalf("case %d of %s: %v", i, g.words(), err)
			}
		}
		replayed++
	}
	if replayed < 250 {
		t.Errorf("only %d of 300 recipes could be made", replayed)
	}
}

func smallBreeder(seed uint64) breeder {
	b := newBreeder(seed, true)
	b.maxM = 512
	return b
}

func TestSetsAreWhatTheirWordsSay(t *testing.T) {
	h := newHunter(new(meter))
	for _, c := range []struct {
		set  set
		want string // ? is any letter
	}{
		{set{k: 2, kinship: sharedPrefix, tagBytes: 2}, "abcd?? abcd??"},
		{set{k: 2, kinship: sharedSuffix, tagBytes: 1}, "?bcdef ?bcdef"},
		{set{k: 2, kinship: sharedEnds, tagBytes: 1}, "abc?ef abc?ef"},
		{set{k: 3, kinship: movingFlaw, tagBytes: 1}, "?bcdef ab?def abcd?f"},
		{set{k: 3, kinship: nestedPrefixes}, "abcdef abcd ab"},
		{set{k: 3, kinship: nestedSuffixes}, "abcdef cdef ef"},
		{set{k: 3, kinship: mixedLengths, tagBytes: 1}, "abcdef? abcde? abcd?"},
		{set{k: 2, kinship: shifted}, "abcdef bcdefa"},
		{set{k: 3, kinship: shifted, outsider: outsider{length: 2}}, "abcdef bcdefa ab"},
		{set{k: 2, kinship: unrelated, outsider: outsider{length: 2, absent: true}}, "?????? ~~"},
	} {
		g := genome{shape: letters, alphabet: 8, m: 6, set: c.set}
		w, err := h.generate(g, 64)
		got := string(bytes.Join(w.Patterns, []byte(" ")))
		if matched, _ := path.Match(c.want, got); err != nil || !matched {
			t.Errorf("%s: got %q, %v; want %q", g.setWords(), got, err, c.want)
		}
	}
}

func TestSimplifyingEnds(t *testing.T) {
	b := smallBreeder(2)
	for range 300 {
		g := b.withSet(b.random())
		for steps := 0; len(simpler(g)) > 0; steps++ {
			if steps == 1000 {
				t.Fatalf("%s never gets simple", g.words())
			}
			options := simpler(g)
			g = options[b.IntN(len(options))]
		}
	}
}
