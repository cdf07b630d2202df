// Package adaptive searches for one pattern or a million, at vector speed on real text and in linear time on any.
//
//	secrets := adaptive.MustCompile([]string{"hunter2", "hunter22"}, adaptive.Options{})
//	found := secrets.ContainsString(line)
//	clean := secrets.ReplaceString(line, func(adaptive.Match) string { return "***" })
//
//	at := adaptive.Index(text, "needle") // as strings.Index, with nothing to compile
//
// Replacing leaves no byte of any occurrence, even where two overlap. A [Replacer] rewrites text as a strings.Replacer does.
//
// [Compile] builds everything, and the [Set] then never changes. So no search
// stalls, any number of goroutines may share it, and an earlier search makes no
// difference to a later one. A search of a whole text allocates nothing, as all Sets
// share its working memory. Searches that overlap in time draw more from a sync.Pool.
//
// It uses no cgo. It picks AVX-512, AVX2, NEON or portable code at run time; the
// environment variable NEEDLEBENCH_KERNEL forces a lesser one, and the build tag
// purego leaves out the assembly.
//
// # Which patterns get which strategy
//
// The first row that fits holds.
//
//	patterns                                    searched by    and where those fail, by
//	one                                         probes         Two-Way
//	up to 64, with AVX2 and if that is quicker  one kernel     Aho-Corasick
//	many, of 6 to 256 bytes, that share little  filters        nothing: they are bounded
//	a large dictionary                          filters        a compact trie
//	any others                                  filters        Aho-Corasick
//
// A dictionary is up to 8 MiB of UTF-8, with up to 11 characters in a pattern on average. It is large
// if Aho-Corasick's table would pass 4 MiB, or 32 MiB for words in a script of one byte a letter.
// One with many patterns of a byte or two matches almost anywhere, so it walks a line before it tries a
// filter. docs/adaptive.md has the bound on memory.
//
// # One pattern
//
// A probe compares one pattern byte with 256 alignments at once. Every block
// gets a few hot probes, and further ones only while an alignment survives. A
// probe that keeps emptying blocks is made hot, and an offset at which a full
// comparison failed becomes a probe, so the filter learns from the text at hand.
//
// The time is O(n+m) and nothing is allocated, whatever the filter has learned:
//
//   - A block gets at most 64 probes, and each call of the filter moves on by
//     most of a block.
//   - A pattern of up to 64 bytes is probed whole, so its survivors are matches. While
//     most survivors match, as a log's messages do, each is compared instead.
//   - A longer pattern's survivors are compared by Two-Way, whose shifts pay for
//     its comparisons. The filter only skips ahead, and only when Two-Way
//     remembers nothing, so that bound stands. The probes always include the 32
//     bytes that Two-Way would compare first, which keeps each shift long.
//
// To ignore case, a probe of a letter sets the text's case bit before it compares.
//
// # Many patterns
//
// One kernel both filters and compares a small set. Otherwise filters propose offsets
// by the rarest window of each pattern: Teddy, FDR where some patterns are short, or a
// Bloom filter at a stride. If each pattern holds a rare byte, the search skips to those
// first. Comparing at those offsets draws on a credit that grows with the text
// passed. When it runs out, the automaton or the trie takes the next stretch, and then
// the filters are tried again. So the time is O(n), plus the matches for Overlapping.
//
// # Options
//
// Equal patterns are searched for once. Leftmost searches leave out those that can never win, if
// most cannot. With Longest, the patterns are ranked by length. With Words,
// the automaton knows which of the patterns that start at an offset end a word, from the
// longest one's own bytes. With Unicode, the text is folded only where it needs that:
// around wide cases such as the Kelvin sign, and where a loose sketch of up to 64 patterns matches.
package adaptive
