package corpus

import "bytes"

const (
	longestWord = 12
	// Letters appear here roughly as often as in English.
	letterPool = "eeeeeeeeeeeetttttttttaaaaaaaaoooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummwwffggyyppbvkjxqz"
)

func (s stream) letters(length int) []byte {
	word := make([]byte, length)
	for i := range word {
		word[i] = letterPool[s.below(len(letterPool))]
	}
	return word
}

// fillWithWords writes made-up words, of which one in rarity is a pattern.
func (s stream) fillWithWords(text []byte, patterns [][]byte, rarity int) {
	for at := 0; at < len(text); {
		if s.below(rarity) == 0 {
			at += copy(text[at:], patterns[s.below(len(patterns))])
		} else {
			for end := min(len(text), at+1+s.below(8)); at < end; at++ {
				text[at] = letterPool[s.below(len(letterPool))]
			}
		}
		at += copy(text[at:], " ")
	}
}

func generateWords(p Params) (Workload, error) {
	w := Workload{Text: make([]byte, p.N)}
	random := newStream(p.Seed, "words")
	w.Patterns = append(w.Patterns, random.letters(longestWord))
	for len(w.Patterns) < p.K {
		w.Patterns = append(w.Patterns, random.letters(4+random.below(longestWord-3)))
	}
	newStream(p.Seed, "text").fillWithWords(w.Text, w.Patterns, 100)
	return w, nil
}

func generateSharedPrefixes(p Params) (Workload, error) {
	random := newStream(p.Seed, "shared-prefixes")
	prefix := random.letters(p.M - min(p.M, 5))
	draw := func() []byte { return append(bytes.Clone(prefix), random.letters(p.M-len(prefix))...) }
	w := Workload{Text: make([]byte, p.N)}
	for at := 0; at < p.N; {
		at += copy(w.Text[at:], draw())
	}
	for range p.K {
		w.Patterns = append(w.Patterns, draw())
	}
	return w, nil
}

func generateNestedSuffixes(p Params) (Workload, error) {
	w := Workload{Text: bytes.Repeat([]byte("a"), p.N)}
	run := bytes.Repeat([]byte("a"), p.K)
	for length := 1; length <= p.K; length++ {
		w.Patterns = append(w.Patterns, run[:length:length])
	}
	return w, nil
}

// shortBytes of haystacks are too many for a branch predictor to learn, yet stay in cache.
const shortBytes = 256 << 10

func generateShort(p Params) (Workload, error) {
	random := newStream(p.Seed, "short")
	count := max(1, shortBytes/p.N)
	w := Workload{Text: make([]byte, count*p.N), PerHaystack: true}
	for range p.K {
		w.Patterns = append(w.Patterns, random.letters(p.M))
	}
	random.fillWithWords(w.Text, w.Patterns, max(8, p.N/2))
	for i := range count {
		w.Haystacks = append(w.Haystacks, Span{uint32(i * p.N), uint32((i + 1) * p.N)})
	}
	return w, nil
}
