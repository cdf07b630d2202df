package recipe

import (
	"bytes"
	"strings"
	"testing"
)

const testLimit = 1 << 12

func evaluate(source string) ([]byte, error) {
	r, err := Parse(source)
	if err != nil {
		return nil, err
	}
	return r.Eval(Values{N: 10, M: 4, K: 3, I: 2, Other: []byte("other")}, 0, testLimit)
}

var meanings = map[string]string{
	`"a\x00" + 'b'`:                            "a\x00b",
	`cycle("abc", n)`:                          "abcabcabca",
	`"<" + cycle("abc", 2) + ">"`:              "<ab>",
	`repeat("ab", k) + repeat("", n)`:          "ababab",
	`"<" + change(cycle("a", m), m-1, "xyz")`:  "<aaax",
	`change("ab", 7, "x")`:                     "ab",
	`"<" + slice(text, i, 99)`:                 "<her",
	`alphabet((n+m)/3 - n%3)`:                  "abc",
	`fibonacci(n) + thuemorse(8)`:              "abaababaababbabaab",
	`"<" + random("z", m) + random("y", 1, 9)`: "<zzzzy",
}

func TestMeanings(t *testing.T) {
	for source, want := range meanings {
		if got, err := evaluate(source); string(got) != want || err != nil {
			t.Errorf("%s = %q, %v, want %q", source, got, err, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for source, want := range map[string]string{
		`cycle("a", n`:                     "syntax",
		`cycle(n, "a")`:                    "expected bytes",
		`cycle("a", x)`:                    "expected a whole number",
		`cycle("a", m-n)`:                  "negative",
		`cycle("", 1)`:                     "not empty",
		`cycle("a", n/0)`:                  "divides by zero",
		`cycle("a", 99999999*99999999*99)`: "too large",
		`repeat(cycle("a", 999), 999)`:     "limit of 4096 bytes",
		`os.Exit(1)`:                       "unknown function",
		strings.Repeat("(", 99) + `"a"` + strings.Repeat(")", 99): "nests deeper",
		`"` + strings.Repeat("a", 9000) + `"`:                     "limit of 8 KiB",
	} {
		if _, err := evaluate(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", source, err, want)
		}
	}
}

func FuzzRecipe(f *testing.F) {
	for source := range meanings {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		first, _ := evaluate(source)
		if again, _ := evaluate(source); len(first) > testLimit || !bytes.Equal(first, again) {
			t.Errorf("%s gave %q and then %q", source, first, again)
		}
	})
}
