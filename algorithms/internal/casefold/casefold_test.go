package casefold

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestEveryCharacterFoldsAsTheStandardLibrarySays(t *testing.T) {
	table := sharedTable()
	for r := rune(0); r <= unicode.MaxRune; r++ {
		folded := table.fold(r)
		if table.fold(unicode.SimpleFold(r)) != folded || !strings.EqualFold(string(r), string(folded)) {
			t.Fatalf("%U folds to %U, and its other case to %U", r, folded, table.fold(unicode.SimpleFold(r)))
		}
		if utf8.RuneLen(folded) > utf8.RuneLen(r) {
			t.Fatalf("%U folds to the wider %U", r, folded)
		}
	}
}

func TestOffsetsLeadBack(t *testing.T) {
	pieces := [][2]string{
		{"\u212a", "k"}, {"NINE BYTE", "nine byte"}, {"\xff", "\xff"}, {"ſ", "s"}, {"Σ", "σ"}, {"ς", "σ"},
		{"İ", "İ"}, {"ẞ", "ß"}, {"\xe2\x84", "\xe2\x84"}, {"ⱥ", "Ⱥ"}, {"𐐀", "𐐨"},
	}
	var c Copy
	original, folded := "", ""
	for _, piece := range pieces {
		c.Append([]byte(piece[0]))
	}
	for _, piece := range pieces {
		original, folded = original+piece[0], folded+piece[1]
		if got := c.Original(len(folded)); got != len(original) {
			t.Errorf("after %q, offset %d leads to %d, want %d", original, len(folded), got, len(original))
		}
	}
	if string(c.Text) != folded || c.Original(0) != 0 {
		t.Errorf("got %q, from offset %d; want %q", c.Text, c.Original(0), folded)
	}
}
