package matchertest

import (
	"bytes"
	"iter"
	"sync/atomic"

	"github.com/needlebench/needlebench/algorithms"
)

// missesWhen loses a match for which the condition holds, if it is faulty.
func missesWhen(isLost func(text, pattern []byte, at int) bool) twins {
	return func(faulty bool) algorithms.Algorithm {
		return withIndex(func(text, pattern []byte) int {
			at := bytes.Index(text, pattern)
			if faulty && at >= 0 && isLost(text, pattern, at) {
				return -1
			}
			return at
		})
	}
}

func dropsByteOrderMark(faulty bool) algorithms.Algorithm {
	return withIndex(func(text, pattern []byte) int {
		if faulty {
			text = bytes.TrimPrefix(text, []byte("\ufeff"))
		}
		return bytes.Index(text, pattern)
	})
}

// fullBuckets keeps 32 patterns for each head of 8 bytes.
func fullBuckets(faulty bool) algorithms.Algorithm {
	return algorithms.FromMatches("planted", func(patterns [][]byte) (func([]byte) iter.Seq[algorithms.Match], error) {
		filled := map[string]int{}
		for i, pattern := range patterns {
			head := string(pattern[:min(8, len(pattern))])
			if filled[head]++; faulty && filled[head] > 32 {
				patterns[i] = []byte("what no text holds")
			}
		}
		return allOf(sound.Compile(patterns))
	})
}

// remembers answers for a buffer that it has seen, whatever that holds now.
type remembers struct {
	algorithms.Matcher
	last atomic.Pointer[remembered]
}

type remembered struct {
	text  []byte
	count int
}

func (m *remembers) Count(text []byte) int {
	if last := m.last.Load(); last != nil && len(text) > 0 && len(text) == len(last.text) && &text[0] == &last.text[0] {
		return last.count
	}
	count := m.Matcher.Count(text)
	m.last.Store(&remembered{text, count})
	return count
}

func remembersBuffer(faulty bool) algorithms.Algorithm {
	return wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher {
		if faulty {
			return &remembers{Matcher: m}
		}
		return m
	})
}

var (
	losesVectorTail = missesWhen(func(text, pattern []byte, at int) bool {
		return len(text) > 4096 && len(text)%32 == 31 && at+len(pattern) == len(text)
	})
	losesLongAtEnd = missesWhen(func(text, pattern []byte, at int) bool {
		return len(pattern) > 1000 && at+len(pattern) == len(text)
	})
	wantsWholeGrapheme = missesWhen(func(text, pattern []byte, at int) bool {
		return bytes.HasPrefix(text[at+len(pattern):], []byte("\u0301"))
	})
)
