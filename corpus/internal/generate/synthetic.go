package generate

import "bytes"

const (
	shortestWord, longestWord = 4, 12
	// Letters appear here roughly as often as in English.
	letterPool = "eeeeeeeeeeeetttttttttaaaaaaaaoooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummwwffggyyppbvkjxqz"
)

// The families of made-up words and runs.
var (
	Words           = Maker{Make: redrawnWhole(generateWords), Length: wordLength}
	sharedPrefixes  = Maker{Make: redrawnWhole(generateSharedPrefixes)}
	nestedSuffixes  = Maker{Make: generateNestedSuffixes, Length: func(k int) int { return k }}
	absentFirstByte = Maker{Make: generateAbsentFirstByte, Length: func(int) int { return 2 }}
	shortTexts      = Maker{Make: redrawnWhole(generateShort)}
)

func wordLength(int) int { return longestWord }

func (s stream) letters(length int) []byte {
	word := make([]byte, length)
	for i := range word {
		word[i] = letterPool[s.below(len(letterPool))]
	}
	return word
}

func (s stream) word() []byte { return s.letters(shortestWord + s.below(longestWord-shortestWord+1)) }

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

// filledInput has fill write the text, and after it any other texts that are asked for.
func filledInput(n int, patterns [][]byte, fill func(text []byte)) Input {
	first := make([]byte, n)
	fill(first)
	return Input{Text: first, Patterns: patterns}.withTexts(func(count int) ([]byte, error) {
		joined := make([]byte, count*n)
		copy(joined, first)
		fill(joined[n:])
		return joined, nil
	})
}

func generateWords(p Params) (Input, error) {
	random := newStream(p.Seed, "words")
	patterns := [][]byte{random.letters(longestWord)}
	for len(patterns) < p.K {
		patterns = append(patterns, random.word())
	}
	writer := newStream(p.Seed, "text")
	return filledInput(p.N, patterns, func(text []byte) { writer.fillWithWords(text, patterns, 100) }), nil
}

func generateSharedPrefixes(p Params) (Input, error) {
	random := newStream(p.Seed, "shared-prefixes")
	prefix := random.letters(p.M - min(p.M, 5))
	draw := func() []byte { return append(bytes.Clone(prefix), random.letters(p.M-len(prefix))...) }
	w := filledInput(p.N, nil, func(text []byte) {
		for at := 0; at < len(text); {
			at += copy(text[at:], draw())
		}
	})
	for range p.K {
		w.Patterns = append(w.Patterns, draw())
	}
	return w, nil
}

func generateNestedSuffixes(p Params) (Input, error) {
	w := Input{Text: bytes.Repeat([]byte("a"), p.N)}
	run := bytes.Repeat([]byte("a"), p.K)
	for length := 1; length <= p.K; length++ {
		w.Patterns = append(w.Patterns, run[:length:length])
	}
	return w, nil
}

// generateAbsentFirstByte has one pattern that starts at every other byte, and others that start nowhere.
func generateAbsentFirstByte(p Params) (Input, error) {
	w := Input{Text: bytes.Repeat([]byte("ac"), p.N/2+1)[:p.N], Patterns: [][]byte{[]byte("ab")}}
	for i := range p.K - 1 {
		w.Patterns = append(w.Patterns, []byte{'z', byte('z' - i%26)})
	}
	return w, nil
}

// shortBytes of haystacks are too many for a branch predictor to learn, yet stay in cache.
const shortBytes = 256 << 10

func generateShort(p Params) (Input, error) {
	random := newStream(p.Seed, "short")
	count := max(1, shortBytes/p.N)
	w := Input{Text: make([]byte, count*p.N), PieceSize: p.N}
	for range p.K {
		w.Patterns = append(w.Patterns, random.letters(p.M))
	}
	random.fillWithWords(w.Text, w.Patterns, max(8, p.N/2))
	return w, nil
}
