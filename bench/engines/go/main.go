// This runner puts a built-in algorithm, named by its argument, behind the
// protocol. Measured beside the built-in one, it shows what the protocol costs.
package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

func main() {
	algorithm, err := catalog.Lookup(os.Args[len(os.Args)-1])
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	abilities := append(operation.Names(), "sets", "streams")
	for _, option := range mode.Options {
		abilities = append(abilities, option.Key)
	}
	w := &wrapper{algorithm: algorithm}
	serveRequests(strings.Join(abilities, " "), w.compile)
}

// A wrapper keeps what it can from one compile to the next, so that only the algorithm's work is timed.
type wrapper struct {
	algorithm algorithms.Algorithm
	// They differ only for a stream, whose pieces are not copied while it is timed.
	checked, timed algorithms.Matcher

	op      string
	options []string
	inMode  algorithms.Algorithm
	search  searchFunc
	unused  searchResult
}

func (w *wrapper) compile(op string, patterns [][]byte, options []string) (search searchFunc, err error) {
	if op != w.op || !slices.Equal(options, w.options) {
		w.op, w.options = op, options
		w.inMode, w.search = w.algorithm.In(mode.Parse(strings.Join(options, ", "))), w.searchFor(op)
	}
	if w.checked, err = w.inMode.Compile(patterns); err != nil {
		return nil, err
	}
	w.timed = w.checked
	if streaming, isStream := w.checked.(trait.Streaming[algorithms.Matcher]); isStream {
		w.timed = streaming.CutBy(trait.InPlace(w.inMode.Mode().Chunk))
	}
	w.search(nil, &w.unused) // as for a built-in one, what a first search builds is part of compiling
	return w.search, nil
}

func (w *wrapper) matcherFor(result *searchResult) algorithms.Matcher {
	if result.listing != nil {
		return w.checked
	}
	return w.timed
}

func (w *wrapper) searchFor(op string) searchFunc {
	switch op {
	case operation.Contains:
		return func(text []byte, result *searchResult) {
			found := 0
			if w.matcherFor(result).Contains(text) {
				found = 1
			}
			result.put(found)
		}
	case operation.Find:
		return func(text []byte, result *searchResult) {
			if match, found := w.matcherFor(result).Find(text); found {
				result.putMatch(match.Pattern, match.Start, match.End)
			} else {
				result.put(-1)
			}
		}
	case operation.Count:
		return func(text []byte, result *searchResult) { result.put(w.matcherFor(result).Count(text)) }
	case operation.CountDisjoint:
		return func(text []byte, result *searchResult) { result.put(w.matcherFor(result).CountDisjoint(text)) }
	case operation.Which:
		return func(text []byte, result *searchResult) {
			for _, pattern := range algorithms.Which(w.matcherFor(result), text) {
				result.put(pattern)
			}
		}
	}

	// One function takes the matches of every call, so that a call allocates none.
	var current *searchResult
	take := func(match algorithms.Match) bool {
		current.putMatch(match.Pattern, match.Start, match.End)
		return true
	}
	if op == operation.All {
		return func(text []byte, result *searchResult) {
			current = result
			algorithms.VisitAll(w.matcherFor(result), text, take)
		}
	}
	return func(text []byte, result *searchResult) {
		current = result
		algorithms.FindAll(w.matcherFor(result), text)(take)
	}
}
