package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/ahocorasick"
	"github.com/needlebench/needlebench/algorithms/bobusumisu"
	"github.com/needlebench/needlebench/algorithms/coregx"
	"github.com/needlebench/needlebench/algorithms/petar"
	"github.com/needlebench/needlebench/bench/internal/engine"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// builtRunners returns those that build.sh has built.
func builtRunners() (built []contestant) {
	const rust = "rust/target/release/"
	for _, r := range []struct{ name, path, argument string }{
		{"hyperscan", "hyperscan", ""},
		{"stringzilla", "stringzilla", ""},
		{"rust-memchr", rust + "memchr-runner", ""},
		{"rust-aho-corasick", rust + "aho-corasick-runner", ""},
		{"rust-aho-corasick-dfa", rust + "aho-corasick-runner", "dfa"},
		{"daachorse", rust + "daachorse-runner", ""},
		{"daachorse-chars", rust + "daachorse-runner", "chars"},
	} {
		path := filepath.Join("..", "build", r.path)
		if _, err := os.Stat(path); err != nil {
			fmt.Println("not built:", r.name)
			continue
		}
		built = append(built, runner(r.name, path, r.argument))
	}
	return built
}

var models = map[corpus.Op]string{
	corpus.CountDisjoint: "count", corpus.Contains: "contains", corpus.Find: "find", corpus.All: "all",
}

func runner(name string, command ...string) contestant {
	return contestant{name: name, prepare: func(j job) (timer, error) {
		sent := engine.Job{
			Model: models[j.op], Habits: engine.Habits{Form: engine.Escaped}, Patterns: j.Patterns, Haystack: j.Text,
			Warm: warmTime, Measure: measureTime,
		}
		if j.ByLines {
			sent.Model += "-lines"
			sent.Haystack = bytes.Join(haystacksOf(j), []byte("\n"))
		}
		return func() (time.Duration, int, error) {
			const memoryLimit = 4 << 30
			result, err := engine.Run(command, sent, memoryLimit)
			if errors.Is(err, engine.ErrUnsupported) || errors.Is(err, engine.ErrMemory) {
				err = errDeclined
			}
			return result.Elapsed / time.Duration(max(1, result.Iterations)), result.Count, err
		}, nil
	}}
}

func haystacksOf(j job) (haystacks [][]byte) {
	for _, span := range timed.Spans(j.Workload) {
		haystacks = append(haystacks, j.Text[span.Start:span.End])
	}
	return haystacks
}

func goAutomata() []contestant {
	return []contestant{inProcess(ahocorasick.Algorithm), inProcess(bobusumisu.Algorithm), inProcess(coregx.Algorithm), inProcess(petar.Algorithm)}
}

func inProcess(algorithm algorithms.Algorithm) contestant {
	return contestant{name: algorithm.Name, prepare: func(j job) (timer, error) {
		if models[j.op] == "" || j.Mode != (corpus.Mode{}) || !j.ByLines && len(j.Haystacks) > 0 {
			return nil, errors.New("the jobs are count-disjoint, contains, find and all, on exact bytes, in one text or its lines")
		}
		start := time.Now()
		matcher, err := algorithm.Compile(j.Patterns)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", errDeclined, err)
		}

		// A table that a text calls for is built before the clock starts, as a runner's is.
		pass, settling := newPass(matcher, j.op, haystacksOf(j)), time.Since(start)
		passFor(settling, pass)
		return func() (time.Duration, int, error) {
			passFor(warmTime, pass)
			fastest, answer := passFor(measureTime, pass)
			return fastest, answer, nil
		}, nil
	}}
}

func passFor(length time.Duration, pass func() int) (fastest time.Duration, answer int) {
	for began := time.Now(); fastest == 0 || time.Since(began) < length; {
		start := time.Now()
		answer = pass()
		if took := time.Since(start); fastest == 0 || took < fastest {
			fastest = took
		}
	}
	return fastest, answer
}

// newPass gives the answers that the runners give.
func newPass(matcher algorithms.Matcher, op corpus.Op, haystacks [][]byte) func() int {
	sum := 0
	take := func(match algorithms.Match) bool {
		sum += match.Pattern + match.Start + match.End
		return true
	}

	isAll, isFind, isContains := op == corpus.All, op == corpus.Find, op == corpus.Contains

	return func() int {
		sum = 0
		for _, text := range haystacks {
			switch {
			case isAll:
				matcher.All(text)(take)
			case isFind:
				if match, found := matcher.Find(text); found {
					sum += match.Start + 1
				}
			case isContains:
				if matcher.Contains(text) {
					sum++
				}
			default:
				sum += matcher.CountDisjoint(text)
			}
		}
		return sum
	}
}
