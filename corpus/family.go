package corpus

import (
	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/internal/names"
)

// A Family generates workloads of one shape at any size.
type Family struct {
	Name  string
	About string // whom it hurts, and why
	Kind  Kind
	// Text and Pattern are the family's recipes, if it is made by recipes.
	Text, Pattern string

	// maker is for the others. Where its source is missing, the family whose name
	// is this one's after "embedded-" can stand in.
	maker generate.Maker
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
	made := func(name string, kind Kind, maker generate.Maker, about string) Family {
		return Family{Name: name, About: about, Kind: kind, maker: maker}
	}
	job := func(name, about string) Family { return made(name, Job, generate.Job(name), "generated: "+about) }

	return []Family{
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
		made("words", Adversarial, generate.Words,
			"k made-up words in text of such words: hurts one-pattern searches, and tables that outgrow the cache"),
		made("shared-prefixes", Adversarial, generate.SharedPrefixes,
			"k patterns that differ only at the end: hurts filters on the first bytes"),
		made("nested-suffixes", Adversarial, generate.NestedSuffixes,
			"a, aa, aaa, … in a…a: hurts whatever visits each match, as k end at every byte"),
		made("short", Short, generate.Short,
			"many different haystacks of n bytes in turn: hurts searches with a high cost for each call"),
		made("prose", Real, generate.Prose.Pieces(),
			"English, Newton's Opticks: hurts first-byte scans, as common letters stop them"),
		made("prose-words", Real, generate.Prose.Words(),
			"k words of Opticks in Opticks: hurts one-pattern searches and filters for small sets"),
		made("source", Real, generate.Source.Pieces(),
			"Go source code: hurts filters with indentation and repeated names"),
		made("embedded-prose", Real, generate.EmbeddedProse.Pieces(),
			"needlebench's own manual and comments, repeated: stands in for prose where Go is not installed"),
		made("embedded-prose-words", Real, generate.EmbeddedProse.Words(),
			"k words of embedded-prose in it: stands in for prose-words"),
		made("embedded-source", Real, generate.EmbeddedSource.Pieces(),
			"needlebench's own Go code: stands in for source"),
		made("absent-first-byte", Adversarial, generate.AbsentFirstByte,
			"ab and zz in acac…: hurts coregx's IsMatch, which scans the rest for a z after each false start"),
		job("log-keywords", "keywords in log lines, a line at a time: hurts searches with a high cost for each call"),
		job("urls", "paths with long shared prefixes in an access log: hurts filters on the first bytes"),
		job("ip-addresses", "IP addresses in a firewall log: hurts byte filters, as digits are everywhere"),
		job("hex-digests", "digests in a list of files: hurts byte filters, as sixteen letters rule out little"),
		job("uuids", "UUIDs in JSON events: hurts filters, as every UUID has the same dashes"),
		job("signatures", "byte signatures in binary data: hurts tables with a column for each byte"),
		job("k-mers", "k-mers in DNA: hurts skip tables and filters, as four letters rule out little"),
		job("utf8-words", "Cyrillic, Greek and Chinese words: hurts first-byte scans, as a few lead bytes are everywhere"),
		job("domains", "domain suffixes in a DNS log: hurts filters on the first bytes, as every pattern starts with a dot"),
		made("recurring-message", Job, generate.RecurringMessage,
			"generated: one long message on every few lines of a log: hurts filters that are slow to confirm a match"),
		made("early-matches", Job, generate.EarlyMatches,
			"generated: short lines, most of which match in their first bytes: hurts whatever filters before it looks"),
		made("dictionary", Dictionary, generate.Prose.Dictionary(),
			"the k commonest words of Opticks in Opticks, and then made-up ones: hurts filters, as nearly every word matches"),
		made("embedded-dictionary", Dictionary, generate.EmbeddedProse.Dictionary(),
			"the k commonest words of embedded-prose in it: stands in for dictionary"),
		made("unspaced-dictionary", Dictionary, generate.Unspaced,
			"generated: the k commonest words of a language like Chinese, by Zipf's law: hurts filters, and tables with a row for each byte"),
	}
}

// Lookup returns the built-in family of that name, in any letter case.
func Lookup(name string) (Family, error) {
	return names.Find("corpus", name, Families(), func(f Family) string { return f.Name })
}

// Generate returns the same workload for the same Params on every platform,
// except that real text comes from the Go installation.
func (f Family) Generate(p Params) (Workload, error) {
	made, err := f.input(p)
	return newWorkload(made, Mode{}), err
}

func (f Family) input(p Params) (generate.Input, error) {
	p = f.fixLength(p)
	if err := p.check(); err != nil {
		return generate.Input{}, err
	}
	if f.maker.Make != nil {
		return f.maker.Make(generate.Params(p))
	}
	return generate.FromRecipes(f.Text, f.Pattern, f.endless, generate.Params(p))
}

func (f Family) fixLength(p Params) Params {
	if f.maker.Length != nil {
		p.M = f.maker.Length(p.K)
	}
	return p
}
