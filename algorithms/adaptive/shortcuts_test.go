package adaptive

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"
)

// Each of these tests makes inputs for which a Set skips some of a text, or leaves out some patterns.

func TestEveryCaseOfEveryLetterIsFound(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for r := range rune(0x20000) {
			if unicode.SimpleFold(r) == r {
				continue
			}
			s := MustCompile([]string{"я" + string(r) + "-"}, Options{Unicode: true})
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				wanted := "Я" + string(other) + "-"
				if got, _ := s.FindString("яя" + wanted); got != (Match{Start: 4, End: 4 + len(wanted)}) {
					t.Fatalf("%U in a text with %U: got %v", r, other, got)
				}
			}
		}
	})
}

func TestLookalikesOfAllLettersAtOnce(t *testing.T) {
	var patterns []string
	var text strings.Builder
	for r := range rune(0x20000) {
		if lookalikes := appendLookalikes(nil, r); lookalikes != nil {
			patterns = append(patterns, string(r))
			text.WriteString(strings.Join(lookalikes, ""))
		}
	}
	u := MustCompile(patterns, Options{Unicode: true}).unicode
	for _, r := range text.String() {
		if !u.hasLookalike([]byte(string(r))) {
			t.Errorf("%U is passed over", r)
		}
	}
}

func TestMatchesAfterLongSkips(t *testing.T) {
	far := strings.Repeat("e", 63)
	eachKernel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		for _, patterns := range [][]string{
			{"Zebra", "eeeQ"}, {far + "Z", "Zebra", "#e"}, {far + "eZ", "eZ"}, {"пароль", "ключ"}, {"сок" + far + "я"},
		} {
			for _, o := range everyOption() {
				var text string
				for range 6 {
					pattern := patterns[random.IntN(len(patterns))]
					pattern = []string{
						pattern, strings.ToUpper(pattern), pattern[1:], strings.ReplaceAll(pattern, "о", "\u1c82"),
					}[random.IntN(4)]
					text += strings.Repeat("e ", random.IntN(900)) + pattern + " "[random.IntN(2):]
				}
				checkSet(t, random, patterns, o, text)
			}
		}
	})
}

func TestPatternsThatCannotWinAreLeftOutOnlyOfLeftmostSearches(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	patterns := []string{"77x", "5"}
	for i := range 900 {
		patterns = append(patterns, fmt.Sprint(i+1))
	}
	if s := MustCompile(patterns, Options{}); s.many.Leftmost == s.many {
		t.Fatal("none is left out")
	}
	for _, o := range everyOption() {
		for _, text := range []string{"", "0 77x", "1 2 3 456", strings.Repeat("0077x 123,49 8", 40)} {
			checkSet(t, random, patterns, o, text)
		}
	}
}
