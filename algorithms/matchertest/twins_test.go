package matchertest

import (
	"bytes"
	"errors"
	"flag"
	"iter"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/kmp"
	"github.com/needlebench/needlebench/internal/ascii"
	"github.com/needlebench/needlebench/internal/exam"
)

// A twins makes a matcher with a bug of a kind that libraries have shipped, or the same matcher without it.
type twins func(faulty bool) algorithms.Algorithm

func either[T int | bool | uint64 | rune](faulty bool, wrong, right T) T {
	if faulty {
		return wrong
	}
	return right
}

// overCharacters leaves invalid UTF-8 to a plain search, so that only valid text can show the bug.
func overCharacters(index func(text, pattern string, faulty bool) int) twins {
	return func(faulty bool) algorithms.Algorithm {
		return withIndex(func(text, pattern []byte) int {
			if !utf8.Valid(pattern) || len(text) > 1<<14 || !utf8.Valid(text) {
				return bytes.Index(text, pattern)
			}
			return index(string(text), string(pattern), faulty)
		})
	}
}

func indexOf[T rune | uint16](text, pattern []T) int {
	for at := 0; at+len(pattern) <= len(text); at++ {
		if slices.Equal(text[at:at+len(pattern)], pattern) {
			return at
		}
	}
	return -1
}

func inTwoUnits(text, pattern string, faulty bool) int {
	units, wanted := utf16.Encode([]rune(text)), utf16.Encode([]rune(pattern))
	if faulty {
		wanted = nil
		for _, r := range pattern {
			wanted = append(wanted, uint16(r))
		}
	}
	if at := indexOf(units, wanted); at >= 0 {
		return len(string(utf16.Decode(units[:at])))
	}
	return -1
}

func equallyWide(text, pattern string, faulty bool) int {
	at := strings.Index(text, pattern)
	if _, width := utf8.DecodeLastRuneInString(pattern); faulty && at >= 0 {
		return max(0, at+len(pattern)-width*utf8.RuneCountInString(pattern))
	}
	return at
}

func offsetInCharacters(text, pattern string, faulty bool) int {
	at := indexOf([]rune(text), []rune(pattern))
	if faulty || at < 0 {
		return at
	}
	return len(string([]rune(text)[:at]))
}

func narrowedTo(mask rune) twins {
	return overCharacters(func(text, pattern string, faulty bool) int {
		narrowed := func(s string) (runes []rune) {
			for _, r := range s {
				runes = append(runes, r&either(faulty, mask, -1))
			}
			return runes
		}
		if at := indexOf(narrowed(text), narrowed(pattern)); at >= 0 {
			return len(string([]rune(text)[:at]))
		}
		return -1
	})
}

func givesUp(faulty bool) algorithms.Algorithm {
	const mostCandidates = 1 << 16
	return withIndex(func(text, pattern []byte) int {
		at := bytes.Index(text, pattern)
		if faulty && at > 0 && bytes.Count(text[:at], pattern[:1]) > mostCandidates {
			return -1
		}
		return at
	})
}

func readsEscapes(faulty bool) algorithms.Algorithm {
	return withIndex(func(text, pattern []byte) int {
		if faulty {
			pattern = bytes.ReplaceAll(pattern, []byte(`\n`), []byte("\n"))
		}
		return bytes.Index(text, pattern)
	})
}

// decodesBlocks mends each block's UTF-8 apart, and so spoils a character on a seam.
func decodesBlocks(faulty bool) algorithms.Algorithm {
	const block = 8192
	return withIndex(func(text, pattern []byte) int {
		if faulty && len(text) > block && utf8.Valid(pattern) && !utf8.RuneStart(text[block]) && utf8.Valid(text) {
			text = bytes.Clone(text)
			text[block] = '?'
		}
		return bytes.Index(text, pattern)
	})
}

// rolling hashes modulo each of the moduli, where 0 stands for 2^64. It checks a match's ends, and if sound all of it.
func rolling(base uint64, backwards bool, moduli ...uint64) twins {
	hash := func(s []byte, modulus uint64) (sum uint64) {
		for i := range s {
			high, low := bits.Mul64(sum, base)
			if modulus != 0 {
				low = bits.Rem64(high, low, modulus)
			}
			if sum = low + uint64(s[either(backwards, len(s)-1-i, i)]); modulus != 0 {
				sum %= modulus
			}
		}
		return sum
	}
	return func(faulty bool) algorithms.Algorithm {
		return withIndex(func(text, pattern []byte) int {
			// Hashing each offset anew is slow, so only a text that is just one window is hashed.
			m := len(pattern)
			differs := func(modulus uint64) bool { return hash(text, modulus) != hash(pattern, modulus) }
			if len(text) != m || text[0] != pattern[0] || text[m-1] != pattern[m-1] {
				return bytes.Index(text, pattern)
			}
			if slices.ContainsFunc(moduli, differs) || !faulty && !bytes.Equal(text, pattern) {
				return -1
			}
			return 0
		})
	}
}

func allOf(m algorithms.Matcher, err error) (func([]byte) iter.Seq[algorithms.Match], error) {
	if err != nil {
		return nil, err
	}
	return m.All, nil
}

// keyedByHash compares each match, but keeps one pattern for each hash.
func keyedByHash(faulty bool) algorithms.Algorithm {
	return algorithms.FromMatches("planted", func(patterns [][]byte) (func([]byte) iter.Seq[algorithms.Match], error) {
		taken := map[[2]uint64]bool{}
		for i, pattern := range patterns {
			key := [2]uint64{uint64(len(pattern))}
			for _, b := range pattern {
				key[1] = key[1]*1099511628211 + uint64(b)
			}
			if faulty && taken[key] {
				patterns[i] = []byte("what no text holds")
			}
			taken[key] = true
		}
		return allOf(sound.Compile(patterns))
	})
}

// tableSearcher is KMP. It is sound unless the table, or what it resumes with after a match, is not.
type tableSearcher struct {
	pattern []byte
	table   func() []int
	forgets bool
}

func (s *tableSearcher) scan(text []byte, from, matched int) int {
	table := s.table()
	for i := from; i < len(text); i++ {
		for steps := 0; matched > 0 && text[i] != s.pattern[matched] && steps <= len(table); steps++ {
			matched = min(table[matched-1], matched-1)
		}
		if text[i] == s.pattern[matched] {
			matched++
		}
		if matched == len(s.pattern) {
			return i + 1 - matched
		}
	}
	return -1
}

func (s *tableSearcher) Index(text []byte, from int) int { return s.scan(text, from, 0) }

func (s *tableSearcher) Next(text []byte, previous int) int {
	m := len(s.pattern)
	return s.scan(text, previous+m, either(s.forgets, 0, min(m-1, s.table()[m-1])))
}

func withTable(prepare func(pattern []byte, faulty bool) func() []int) twins {
	return func(faulty bool) algorithms.Algorithm {
		return withCompile(algorithms.Lift(func(pattern []byte) *tableSearcher {
			return &tableSearcher{pattern: pattern, table: prepare(pattern, faulty)}
		}))
	}
}

// fillTable falls back at most so many times for an entry.
func fillTable(table []int, pattern []byte, fallbacks int) []int {
	for i, border := 1, 0; i < len(pattern); i++ {
		for left := fallbacks; border > 0 && pattern[i] != pattern[border] && left > 0; left-- {
			border = min(table[border-1], border-1)
		}
		border = either(pattern[i] == pattern[border], border+1, 0)
		table[i] = border
	}
	return table
}

func fixed(table []int) func() []int { return func() []int { return table } }

func fallsBack(times int) twins {
	return withTable(func(pattern []byte, faulty bool) func() []int {
		return fixed(fillTable(make([]int, len(pattern)), pattern, either(faulty, times, len(pattern))))
	})
}

func forgetsOverlaps(faulty bool) algorithms.Algorithm {
	return withCompile(algorithms.Lift(func(pattern []byte) *tableSearcher {
		return &tableSearcher{pattern: pattern, table: fixed(kmp.LengthTable(pattern)), forgets: faulty}
	}))
}

// claimsEarly says that its table is built before it is.
func claimsEarly(pattern []byte, faulty bool) func() []int {
	table := make([]int, len(pattern))
	build := func() []int { return fillTable(table, pattern, len(pattern)) }
	if !faulty {
		return sync.OnceValue(build)
	}
	var claimed atomic.Bool
	return func() []int {
		if !claimed.Swap(true) {
			build()
		}
		return table
	}
}

// buildsTwice clears the table first, so that a second builder spoils the first one's search.
func buildsTwice(pattern []byte, faulty bool) func() []int {
	table := make([]int, len(pattern))
	var built atomic.Bool
	build := func() []int {
		if !built.Load() {
			clear(table)
			fillTable(table, pattern, len(pattern))
			built.Store(true)
		}
		return table
	}
	if faulty {
		return build
	}
	return sync.OnceValue(build)
}

var scratch = make([]int, 1<<18)

func sharesScratch(pattern []byte, faulty bool) func() []int {
	if !faulty {
		return fixed(fillTable(make([]int, len(pattern)), pattern, len(pattern)))
	}
	return fixed(slices.Clone(fillTable(scratch[:len(pattern)], pattern, len(pattern))))
}

// blocks reads so much at a time. If faulty it keeps, or reads ahead, a fixed number of bytes.
func blocks(size, fixedOverlap int, readsAhead bool) twins {
	return func(faulty bool) algorithms.Algorithm {
		return withIndex(func(text, pattern []byte) int {
			overlap := either(faulty, fixedOverlap, len(pattern)-1)
			if len(pattern) >= size { // it falls back to one block
				return bytes.Index(text, pattern)
			}
			for from := 0; from < len(text); from += size {
				start, end := max(0, from-overlap), min(len(text), from+size)
				if readsAhead {
					start, end = from, min(len(text), from+size+overlap)
				}
				if at := bytes.Index(text[start:end], pattern); at >= 0 {
					return start + at
				}
			}
			return -1
		})
	}
}

// onlyFor has the twin's bug only for patterns in a range of lengths.
func onlyFor(shortest, longest int, twin twins) twins {
	return func(faulty bool) algorithms.Algorithm {
		inner := twin(faulty)
		return withCompile(func(patterns [][]byte) (algorithms.Matcher, error) {
			if len(patterns) == 1 && len(patterns[0]) >= shortest && len(patterns[0]) <= longest {
				return inner.Compile(patterns)
			}
			return sound.Compile(patterns)
		})
	}
}

type automatonBug int

const (
	noBug automatonBug = iota
	linksOnlyASCII
	fallsBackOnce
	noSuffixOutputs
	oneSuffixOutput
	linksDepthFirst
)

type state struct {
	next    map[byte]*state
	link    *state
	outputs []int
}

func (root *state) step(from *state, b byte, fallbacks int) *state {
	for ; from != nil && fallbacks >= 0; from, fallbacks = from.link, fallbacks-1 {
		if to := from.next[b]; to != nil {
			return to
		}
	}
	return root
}

func buildAutomaton(patterns [][]byte, bug automatonBug) *state {
	const many = 1 << 30
	root := &state{next: map[byte]*state{}}
	for id, pattern := range patterns {
		at := root
		for _, b := range pattern {
			if at.next[b] == nil {
				at.next[b] = &state{next: map[byte]*state{}, link: root}
			}
			at = at.next[b]
		}
		at.outputs = []int{id}
	}
	for pending := []*state{root}; len(pending) > 0; {
		taken := either(bug == linksDepthFirst, len(pending)-1, 0)
		parent := pending[taken]
		pending = slices.Delete(pending, taken, taken+1)
		for b, child := range parent.next {
			pending = append(pending, child)
			if bug == linksOnlyASCII && b >= utf8.RuneSelf {
				continue
			}
			child.link = root.step(parent.link, b, either(bug == fallsBackOnce, 1, many))
			inherited := child.link.outputs
			if bug == noSuffixOutputs || bug == oneSuffixOutput {
				inherited = inherited[:min(len(inherited), either(bug == oneSuffixOutput, 1, 0))]
			}
			child.outputs = append(child.outputs, inherited...)
		}
	}
	return root
}

// automaton is Aho-Corasick, for small sets of valid UTF-8.
func automaton(bug automatonBug) twins {
	return func(faulty bool) algorithms.Algorithm {
		return algorithms.FromCalls("planted", func(patterns [][]byte) (algorithms.Calls, error) {
			if joined := bytes.Join(patterns, []byte(" ")); len(patterns) == 1 ||
				len(joined) > 60 || !utf8.Valid(joined) {
				all, err := allOf(sound.Compile(patterns))
				return algorithms.Calls{All: all}, err
			}
			root := buildAutomaton(patterns, automatonBug(either(faulty, int(bug), int(noBug))))
			return algorithms.Calls{Walk: func(text []byte, yield func(algorithms.Match) bool) {
				at := root
				for i, b := range text {
					at = root.step(at, b, len(text))
					for _, id := range at.outputs {
						if !yield(algorithms.Match{Pattern: id, Start: i + 1 - len(patterns[id]), End: i + 1}) {
							return
						}
					}
				}
			}}, nil
		})
	}
}

// skipsToRareByte starts near the first byte that is some pattern's rarest. If faulty it
// steps back only as far as that byte lies in the patterns whose rarest it is.
func skipsToRareByte(faulty bool) algorithms.Algorithm {
	const commonestFirst = "etaoinshrdlubcfg"
	rank := func(b byte) int { return (strings.IndexByte(commonestFirst, b) + 100) % 100 }
	return algorithms.FromMatches("planted", func(patterns [][]byte) (func([]byte) iter.Seq[algorithms.Match], error) {
		var isRare [256]bool
		var back [256]int
		for _, pattern := range patterns {
			rarest := slices.MaxFunc(pattern, func(a, b byte) int { return rank(a) - rank(b) })
			isRare[rarest] = true
			for at, b := range pattern {
				// Only these letters are at fault, as the two of the exhaustive inputs would show it at once.
				if !faulty || b == rarest || !strings.Contains(commonestFirst, string(rune(b))) || pattern[0] != 'e' {
					back[b] = max(back[b], at)
				}
			}
		}
		inner, err := sound.Compile(patterns)
		return func(text []byte) iter.Seq[algorithms.Match] {
			return func(yield func(algorithms.Match) bool) {
				first := slices.IndexFunc(text, func(b byte) bool { return isRare[b] })
				if first < 0 {
					return
				}
				from := max(0, first-back[text[first]])
				for m := range inner.All(text[from:]) {
					if !yield(algorithms.Match{Pattern: m.Pattern, Start: from + m.Start, End: from + m.End}) {
						return
					}
				}
			}
		}, err
	})
}

// changing searches after it has changed the text and the pattern, if it is faulty.
func changing(change func([]byte) []byte) twins {
	return func(faulty bool) algorithms.Algorithm {
		return withIndex(func(text, pattern []byte) int {
			if changed := change(pattern); faulty && len(changed) == len(pattern) {
				return bytes.Index(change(text), changed)
			}
			return bytes.Index(text, pattern)
		})
	}
}

func sundayKeepsFirst(faulty bool) algorithms.Algorithm {
	return withIndex(func(text, pattern []byte) int {
		for at, m := 0, len(pattern); at+m <= len(text); {
			if bytes.HasPrefix(text[at:], pattern) {
				return at
			}
			if at+m == len(text) || m > 64 {
				return bytes.Index(text, pattern)
			}
			at += m - either(faulty, bytes.IndexByte(pattern, text[at+m]), bytes.LastIndexByte(pattern, text[at+m]))
		}
		return -1
	})
}

// withOption is sound, but has code of its own for an option.
func withOption(option algorithms.Mode, compile func(faulty bool) algorithms.Algorithm) twins {
	return func(faulty bool) algorithms.Algorithm {
		own := compile(faulty)
		return algorithms.Algorithm{
			Name: "planted", Compile: sound.Compile, Options: option,
			CompileIn: func(patterns [][]byte, _ algorithms.Mode) (algorithms.Matcher, error) {
				return own.Compile(patterns)
			},
		}
	}
}

func foldsKelvin(faulty bool) algorithms.Algorithm {
	return withIndex(func(text, pattern []byte) int {
		if faulty {
			text = bytes.ReplaceAll(text, []byte("\u212a"), []byte("k--"))
		}
		return bytes.Index(ascii.AppendLower(nil, text), ascii.AppendLower(nil, pattern))
	})
}

// The twins, by the topic of the inputs that their kind of bug needs.
var allTwins = map[string]map[string]twins{
	exam.UTF8: {
		"drops a byte-order mark":                            dropsByteOrderMark,
		"wants a whole grapheme":                             wantsWholeGrapheme,
		"a text of UTF-16 units and a pattern of characters": overCharacters(inTwoUnits),
		"equally wide characters":                            overCharacters(equallyWide),
		"an offset in characters":                            overCharacters(offsetInCharacters),
		"characters cut to 8 bits":                           narrowedTo(1<<8 - 1),
		"characters cut to 16 bits":                          narrowedTo(1<<16 - 1),
	},
	exam.LargeSizes: {"a long pattern at the end": losesLongAtEnd, "a limit on false candidates": givesUp},
	exam.Edges:      {"a long text's last vector": losesVectorTail, "remembers a buffer": remembersBuffer},
	exam.Hashes: {
		"wraps at 2^32":               rolling(2654435761, false, 1<<32),
		"wraps at 2^64":               rolling(6364136223846793005, false, 0),
		"base 256 modulo 10^9+7":      rolling(256, false, 1e9+7),
		"rising powers modulo 10^9+9": rolling(31, true, 1e9+9),
		"base 13331 modulo 998244353": rolling(13331, false, 998244353),
		"base 257 modulo 2^61-1":      rolling(257, false, 1<<61-1),
		"two primes":                  rolling(131, false, 1e9+7, 1e9+9),
		"one pattern for each hash":   keyedByHash,
	},
	exam.Sharing: {
		"claims its table early":  withTable(claimsEarly),
		"builds its table twice":  withTable(buildsTwice),
		"shares a scratch buffer": withTable(sharesScratch),
	},
	exam.Seams: {
		"keeps 128 bytes of 1 MiB":         blocks(1<<20, 128, false),
		"keeps 4 KiB of 4 MiB":             blocks(4<<20, 4<<10, false),
		"keeps 64 KiB of 512 KiB":          blocks(512<<10, 64<<10, false),
		"reads 256 bytes past a million":   blocks(1e6, 256, true),
		"keeps nothing for short patterns": onlyFor(1, 3, blocks(2<<20, 0, false)),
		"decodes each block apart":         decodesBlocks,
	},
	exam.Sets: {
		"full buckets":           fullBuckets,
		"links only ASCII edges": automaton(linksOnlyASCII),
		"follows one link":       automaton(fallsBackOnce),
		"inherits no outputs":    automaton(noSuffixOutputs),
		"inherits one output":    automaton(oneSuffixOutput),
		"links depth first":      automaton(linksDepthFirst),
		"steps back too little":  skipsToRareByte,
		"the same, in longest mode": withOption(algorithms.Mode{Longest: true}, func(faulty bool) algorithms.Algorithm {
			return skipsToRareByte(faulty).PreferringLongest()
		}),
	},
	exam.SmallInputs: {
		"never falls back in its table": fallsBack(0),
		"falls back once in its table":  fallsBack(1),
		"forgets overlaps":              forgetsOverlaps,
		"shifts by the first place":     sundayKeepsFirst,
	},
	exam.AnyBytes: {
		"escapes in a pattern": readsEscapes,
		"drops the sign bit": changing(func(s []byte) []byte {
			return bytes.ReplaceAll(s, []byte{0x80}, []byte{0})
		}),
		"takes CR for LF": changing(func(s []byte) []byte {
			return bytes.ReplaceAll(s, []byte("\r"), []byte("\n"))
		}),
		"folds the Kelvin sign": withOption(algorithms.Mode{IgnoreCase: true}, foldsKelvin),
	},
}

var wholeCheck = flag.Bool("whole", false, "give the twins every input, and not only those of their topic")

func TestLongTwins(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	for topic, all := range allTwins {
		for name, twin := range all {
			getsEveryInput := *wholeCheck || twin(false).CompileIn != nil
			check := func(algorithm algorithms.Algorithm) (unchecked []string, err error) {
				if getsEveryInput {
					return Examine(algorithm)
				}
				return cpuTimer.examine(algorithm, exam.OnTopics(exam.Groups(algorithms.Mode{}), topic))
			}
			t.Run(name, func(t *testing.T) {
				if topic != exam.Sharing && !getsEveryInput { // races need the cores, and spin while they wait
					t.Parallel()
				}
				if _, err := check(twin(false)); err != nil {
					t.Errorf("the sound one fails: %.1000v", err)
				}
				unchecked, err := check(twin(true))
				failure, found := errors.AsType[*Failure](err)
				if !found && topic == exam.Sharing && len(unchecked) > 0 {
					t.Skip("the machine is too busy for calls to overlap, and the check says so: ", unchecked)
				}
				if !found {
					t.Fatal("the faulty one passes")
				}
				t.Logf("%.300v", failure)
				if !failure.needsCheck &&
					CheckCase(twin(true).In(failure.mode), failure.Text, failure.Patterns...) == nil {
					t.Errorf("the test to paste passes: %.1000v", failure)
				}
			})
		}
	}
}
