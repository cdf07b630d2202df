package corpus

import (
	"fmt"
	"strings"
)

// A Family generates workloads of one shape at any size.
type Family struct {
	Name  string
	About string // whom it hurts, and why
	Kind  Kind
	// Text and Pattern are the family's recipes, if it is made by recipes.
	Text, Pattern string

	generate func(Params) (Workload, error)
	// length gives the longest pattern of a family in which m cannot be chosen.
	length func(k int) int
	// missing explains why the family's source is not on this machine. The family
	// whose name is this one's after "embedded-" can then stand in.
	missing func() error
	// endless says that the text is the start of one that never repeats.
	endless bool
}

// Families returns the built-in families.
func Families() []Family {
	recipes := func(name, text, pattern, about string) Family {
		return Family{Name: name, About: about, Kind: Adversarial, Text: text, Pattern: pattern}
	}
	endless := func(f Family) Family {
		f.endless = true
		return f
	}
	wordLength := func(int) int { return longestWord }
	return append([]Family{
		recipes("run-then-b", `cycle("a", n-1) + "b"`, `cycle("a", m-1) + "b"`,
			"a…ab in a…ab: hurts left-to-right comparers, which fail only on the last byte"),
		recipes("b-then-run", `cycle("a", n)`, `"b" + cycle("a", m-1)`,
			"ba…a in a…a: hurts horspool, which fails only on the first byte and shifts by one"),
		recipes("b-in-middle", `cycle("a", n)`, `change(cycle("a", m), m/2, "b")`,
			"a…aba…a in a…a: hurts filters on the first and last byte, which pass everywhere"),
		recipes("short-runs", `cycle(cycle("a", m-1) + "b", n)`, `cycle("a", m)`,
			"m a's in runs of m-1: hurts naive and byte filters, as every run almost matches"),
		recipes("all-match", `cycle("a", n)`, `cycle("a", m)`,
			"a…a in a…a: hurts whatever restarts after a match, as every offset matches"),
		recipes("periodic", `cycle("ab", n)`, `change(cycle("ab", m), (m-1)*7/16*2, "b")`,
			"abab… with one late flaw: hurts rare-byte filters, as no byte is rare"),
		endless(recipes("fibonacci", `fibonacci(n)`, `change(fibonacci(m), (m-1)*3/4, "bb")`,
			"a Fibonacci word with a late flaw: hurts KMP and filters with long, nested near misses")),
		endless(recipes("thue-morse", `thuemorse(n)`, `change(thuemorse(m), (m-1)*3/4, "aaa")`,
			"a Thue-Morse word with a late flaw: hurts filters with near misses that have no period")),
		recipes("hash-collision", `cycle("a", n)`, `collision(m)`,
			"a pattern that hashes like a…a: hurts strings.Index, which must verify every offset"),
		recipes("random-2", `random("ab", n)`, `random("ab", m, i+1)`,
			"coin flips: hurts byte-at-a-time searches, whose branches cannot be predicted"),
		recipes("random-4", `random("ACGT", n)`, `random("ACGT", m, i+1)`,
			"random DNA: hurts skip tables and byte filters, as four letters rule out little"),
		recipes("random-256", `random(alphabet(256), n)`, `random(alphabet(256), m, i+1)`,
			"random bytes: hurts whatever reads every byte, as the others can skip"),
		recipes("broken-period", `cycle(cycle("aaab", m+1) + "c", n)`, `cycle("aaab", m)`,
			"a period that breaks just after each match: hurts adaptive, which must verify and restart"),
		recipes("close-matches", `cycle(cycle("a", m*5/8) + "b", n)`, `cycle(cycle("a", m*5/8) + "b", m)`,
			"matches that overlap by a third: hurts adaptive, as no filter helps and no run forms"),
		{Name: "words", Kind: Adversarial, generate: redrawnWhole(generateWords), length: wordLength,
			About: "k made-up words in text of such words: hurts one-pattern searches, and tables that outgrow the cache"},
		{Name: "shared-prefixes", Kind: Adversarial, generate: redrawnWhole(generateSharedPrefixes),
			About: "k patterns that differ only at the end: hurts filters on the first bytes"},
		{Name: "nested-suffixes", Kind: Adversarial, generate: generateNestedSuffixes, length: func(k int) int { return k },
			About: "a, aa, aaa, … in a…a: hurts whatever visits each match, as k end at every byte"},
		{Name: "short", Kind: Short, generate: redrawnWhole(generateShort),
			About: "many different haystacks of n bytes in turn: hurts searches with a high cost for each call"},
		{Name: "prose", Kind: Real, generate: prose.generate, missing: prose.missing,
			About: "English, Newton's Opticks: hurts first-byte scans, as common letters stop them"},
		{Name: "prose-words", Kind: Real, generate: prose.generateWords, length: wordLength, missing: prose.missing,
			About: "k words of Opticks in Opticks: hurts one-pattern searches and filters for small sets"},
		{Name: "source", Kind: Real, generate: sourceCode.generate, missing: sourceCode.missing,
			About: "Go source code: hurts filters with indentation and repeated names"},
		{Name: "embedded-prose", Kind: Real, generate: embeddedProse.generate,
			About: "needlebench's own manual and comments, repeated: stands in for prose where Go is not installed"},
		{Name: "embedded-prose-words", Kind: Real, generate: embeddedProse.generateWords, length: wordLength,
			About: "k words of embedded-prose in it: stands in for prose-words"},
		{Name: "embedded-source", Kind: Real, generate: embeddedSource.generate,
			About: "needlebench's own Go code: stands in for source"},
		{Name: "absent-first-byte", Kind: Adversarial, generate: generateAbsentFirstByte, length: func(int) int { return 2 },
			About: "ab and zz in acac…: hurts coregx's contains, which scans the rest for a z after each false start"},
	}, jobFamilies()...)
}

// Lookup returns the built-in family of that name, in any letter case.
func Lookup(name string) (Family, error) {
	var names []string
	for _, family := range Families() {
		if strings.EqualFold(family.Name, name) {
			return family, nil
		}
		names = append(names, family.Name)
	}
	return Family{}, fmt.Errorf("unknown corpus %q; choose from %s", name, strings.Join(names, ", "))
}

// Generate returns the same workload for the same Params on every platform,
// except that real text comes from the Go installation.
func (f Family) Generate(p Params) (Workload, error) {
	p = f.fixLength(p)
	if err := p.check(); err != nil {
		return Workload{}, err
	}
	if f.generate != nil {
		return f.generate(p)
	}
	parsed, err := parseRecipes(f.Text, f.Pattern)
	if err != nil {
		return Workload{}, err
	}
	w, err := parsed.generate(p)
	if f.endless {
		w = w.withTexts(func(count int) ([]byte, error) {
			longer, err := parsed.generateOne(Params{N: count * p.N, M: p.M, K: 1})
			return longer.Text, err
		})
	}
	return w, err
}

func (f Family) fixLength(p Params) Params {
	if f.length != nil {
		p.M = f.length(p.K)
	}
	return p
}
