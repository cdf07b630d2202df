package exam

import "strings"

// These inputs are every small one of some kind, so that no case is left to luck.

// words returns every string of up to so many of the letters, shortest first.
func words(letters []string, longest int) []string {
	all, last := []string{""}, []string{""}
	for range longest {
		var next []string
		for _, word := range last {
			for _, letter := range letters {
				next = append(next, word+letter)
			}
		}
		all, last = append(all, next...), next
	}
	return all
}

func lettersOf(alphabet string) []string { return strings.Split(alphabet, "") }

// eachInEach searches every text for each pattern. The texts joined, which is long
// enough for vector code, come last.
func eachInEach(patterns, texts []string) (all []Trial) {
	const mostStopped = 128 // texts on which All is also stopped early
	texts = append(texts[:len(texts):len(texts)], strings.Join(Spaced(texts, mostStopped), ""))
	for _, pattern := range patterns {
		all = append(all, Trial{Patterns: []string{pattern}, Texts: texts[:min(len(texts), mostStopped)]})
		if len(texts) > mostStopped {
			all = append(all, Trial{Patterns: []string{pattern}, Texts: texts[mostStopped:], NeverStopped: true})
		}
	}
	return all
}

func fewLetters() []Trial {
	two, three := lettersOf("ab"), lettersOf("abc")
	all := eachInEach(words(two, 5)[1:], words(two, 10))
	return append(all, eachInEach(words(three, 4)[1:], words(three, 5))...)
}

// selfOverlaps has each short pattern after each of its prefixes, whole and with its start cut off.
// A table of borders with one entry too low misses a match there, and one too high finds a false one.
func selfOverlaps() (all []Trial) {
	for _, kind := range []struct {
		alphabet          string
		shortest, longest int
	}{{"ab", 5, 8}, {"abc", 4, 5}} {
		letters := lettersOf(kind.alphabet)
		for _, pattern := range words(letters, kind.longest)[len(words(letters, kind.shortest-1)):] {
			t := Trial{Patterns: []string{pattern}, NeverStopped: true}
			for prefix := 1; prefix <= len(pattern); prefix++ {
				for cut := range len(pattern) {
					t.Texts = append(t.Texts, pattern[:prefix]+pattern[cut:])
				}
			}
			all = append(all, t)
		}
	}
	return all
}

// wideAlphabets have characters of 1 to 4 bytes.
var wideAlphabets = []string{
	"aé中🚀",
	"é©Ã",           // these share their first byte or their last
	"天太ك",           // and these their first two, where the third is of another width
	"🚀🚁😀",           // and these a UTF-16 unit
	"aš𐁡",           // each is an a, once cut down to 8 or 16 bits
	"e\u0301\ufeff", // what tidies text joins the second to the first, and drops the third
}

func fewCharacters() (all []Trial) {
	for _, alphabet := range wideAlphabets {
		letters := lettersOf(alphabet)
		all = append(all, eachInEach(words(letters, 3)[1:], words(letters, 4))...)
	}
	return all
}

// fewOddBytes are those that end a string or a line, that trimming drops, or that have a sign.
func fewOddBytes() (all []Trial) {
	for _, letters := range [][]string{{"\x00", "\x80", "\xff"}, {"a", "\n", "\r"}, {"a", " ", "\x00"}} {
		all = append(all, eachInEach(words(letters, 3)[1:], words(letters, 4))...)
	}
	return all
}

func pairs() (all []Trial) {
	for _, kind := range []struct {
		alphabet    string
		longestText int
	}{{"ab", 6}, {"é中", 4}} {
		letters := lettersOf(kind.alphabet)
		texts := words(letters, kind.longestText)
		for _, first := range words(letters, 3)[1:] {
			for _, second := range words(letters, 3)[1:] {
				all = append(all, Trial{Patterns: []string{first, second}, Texts: texts})
			}
		}
	}
	return all
}

// piecesOf returns each stretch of the word's characters.
func piecesOf(word string) (pieces []string) {
	letters := lettersOf(word)
	for length := 1; length <= len(letters); length++ {
		for start := 0; start+length <= len(letters); start++ {
			pieces = append(pieces, strings.Join(letters[start:start+length], ""))
		}
	}
	return pieces
}

// nestedSets are two or three pieces of one word, so they nest and overlap in every way. Filters skip
// to the byte that they think rarest, so the words have their rare and common letters in each place.
func nestedSets() (all []Trial) {
	for i, word := range []string{"天气预报", "eagt", "qeta", "eqta", "etqa", "etaq", "zeqt", "ezt#", "U盘é🚀", "🚀é盘U"} {
		pieces := piecesOf(word)
		texts := append(piecesOf(word), word+word, filler(40)+strings.Join(pieces, "-")+filler(40))
		for _, first := range pieces {
			for _, second := range pieces {
				all = append(all, Trial{Patterns: []string{first, second}, Texts: texts, NeverStopped: true})
				for _, third := range pieces {
					if i < 2 && first != second && second != third && third != first {
						all = append(all, Trial{
							Patterns: []string{first, second, third}, Texts: texts[7:], NeverStopped: true,
						})
					}
				}
			}
		}
	}
	return all
}
