package matchertest

import (
	"bytes"
	"errors"
	"go/parser"
	"go/token"
	"iter"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

var sound = algorithms.FromIndex("sound", bytes.Index)

func withIndex(index func(text, pattern []byte) int) algorithms.Algorithm {
	return algorithms.FromIndex("planted", index)
}

func withCompile(compile func([][]byte) (algorithms.Matcher, error)) algorithms.Algorithm {
	return algorithms.Algorithm{Name: "planted", Compile: compile}
}

func wrapped(wrap func(algorithms.Matcher, [][]byte) algorithms.Matcher) algorithms.Algorithm {
	return withCompile(func(patterns [][]byte) (algorithms.Matcher, error) {
		matcher, err := sound.Compile(patterns)
		return wrap(matcher, patterns), err
	})
}

type noOverlaps struct{ algorithms.Matcher }

func (m noOverlaps) Count(text []byte) int { return m.CountDisjoint(text) }

type repeatsPatterns struct{ algorithms.Matcher }

func (m repeatsPatterns) Which(text []byte) (patterns []int) {
	for match := range m.All(text) {
		patterns = append(patterns, match.Pattern)
	}
	return patterns
}

type visitsOnlyDisjoint struct{ algorithms.Matcher }

func (m visitsOnlyDisjoint) VisitAll(text []byte, yield func(algorithms.Match) bool) {
	algorithms.FindAll(m.Matcher, text)(yield)
}

type unstoppable struct{ algorithms.Matcher }

func (m unstoppable) All(text []byte) iter.Seq[algorithms.Match] {
	return func(yield func(algorithms.Match) bool) {
		for match := range m.Matcher.All(text) {
			yield(match)
		}
	}
}

type keepsPatterns struct {
	algorithms.Matcher
	patterns [][]byte
}

func (m keepsPatterns) Contains(text []byte) bool {
	return slices.ContainsFunc(m.patterns, func(p []byte) bool { return bytes.Contains(text, p) })
}

// sharesState is atomic, so that it is the answer that goes wrong and the race detector stays quiet.
type sharesState struct {
	algorithms.Matcher
	count *atomic.Int64
}

func (m sharesState) Count(text []byte) int {
	m.count.Store(int64(m.Matcher.Count(text)))
	runtime.Gosched()
	return int(m.count.Load())
}

func TestPlantedBugs(t *testing.T) {
	defer func(usual time.Duration) { exam.HangLimit = usual }(exam.HangLimit)
	exam.HangLimit = time.Second
	for name, c := range map[string]struct {
		algorithm algorithms.Algorithm
		problem   string
		maxBytes  int // of the shrunk text and patterns together
	}{
		"misses the end": {withIndex(func(t, p []byte) int { return bytes.Index(t[:max(0, len(t)-1)], p) }), "got contains", 2},
		"reads past the end": {withIndex(func(t, p []byte) int {
			return bytes.Index(t[:min(cap(t), len(t)+1)], p)
		}), "got contains", 1},
		"stops at NUL": {withIndex(func(t, p []byte) int {
			before, _, _ := bytes.Cut(t, []byte{0})
			return bytes.Index(before, p)
		}), "got", 3},
		"compares 64 bytes": {withIndex(func(t, p []byte) int {
			return bytes.Index(t[:max(0, len(t)-max(0, len(p)-64))], p[:min(64, len(p))])
		}), "got", 130},
		"leaves a sentinel": {withIndex(func(t, p []byte) int { return bytes.Index(append(t, 0)[:len(t)], p) }), "wrote to the text", 1},
		"panics":            {withIndex(func(t, p []byte) int { return bytes.Index(t, p) + 0*int(t[0]) }), "panic", 1},
		"skips overlaps":    {wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher { return noOverlaps{m} }), "got count", 3},
		"repeats in Which":  {wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher { return repeatsPatterns{m} }), "got which", 3},
		"skips in VisitAll": {wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher { return visitsOnlyDisjoint{m} }), "got VisitAll", 3},
		"ignores stop":      {wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher { return unstoppable{m} }), "told to stop", 3},
		"keeps the slices":  {wrapped(func(m algorithms.Matcher, p [][]byte) algorithms.Matcher { return keepsPatterns{m, p} }), "got contains", 1},
		"shares state": {wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher {
			return sharesState{m, new(atomic.Int64)}
		}), "concurrent", 1000},
		"drops equal patterns": {withCompile(func(p [][]byte) (algorithms.Matcher, error) {
			return sound.Compile(slices.CompactFunc(slices.Clone(p), bytes.Equal))
		}), "got count", 3},
		"takes empty patterns": {withCompile(func(p [][]byte) (algorithms.Matcher, error) {
			return sound.Compile(slices.DeleteFunc(slices.Clone(p), func(b []byte) bool { return len(b) == 0 }))
		}), "ErrEmptyPattern", 0},
		"refuses everything": {withCompile(func(p [][]byte) (algorithms.Matcher, error) {
			if _, err := sound.Compile(p); err != nil {
				return nil, err
			}
			return nil, algorithms.ErrUnsupported
		}), "refuses every", 1},
	} {
		t.Run(name, func(t *testing.T) {
			failure, found := errors.AsType[*Failure](Check(c.algorithm))
			if !found {
				t.Fatal("the bug was not found")
			}
			if size := len(failure.Text + strings.Join(failure.Patterns, "")); size > c.maxBytes || !strings.Contains(failure.Problem, c.problem) {
				t.Errorf("want %q in at most %d bytes, got %d bytes: %v", c.problem, c.maxBytes, size, failure)
			}
			_, pasted, _ := strings.Cut(failure.Error(), "\n\n")
			if _, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+pasted, 0); err != nil || pasted == "" {
				t.Errorf("the test to paste does not parse: %v\n%s", err, pasted)
			}
		})
	}
}

func TestCheckCase(t *testing.T) {
	if err := CheckCase(sound, "aaa", "aa"); err != nil {
		t.Error(err)
	}
	if CheckCase(withIndex(bytes.LastIndex), "aaa", "aa") == nil {
		t.Error("the last match passed for the first")
	}
}
