package adaptive

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/kmp"
	"github.com/needlebench/needlebench/algorithms/matchertest"
)

func eachKernel(t *testing.T, test func(t *testing.T)) {
	defer func(active kernel.Kind) { kernel.Active = active }(kernel.Active)
	for _, kernel.Active = range kernel.Available() {
		t.Run(kernel.Active.String(), test)
	}
}

func TestLongContract(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	eachKernel(t, func(t *testing.T) {
		for _, algorithm := range []algorithms.Algorithm{Algorithm, Algorithm.IgnoringCase()} {
			if err := matchertest.Check(algorithm); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// checkOne holds a compiled matcher and the drop-in functions to KMP and package strings.
func checkOne(t testing.TB, text, pattern []byte) {
	t.Helper()
	s, p := string(text), string(pattern)
	want := [...]int{strings.Index(s, p), strings.Count(s, p)}
	if got := [...]int{Index(s, p), Count(s, p)}; got != want || Contains(s, p) != (want[0] >= 0) {
		t.Fatalf("%v: Index and Count of %q in %q = %v, want %v", kernel.Active, p, s, got, want)
	}
	if p == "" {
		return
	}
	checkFolded(t, text, pattern)
	f, positions := compileFor([][]byte{pattern}, false), kmp.Positions(text, pattern)
	if got := [...]int{f.one.index(text), f.CountDisjoint(text)}; got != want || f.Count(text) != len(positions) {
		t.Fatalf("%v: %q in %q: got %v and Count %d, want %v and %d", kernel.Active, p, s, got, f.Count(text), want, len(positions))
	}
	var disjoint []algorithms.Match
	for _, at := range positions {
		if disjoint == nil || at >= disjoint[len(disjoint)-1].End {
			disjoint = append(disjoint, algorithms.Match{Start: at, End: at + len(p)})
		}
	}
	if got := slices.Collect(f.FindAll(text)); !slices.Equal(got, disjoint) {
		t.Fatalf("%v: %q in %q: FindAll gave %v, want %v", kernel.Active, p, s, got, disjoint)
	}
	seen := 0
	for match := range f.All(text) {
		if seen == len(positions) || match.Start != positions[seen] {
			t.Fatalf("%v: %q in %q: match %d is at %d, want %v", kernel.Active, p, s, seen, match.Start, positions)
		}
		seen++
	}
	if seen != len(positions) {
		t.Fatalf("%v: %q in %q: All gave %d matches, want %d", kernel.Active, p, s, seen, len(positions))
	}
}

// checkFolded flips the case bit of some bytes, letters or not, and holds the result to a search of lowered copies.
func checkFolded(t testing.TB, text, pattern []byte) {
	t.Helper()
	flipped := func(original []byte, every int) (changed, lowered []byte) {
		for i, b := range original {
			if isLetter := b|0x20 >= 'a' && b|0x20 <= 'z'; i%every == 0 && isLetter || i%101 == 100 {
				b ^= 0x20
			}
			changed = append(changed, b)
			if b >= 'A' && b <= 'Z' {
				b += 'a' - 'A'
			}
			lowered = append(lowered, b)
		}
		return changed, lowered
	}
	text, lowText := flipped(text, 3)
	pattern, lowPattern := flipped(pattern, 2)
	f := compileFor([][]byte{pattern}, true)
	got := [...]int{IndexFold(string(text), string(pattern)), f.CountDisjoint(text), f.Count(text)}
	if want := [...]int{bytes.Index(lowText, lowPattern), bytes.Count(lowText, lowPattern), len(kmp.Positions(lowText, lowPattern))}; got != want {
		t.Fatalf("%v: %q in %q, ignoring case: got %v, want %v", kernel.Active, pattern, text, got, want)
	}
}

// nearMisses stretches a few bytes into a long text of pattern pieces, which is
// what reaches the block loops, the learning and the runs of matches.
func nearMisses(random *rand.Rand, patterns [][]byte, size int) []byte {
	var text []byte
	for calm := random.IntN(3) == 0; len(text) < size; {
		p := patterns[random.IntN(len(patterns))]
		switch cut := random.IntN(len(p)); random.IntN(6) {
		case 0:
			text = append(text, p...)
		case 1:
			text = append(text, p[cut:]...)
		case 2:
			text = append(text, bytes.Repeat(p[:cut], 1+random.IntN(4))...)
		case 3:
			text = append(text, p...)
			text[len(text)-1-cut] = p[random.IntN(len(p))]
		case 4:
			text = append(text, bytes.Repeat(p[len(p)-1-random.IntN(min(len(p), 6)):], random.IntN(60))...)
		default:
			if calm {
				text = append(text, bytes.Repeat([]byte{'-'}, random.IntN(900))...)
			}
		}
	}
	return text[random.IntN(min(64, size)+1):size]
}

// wordMaker makes patterns that have little in common, as those of real lists do. They may all hold one sign.
func wordMaker(random *rand.Rand) func(shortest int) []byte {
	scripts := []string{"abcdefghijklmnopqrstuvwxyz", "etaoin", "的一是不了人我在有他这é"}
	letters, sign := []rune(scripts[random.IntN(len(scripts))]), []string{"", "."}[random.IntN(2)]
	return func(shortest int) []byte {
		word := []byte(sign)
		for range shortest + random.IntN(6) {
			word = utf8.AppendRune(word, letters[random.IntN(len(letters))])
		}
		return word
	}
}

func differential(t testing.TB, block []byte, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	if block = block[:min(len(block), 64)]; len(block) == 0 {
		checkOne(t, []byte("né\xff"), nil)
		return
	}
	stretch := func(length int) []byte {
		pattern := bytes.Repeat(block, length)[:length]
		for range random.IntN(3) {
			pattern[random.IntN(length)] = block[random.IntN(len(block))] + byte(random.IntN(2))
		}
		return pattern
	}
	pattern := stretch(1 + random.IntN(4<<random.IntN(9)))
	checkOne(t, nearMisses(random, [][]byte{pattern}, random.IntN(64<<random.IntN(9))), pattern)
	if seed%8 != 0 {
		return
	}
	patterns, shortest := make([][]byte, 2+random.IntN(2<<random.IntN(10))), 1+random.IntN(16)
	literals, word := make([]string, len(patterns)), wordMaker(random)
	for i := range patterns {
		patterns[i] = stretch(shortest + random.IntN(12))
		if len(patterns) > 20 { // too many equal ones would make the oracle slow
			patterns[i][random.IntN(shortest)] += byte(i)
		}
		if seed%24 == 0 {
			patterns[i] = word(shortest/2 + 1)
		}
		literals[i] = string(patterns[i])
	}
	options := Options{IgnoreCase: seed%16 == 0, Words: random.IntN(4) == 0, Longest: random.IntN(2) == 0}
	options.Unicode = utf8.ValidString(strings.Join(literals, " ")) && random.IntN(4) == 0
	if options.IgnoreCase && !options.Unicode {
		literals[0] = strings.ToUpper(literals[0])
	}
	checkSet(t, random, literals, options, string(nearMisses(random, patterns, random.IntN(200+40_000/len(patterns)))))
}

var blocks = []string{"", "a", "ab", "aab", "abaab", "\x00\xff", "abcdefg", "the quick brown fox"}

const quickSeeds, allSeeds = 384, 1200

func TestDifferential(t *testing.T) { testDifferential(t, 0, quickSeeds) }

func TestLongDifferential(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	testDifferential(t, quickSeeds, allSeeds)
}

func testDifferential(t *testing.T, firstSeed, endSeed uint64) {
	eachKernel(t, func(t *testing.T) {
		for seed := firstSeed; seed < endSeed; seed++ {
			differential(t, []byte(blocks[seed/8%8]), seed)
			differentialInModes(t, seed)
		}
	})
}

// FuzzKernels gives each input to every kernel that the machine has.
func FuzzKernels(f *testing.F) {
	for i, block := range blocks {
		f.Add([]byte(block), []byte(strings.Repeat(block, 40)), uint64(i))
	}
	f.Fuzz(func(t *testing.T, block, text []byte, seed uint64) {
		defer func(active kernel.Kind) { kernel.Active = active }(kernel.Active)
		for _, kernel.Active = range kernel.Available() {
			checkOne(t, text, block)
			differential(t, block, seed)
			differentialInModes(t, seed)
		}
	})
}

func TestOnePatternAllocatesNothing(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, m := range []int{1, 3, 20, 50, 700} {
			for _, n := range []int{40, 20_000} {
				text, pattern := strings.Repeat("ab", n/2), strings.Repeat("ab", m)[:m-1]+"a"
				matcher, haystack := compileFor([][]byte{[]byte(pattern)}, false), []byte(text)
				allocations := testing.AllocsPerRun(3, func() {
					matcher.Contains(haystack)
					matcher.Find(haystack)
					matcher.Count(haystack)
					matcher.CountDisjoint(haystack)
					Index(text, pattern)
					Count(text, pattern)
					IndexFold(text, pattern[:min(m, 64)])
				})
				if allocations != 0 {
					t.Errorf("n=%d m=%d: %v allocations", n, m, allocations)
				}
			}
		}
	})
}

func compileFor(patterns [][]byte, fold bool) *matcher {
	m, err := compileIn(patterns, algorithms.Mode{IgnoreCase: fold})
	if err != nil {
		panic(err)
	}
	return m.(*matcher)
}

func newFinder(pattern []byte) *finder {
	f := &finder{Needle: kernel.Needle{Pattern: pattern}}
	f.study()
	return f
}
