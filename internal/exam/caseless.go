package exam

import "strings"

// otherCases has every byte beside letters, and beside the byte that differs from it in the case bit.
func otherCases() []Trial {
	var all []Trial
	var pairs []string
	for b, value := range byteValues() {
		twin := string([]byte{byte(b) ^ 0x20})
		line := "a" + value + "Z A" + twin + "z " + value + twin
		long := strings.Repeat("xY", 33)
		pairs = append(pairs, "k"+value)
		all = append(all,
			Trial{Patterns: []string{"A" + value + "z"}, Texts: []string{line, filler(300) + line}},
			Trial{Patterns: []string{value}, Texts: []string{line, filler(300) + line}},
			Trial{Patterns: []string{value + "Z", "a" + twin}, Texts: []string{line}},
			Trial{Patterns: []string{long + value + long}, Texts: []string{swapCases(long+twin+long+value+long) + filler(300)}})
	}
	const lookalikes = "Kk\u212a Ss\u017f éÉ Ii\u0130\u0131 ßẞ σςΣ"
	for _, letter := range lookalikes {
		all = append(all, Trial{Patterns: []string{string(letter)}, Texts: []string{lookalikes}})
	}
	return append(all,
		Trial{Patterns: pairs, Texts: []string{swapCases(strings.Join(pairs, ""))}},
		Trial{Patterns: []string{"ab", "AB", "aB", "b"}, Texts: []string{"Ab", "xaBAb"}})
}

func swapCases(s string) string { return changeCases(s, func(int) bool { return true }) }

func changeCases(s string, at func(offset int) bool) string {
	changed := []byte(s)
	for i, b := range changed {
		if small := b | 0x20; small >= 'a' && small <= 'z' && at(i) {
			changed[i] ^= 0x20
		}
	}
	return string(changed)
}

// inMixedCase changes the case of some letters. A large input keeps its runs.
func (t Trial) inMixedCase() Trial {
	inText, inPattern := func(offset int) bool { return offset%3 == 0 }, func(offset int) bool { return offset%4 < 2 }
	if t.Large {
		inText, inPattern = func(int) bool { return true }, func(int) bool { return false }
	}
	texts, patterns := make([]string, len(t.Texts)), make([]string, len(t.Patterns))
	for i, text := range t.Texts {
		texts[i] = changeCases(text, inText)
	}
	for i, pattern := range t.Patterns {
		patterns[i] = changeCases(pattern, inPattern)
	}
	t.Texts, t.Patterns = texts, patterns
	return t
}
