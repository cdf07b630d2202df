package matchertest

import "strings"

// otherCases has every byte beside letters, and beside the byte that differs from it in the case bit.
func otherCases() []trial {
	var all []trial
	var pairs []string
	for b, value := range byteValues() {
		twin := string([]byte{byte(b) ^ 0x20})
		line := "a" + value + "Z A" + twin + "z " + value + twin
		long := strings.Repeat("xY", 33)
		pairs = append(pairs, "k"+value)
		all = append(all,
			trial{patterns: []string{"A" + value + "z"}, texts: []string{line, filler(300) + line}},
			trial{patterns: []string{value}, texts: []string{line, filler(300) + line}},
			trial{patterns: []string{value + "Z", "a" + twin}, texts: []string{line}},
			trial{patterns: []string{long + value + long}, texts: []string{swapCases(long+twin+long+value+long) + filler(300)}})
	}
	const lookalikes = "Kk\u212a Ss\u017f éÉ Ii\u0130\u0131 ßẞ σςΣ"
	for _, letter := range lookalikes {
		all = append(all, trial{patterns: []string{string(letter)}, texts: []string{lookalikes}})
	}
	return append(all,
		trial{patterns: pairs, texts: []string{swapCases(strings.Join(pairs, ""))}},
		trial{patterns: []string{"ab", "AB", "aB", "b"}, texts: []string{"Ab", "xaBAb"}})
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
func (t trial) inMixedCase() trial {
	inText, inPattern := func(offset int) bool { return offset%3 == 0 }, func(offset int) bool { return offset%4 < 2 }
	if t.large {
		inText, inPattern = func(int) bool { return true }, func(int) bool { return false }
	}
	texts, patterns := make([]string, len(t.texts)), make([]string, len(t.patterns))
	for i, text := range t.texts {
		texts[i] = changeCases(text, inText)
	}
	for i, pattern := range t.patterns {
		patterns[i] = changeCases(pattern, inPattern)
	}
	t.texts, t.patterns = texts, patterns
	return t
}
