package generate

// A Kind says which question a case helps to answer.
type Kind string

// The kinds of case.
const (
	Adversarial Kind = "adversarial" // generated or contrived text
	Real        Kind = "real"        // text that people wrote
	Short       Kind = "short"       // haystacks so small that the cost of a call dominates
	Job         Kind = "job"         // generated to look like what people scan
	Dictionary  Kind = "dictionary"  // a language's commonest words, in text of that language
)

// A Family generates workloads of one shape at any size.
type Family struct {
	Name  string
	About string // whom it hurts, and why
	Kind  Kind
	// Text and Pattern are the family's recipes, if it is made by recipes.
	Text, Pattern string

	// Maker is for the others. Where its source is missing, the family whose name
	// is this one's after "embedded-" can stand in.
	Maker Maker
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
	made := func(name string, kind Kind, maker Maker, about string) Family {
		return Family{Name: name, About: about, Kind: kind, Maker: maker}
	}
	job := func(name, about string) Family { return made(name, Job, jobMaker(name), "generated: "+about) }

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
		made("words", Adversarial, Words,
			"k made-up words in text of such words: hurts one-pattern searches, and tables that outgrow the cache"),
		made("shared-prefixes", Adversarial, sharedPrefixes,
			"k patterns that differ only at the end: hurts filters on the first bytes"),
		made("nested-suffixes", Adversarial, nestedSuffixes,
			"a, aa, aaa, … in a…a: hurts whatever visits each match, as k end at every byte"),
		made("short", Short, shortTexts,
			"many different haystacks of n bytes in turn: hurts searches with a high cost for each call"),
		made("prose", Real, Prose.Pieces(),
			"English, Newton's Opticks: hurts first-byte scans, as common letters stop them"),
		made("prose-words", Real, Prose.Words(),
			"k words of Opticks in Opticks: hurts one-pattern searches and filters for small sets"),
		made("source", Real, Source.Pieces(),
			"Go source code: hurts filters with indentation and repeated names"),
		made("embedded-prose", Real, embeddedProse.Pieces(),
			"needlebench's own manual and comments, repeated: stands in for prose where Go is not installed"),
		made("embedded-prose-words", Real, embeddedProse.Words(),
			"k words of embedded-prose in it: stands in for prose-words"),
		made("embedded-source", Real, embeddedSource.Pieces(),
			"needlebench's own Go code: stands in for source"),
		made("absent-first-byte", Adversarial, absentFirstByte,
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
		made("recurring-message", Job, recurringMessage,
			"generated: one long message on every few lines of a log: hurts filters that are slow to confirm a match"),
		made("early-matches", Job, earlyMatches,
			"generated: short lines, most of which match in their first bytes: hurts whatever filters before it looks"),
		made("dictionary", Dictionary, Prose.Dictionary(),
			"the k commonest words of Opticks in Opticks, and then made-up ones: hurts filters, as nearly every word matches"),
		made("embedded-dictionary", Dictionary, embeddedProse.Dictionary(),
			"the k commonest words of embedded-prose in it: stands in for dictionary"),
		made("unspaced-dictionary", Dictionary, Unspaced,
			"generated: the k commonest words of a language like Chinese, by Zipf's law: hurts filters, and tables with a row for each byte"),
	}
}

// Input makes the family's text and patterns.
func (f Family) Input(p Params) (Input, error) {
	p = f.FixLength(p)
	if err := p.Check(); err != nil {
		return Input{}, err
	}
	if f.Maker.Make != nil {
		return f.Maker.Make(p)
	}
	return fromRecipes(f.Text, f.Pattern, f.endless, p)
}

// FixLength sets M, if the family chooses that.
func (f Family) FixLength(p Params) Params {
	if f.Maker.Length != nil {
		p.M = f.Maker.Length(p.K)
	}
	return p
}
