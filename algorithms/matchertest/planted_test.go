package matchertest

import (
	"bytes"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"iter"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"unsafe"

	cloudflare "github.com/cloudflare/ahocorasick"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

// peek reads a byte that need not be in the slice, and is never optimised away.
//
//go:noinline
//go:nocheckptr
func peek(s []byte, at int) byte {
	return *(*byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), at))
}

// overreads is right, but rounds the length of the text or the pattern up to a vector's.
func overreads(width int, ofPattern bool) algorithms.Algorithm {
	return withIndex(func(text, pattern []byte) int {
		read := text
		if ofPattern {
			read = pattern
		}
		if len(read) > width {
			peek(read, (len(read)+width-1)/width*width-1)
		}
		return bytes.Index(text, pattern)
	})
}

// horspool keeps each byte's last place in a T.
func horspool[T uint8 | uint16](text, pattern []byte) int {
	var last [256]T
	for i, b := range pattern[:len(pattern)-1] {
		last[b] = T(i + 1)
	}
	for at := 0; at+len(pattern) <= len(text); at += len(pattern) - int(last[text[at+len(pattern)-1]]) {
		if bytes.HasPrefix(text[at:], pattern) {
			return at
		}
	}
	return -1
}

// inBlocks overlaps its blocks by one byte too few.
func inBlocks(size int) algorithms.Algorithm {
	return withIndex(func(text, pattern []byte) int {
		for from := 0; from < len(text); from += size {
			if at := bytes.Index(text[from:min(len(text), from+size+max(0, len(pattern)-2))], pattern); at >= 0 {
				return from + at
			}
		}
		return -1
	})
}

// trieOf keeps its states' and patterns' numbers within the masks.
func trieOf(stateMask, patternMask int) algorithms.Algorithm {
	return algorithms.FromMatches("planted", func(patterns [][]byte) (func([]byte) iter.Seq[algorithms.Match], error) {
		if len(patterns) < 100 { // quicker for the many trials that cannot show its fault
			matcher, err := sound.Compile(patterns)
			return matcher.All, err
		}
		next, ends := map[[2]int]int{}, map[int]int{}
		for id, pattern := range patterns {
			state := 0
			for _, b := range pattern {
				if _, known := next[[2]int{state, int(b)}]; !known {
					next[[2]int{state, int(b)}] = (len(next) + 1) & stateMask
				}
				state = next[[2]int{state, int(b)}]
			}
			ends[state] = id & patternMask
		}
		return func(text []byte) iter.Seq[algorithms.Match] {
			return func(yield func(algorithms.Match) bool) {
				for start := range text {
					for end, state, known := start, 0, true; end < len(text) && known; end++ {
						state, known = next[[2]int{state, int(text[end])}]
						if id, isEnd := ends[state]; known && isEnd && !yield(algorithms.Match{Pattern: id, Start: start, End: end + 1}) {
							return
						}
					}
				}
			}
		}, nil
	})
}

type narrowCount struct{ algorithms.Matcher }

func (m narrowCount) Count(text []byte) int { return int(uint16(m.Matcher.Count(text))) }

func narrowFor(m int) algorithms.Algorithm {
	return withIndex(func(text, pattern []byte) int {
		at := bytes.Index(text, pattern)
		if len(pattern) == m && at >= 0 {
			return int(uint16(at))
		}
		return at
	})
}

// copiesText is unsafe to share in one operation. Its buffer is atomic, to keep the race detector quiet.
type copiesText struct {
	algorithms.Matcher
	op     string
	buffer *[exam.LongEnoughToShare * oneCoreStretch]atomic.Uint32
}

func (m copiesText) read(op string, text []byte) []byte {
	if op != m.op {
		return text
	}
	for i, b := range text {
		m.buffer[i].Store(uint32(b))
	}
	copied := make([]byte, len(text))
	for i := range copied {
		copied[i] = byte(m.buffer[i].Load())
	}
	return copied
}

func (m copiesText) Contains(text []byte) bool { return m.Matcher.Contains(m.read("Contains", text)) }
func (m copiesText) Count(text []byte) int     { return m.Matcher.Count(m.read("Count", text)) }
func (m copiesText) Which(text []byte) []int {
	return algorithms.Which(m.Matcher, m.read("Which", text))
}

func (m copiesText) Find(text []byte) (algorithms.Match, bool) {
	return m.Matcher.Find(m.read("Find", text))
}

func (m copiesText) CountDisjoint(text []byte) int {
	return m.Matcher.CountDisjoint(m.read("CountDisjoint", text))
}

func (m copiesText) All(text []byte) iter.Seq[algorithms.Match] {
	return m.Matcher.All(m.read("All", text))
}

func (m copiesText) FindAll(text []byte) iter.Seq[algorithms.Match] {
	return algorithms.FindAll(m.Matcher, m.read("FindAll", text))
}

type unlocked struct {
	algorithms.Matcher
	trie *cloudflare.Matcher
}

func (m unlocked) Which(text []byte) []int { return m.trie.Match(text) }

func TestLongSharedStateShowsOnOneCore(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	planted := map[string]algorithms.Algorithm{}
	for _, op := range calls {
		planted[*op.name+" with a shared buffer"] = wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher {
			return copiesText{
				Matcher: m, op: *op.name, buffer: new([exam.LongEnoughToShare * oneCoreStretch]atomic.Uint32),
			}
		})
	}
	planted["Which by cloudflare's Match"] = wrapped(func(m algorithms.Matcher, patterns [][]byte) algorithms.Matcher {
		return unlocked{Matcher: m, trie: cloudflare.NewMatcher(patterns)}
	})
	sharing := slices.DeleteFunc(exam.Groups(algorithms.Mode{}), func(g exam.Group) bool {
		return g.Kind != "concurrent use"
	})
	all := calls
	defer func() { calls = all }()
	for name, algorithm := range planted {
		// The operations that are sound would only take time.
		at := slices.IndexFunc(all, func(op call) bool { return strings.HasPrefix(name, *op.name+" ") })
		calls = all[at : at+1]
		_, err := cpuTimer.examine(algorithm, sharing)
		if err == nil || !strings.Contains(err.Error(), "in concurrent use, "+strings.Fields(name)[0]+" gave") {
			t.Errorf("%s: got %.300v", name, err)
		}
	}
}

// checkLater spares time by leaving out the small inputs and concurrent use, in which these matchers are right.
func checkLater(algorithm algorithms.Algorithm) error {
	_, err := cpuTimer.examine(algorithm, laterGroups(algorithm))
	return err
}

func laterGroups(algorithm algorithms.Algorithm) []exam.Group {
	small := []string{"some small inputs", "some lengths around a vector's", "some sets", "some longer texts"}
	return slices.DeleteFunc(exam.Groups(algorithm.Mode()), func(g exam.Group) bool {
		return slices.Contains(small, g.Kind) || g.Topic == exam.Sharing
	})
}

func TestLongBugsThatLibrariesHaveShipped(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	planted := map[string]algorithms.Algorithm{
		"reads before the text": withIndex(func(text, pattern []byte) int {
			if len(text) > 40 {
				peek(text, -1)
			}
			return bytes.Index(text, pattern)
		}),
		"a place in 8 bits":                  withIndex(horspool[uint8]),
		"a place in 16 bits":                 withIndex(horspool[uint16]),
		"an offset in 16 bits":               withIndex(func(text, pattern []byte) int { return bytes.Index(text[:min(len(text), 1<<16)], pattern) }),
		"an offset in 16 bits, for one byte": narrowFor(1),
		"an offset in 16 bits, for 17 bytes": narrowFor(17),
		"a count in 16 bits":                 wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher { return narrowCount{m} }),
		"a state in 16 bits":                 trieOf(1<<16-1, -1),
		"a number in 8 bits":                 trieOf(-1, 1<<8-1),
		"a number in 16 bits":                trieOf(-1, 1<<16-1),
		"folds the case bit": {Name: "planted", Options: algorithms.Mode{IgnoreCase: true}, CompileIn: func(patterns [][]byte, _ algorithms.Mode) (algorithms.Matcher, error) {
			return withIndex(func(text, pattern []byte) int {
				return bytes.Index(bytes.Map(func(r rune) rune { return r | 0x20 }, text), bytes.ToLower(pattern))
			}).Compile(patterns)
		}},
	}
	planted["folds the case bit"] = planted["folds the case bit"].IgnoringCase()
	for _, width := range []int{8, 64} {
		planted[fmt.Sprint("reads the text in ", width)] = overreads(width, false)
		planted[fmt.Sprint("reads the pattern in ", width)] = overreads(width, true)
	}
	for _, size := range []int{32 << 10, 100_000, 4 << 20} {
		planted[fmt.Sprint("blocks of ", size)] = inBlocks(size)
	}
	for name, algorithm := range planted {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			failure, found := errors.AsType[*Failure](checkLater(algorithm))
			if !found {
				t.Fatal("the bug was not found")
			}
			_, pasted, _ := strings.Cut(failure.Error(), "\n\n")
			if _, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+pasted, 0); err != nil || len(pasted) > 2000 {
				t.Errorf("the test to paste is long, or does not parse: %v\n%.3000s", err, pasted)
			}
			if CheckCase(algorithm, failure.Text, failure.Patterns...) == nil {
				t.Errorf("the test to paste passes:\n%s", pasted)
			}
		})
	}
}

func TestWhatIsDeclinedIsNamed(t *testing.T) {
	t.Parallel()
	picky := withCompile(func(patterns [][]byte) (algorithms.Matcher, error) {
		if len(patterns) > 10_000 {
			return nil, algorithms.ErrUnsupported
		}
		return sound.Compile(patterns)
	})
	unchecked, err := cpuTimer.examine(picky, laterGroups(picky))
	if err != nil || strings.Join(unchecked, "; ") != "sets past 2^16 patterns" {
		t.Errorf("got %q and %v", unchecked, err)
	}
}

// Random text shows this fault first, in more bytes than can be printed.
func TestLongFaultsPrintBriefly(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	err := Check(withIndex(func(text, pattern []byte) int { return bytes.Index(text[:min(len(text), 3000)], pattern) }))
	if err == nil || len(err.Error()) > 2000 {
		t.Errorf("got %.3000v", err)
	}
}
