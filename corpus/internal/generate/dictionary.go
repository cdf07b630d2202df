package generate

import (
	"math/bits"
	"slices"
	"unicode/utf8"
)

// A dictionary holds the commonest words of its text, so nearly every word of
// the text is a match, and many lie inside others.

// dictionaryOf takes k words of a vocabulary that is in order of frequency. Each
// draw passes over another eighth of them. Past its end the set is filled
// with the stems of its words and made-up endings, as a real dictionary shares stems.
func (s stream) dictionaryOf(vocabulary [][]byte, k int) (words [][]byte) {
	for _, word := range vocabulary {
		if len(words) < k && s.below(8) > 0 {
			words = append(words, word)
		}
	}
	if len(words) == k {
		return words
	}

	known := map[string]bool{}
	for _, word := range vocabulary {
		known[string(word)] = true
	}
	for len(words) < k {
		stem := vocabulary[s.below(len(vocabulary))]
		word := slices.Concat(stem[:min(len(stem), s.between(3, longestWord-4))], s.letters(s.between(1, 4)))
		if !known[string(word)] {
			known[string(word)] = true
			words = append(words, word)
		}
	}
	return words
}

// Dictionary is the family whose patterns are the text's commonest words, the shortest included.
func (read RealText) Dictionary() Maker {
	return Maker{Length: wordLength, Missing: read.missing, Make: func(p Params) (Input, error) {
		w, err := read.workload(p.N)
		if err != nil {
			return w, err
		}
		book, _ := read() // the same read has succeeded
		vocabulary, counts := vocabularyOf(book, 1)
		slices.SortStableFunc(vocabulary, func(a, b []byte) int { return counts[string(b)] - counts[string(a)] })
		return w.withPatterns(p.Seed, func(seed uint64) [][]byte { return newStream(seed, "dictionary").dictionaryOf(vocabulary, p.K) }), nil
	}}
}

// zipf returns a number below limit, r with a chance in proportion to 1/(r+1).
// It uses no floating point, whose rounding may differ between platforms.
func (s stream) zipf(limit int) int {
	for {
		floor := 1 << s.below(bits.Len(uint(limit))) // each doubling is as likely as the next
		rank := floor + s.below(floor)
		if rank <= limit && s.below(rank) < floor {
			return rank - 1
		}
	}
}

const (
	characters, longestUnspacedWord = 5000, 4
	// The text's words are drawn from a vocabulary of this size, whatever the dictionary's.
	unspacedWords = 120_000
)

// Unspaced is a language like Chinese: words of three-byte characters with nothing between them.
var Unspaced = Maker{Make: generateUnspaced, Length: func(int) int { return 3 * longestUnspacedWord }}

// unspacedVocabulary has short words first, as those are the commonest.
func unspacedVocabulary(s stream, size int) (vocabulary [][]byte) {
	const commonWords = 300
	known := make(map[string]bool, size)
	for len(vocabulary) < size {
		length := []int{2, 2, 2, 2, 2, 3, 3, longestUnspacedWord}[s.below(8)]
		if len(vocabulary) < commonWords || s.below(50) == 0 {
			length = s.between(1, 2)
		}
		var word []byte
		for range length {
			// The factor scatters the common characters over the block, as in the real script.
			word = utf8.AppendRune(word, rune('一'+s.zipf(characters)*7919%20_902))
		}
		if !known[string(word)] {
			known[string(word)] = true
			vocabulary = append(vocabulary, word)
		}
	}
	return vocabulary
}

func generateUnspaced(p Params) (Input, error) {
	vocabulary := unspacedVocabulary(newStream(p.Seed, "vocabulary"), max(unspacedWords, p.K+p.K/4))
	write := func(n int) []byte {
		random := newStream(p.Seed, "unspaced")
		var text []byte
		for len(text) < n {
			for range random.between(4, 16) {
				text = append(text, vocabulary[random.zipf(unspacedWords)]...)
			}
			text = append(text, random.oneOf([]string{"，", "，", "。\n"})...)
		}
		return text[:n]
	}
	w := Input{Text: write(p.N)}.withPatterns(p.Seed, func(seed uint64) [][]byte { return newStream(seed, "dictionary").dictionaryOf(vocabulary, p.K) })
	return w.withTexts(func(count int) ([]byte, error) { return write(count * p.N), nil }), nil
}
