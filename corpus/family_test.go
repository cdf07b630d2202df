package corpus

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestShapes(t *testing.T) {
	for name, want := range map[string]string{
		"run-then-b":        "aaaaaaaaaaab [aaaab]",
		"b-then-run":        "aaaaaaaaaaaa [baaaa]",
		"b-in-middle":       "aaaaaaaaaaaa [aabaa]",
		"short-runs":        "aaaabaaaabaa [aaaaa]",
		"all-match":         "aaaaaaaaaaaa [aaaaa]",
		"periodic":          "abababababab [abbba]",
		"fibonacci":         "abaababaabaa [ababb]",
		"thue-morse":        "abbabaabbaab [abbaa]",
		"absent-first-byte": "acacacacacac [ab]",
		"nested-suffixes":   "aaaaaaaaaaaa [a]",
	} {
		w := mustGenerate(t, name, Params{N: 12, M: 5, K: 1, Seed: 1})
		if got := fmt.Sprintf("%s %s", w.Text, w.Patterns); got != want {
			t.Errorf("%s = %s, want %s", name, got, want)
		}
	}
}

func TestEveryFamilyAtAnySize(t *testing.T) {
	for _, family := range Families() {
		if family.Maker.Missing != nil && family.Maker.Missing() != nil {
			continue
		}
		for _, p := range []Params{{N: 1, M: 1, K: 1, Seed: 1}, {N: 2, M: 9, K: 3, Seed: 1}, {N: 1000, M: 2, K: 1, Seed: 2}, {N: 5000, M: 300, K: 40, Seed: 3}} {
			n, m, k := mustGenerate(t, family.Name, p).Size()
			if n != p.N || k != p.K || m != p.M && family.Maker.Length == nil {
				t.Errorf("%s at %+v has n=%d m=%d k=%d", family.Name, p, n, m, k)
			}
		}
	}
}

// Stored results carry workload hashes, so these bytes must stay the same on every platform.
func TestGeneratedBytesNeverChange(t *testing.T) {
	hash := sha256.New()
	for _, name := range []string{"random-2", "random-4", "random-256", "hash-collision", "words", "shared-prefixes", "short", "periodic"} {
		w := mustGenerate(t, name, Params{N: 200, M: 16, K: 3, Seed: 7})
		fmt.Fprint(hash, w.Text, w.Patterns)
	}
	if got, want := fmt.Sprintf("%x", hash.Sum(nil)[:8]), "4720f2c947562d45"; got != want {
		t.Errorf("hash = %s, want %s", got, want)
	}
	if bytes.Equal(mustGenerate(t, "random-2", Params{N: 99, M: 4, K: 1, Seed: 1}).Text, mustGenerate(t, "random-2", Params{N: 99, M: 4, K: 1, Seed: 2}).Text) {
		t.Error("the seed changes nothing")
	}
}

func TestHashCollides(t *testing.T) {
	hash := func(s []byte) (h uint32) {
		for _, b := range s {
			h = h*16777619 + uint32(b)
		}
		return h
	}
	for _, m := range []int{8, 256, 65536} {
		w := mustGenerate(t, "hash-collision", Params{N: m, M: m, K: 1, Seed: 1})
		if bytes.Equal(w.Text, w.Patterns[0]) || hash(w.Text) != hash(w.Patterns[0]) {
			t.Errorf("m=%d: %q does not collide with a's", m, w.Patterns[0][m-8:])
		}
	}
}

func TestProfilesCoverEveryFamily(t *testing.T) {
	for _, profile := range []string{"default", "full"} {
		plan, err := Profile(profile, Selection{})
		if err != nil {
			t.Fatal(err)
		}
		for _, family := range Families() {
			if family.Maker.Missing == nil && !slices.ContainsFunc(plan.Cases, func(c Case) bool { return c.Name == family.Name }) {
				t.Errorf("%s lacks %s", profile, family.Name)
			}
		}
	}
}

func TestJobsHaveFewMatchesAndNeverChange(t *testing.T) {
	hash := sha256.New()
	for _, family := range slices.DeleteFunc(Families(), func(f Family) bool { return f.Kind != Job })[:8] {
		w := mustGenerate(t, family.Name, Params{N: 64 << 10, K: 100, Seed: 7})
		fmt.Fprint(hash, w.Text, w.Patterns)
		matches := 0
		for _, pattern := range w.Patterns {
			matches += bytes.Count(w.Text, pattern)
		}
		_, m, _ := w.Size()
		if matches < 5 || matches > 50 || m > family.Maker.Length(1) || !strings.HasPrefix(family.About, "generated") {
			t.Errorf("%s has %d matches, and patterns of up to %d bytes", family.Name, matches, m)
		}
	}
	if got, want := fmt.Sprintf("%x", hash.Sum(nil)[:8]), "d4321016d94276f4"; got != want {
		t.Errorf("hash = %s, want %s", got, want)
	}
}

func TestNewerFamiliesAreWhatTheySayAndNeverChange(t *testing.T) {
	hash := sha256.New()
	made := func(name string, m, k int) (w Workload, counts []int) {
		w = mustGenerate(t, name, Params{N: 256 << 10, M: m, K: k, Seed: 7})
		fmt.Fprint(hash, w.Text, w.Patterns)
		for _, pattern := range w.Patterns {
			counts = append(counts, bytes.Count(w.Text, pattern))
		}
		return w, counts
	}

	w, counts := made("recurring-message", 48, 1)
	if lines := bytes.Count(w.Text, []byte("\n")); counts[0] < lines/5 || counts[0] > lines/3 {
		t.Errorf("the message is on %d of %d lines", counts[0], lines)
	}
	w, _ = made("early-matches", 1, 50)
	early := slices.DeleteFunc(slices.Clone(w.Haystacks), func(line Span) bool {
		head := w.Text[line.Start:min(line.End, line.Start+16)]
		return !slices.ContainsFunc(w.Patterns, func(pattern []byte) bool { return bytes.Contains(head, pattern) })
	})
	if 4*len(early) < 3*len(w.Haystacks) || len(early) == len(w.Haystacks) {
		t.Errorf("%d of %d lines match early", len(early), len(w.Haystacks))
	}
	w, counts = made("domains", 1, 100)
	if slices.Max(counts) == 0 || slices.ContainsFunc(w.Patterns, func(pattern []byte) bool { return pattern[0] != '.' }) {
		t.Errorf("the domains are %q", w.Patterns)
	}
	if _, counts = made("embedded-dictionary", 1, 1000); slices.Max(counts[:10]) < 1000 {
		t.Errorf("the commonest words occur %v times", counts[:10])
	}

	// By Zipf's law, each tenfold of the ranks has as many of the text's words as the one before.
	w, counts = made("unspaced-dictionary", 1, 5000)
	var tenfolds [2]int
	for rank, count := range counts {
		if rank >= 50 && len(w.Patterns[rank]) > 3 {
			tenfolds[min(1, rank/500)] += count
		}
	}
	if bytes.ContainsAny(w.Text, " e") || tenfolds[0] > 2*tenfolds[1] || tenfolds[1] > 2*tenfolds[0] {
		t.Errorf("ranks 50 to 499, and 500 to 4,999, occur %v times", tenfolds)
	}

	if got, want := fmt.Sprintf("%x", hash.Sum(nil)[:8]), "253c73cc609c272d"; got != want {
		t.Errorf("hash = %s, want %s", got, want)
	}
}
