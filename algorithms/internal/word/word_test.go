package word

import (
	"testing"
	"unicode"
)

func TestEveryCharacterBesideAMatch(t *testing.T) {
	for r := range rune(0x21000) {
		text := []byte(string(r) + "ab" + string(r))
		start := (len(text) - 2) / 2
		joins := r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
		if MayStart(text, start) == joins || MayEnd(text, start+2) == joins || IsWhole(text, start, start+2) == joins {
			t.Fatalf("%U is taken wrongly", r)
		}
	}
}

func TestWholeCharacters(t *testing.T) {
	for text, want := range map[string]int{"": 0, "a€": 4, "a\xe2\x82": 1, "a\xf0\x90\x90": 1, "a\x82": 2} {
		if got := WholeCharacters([]byte(text)); got != want {
			t.Errorf("%q has %d, want %d", text, got, want)
		}
	}
}
