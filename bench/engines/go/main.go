// This runner puts a built-in algorithm, named by its argument, behind the
// protocol. Measured beside the built-in one, it shows what the protocol costs.
package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

func main() {
	algorithm, err := catalog.Lookup(os.Args[len(os.Args)-1])
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	abilities := append(operation.Names(), "sets")
	for _, option := range mode.Options {
		abilities = append(abilities, option.Key)
	}
	serveRequests(strings.Join(abilities, " "), func(op string, patterns [][]byte, options []string) (searchFunc, error) {
		compile := algorithm.Compile
		if len(options) > 0 {
			compile = algorithm.In(mode.Parse(strings.Join(options, ", "))).Compile
		}
		matcher, err := compile(patterns)
		if err != nil {
			return nil, err
		}
		search := searchWith(matcher, op)
		search(nil, new(searchResult)) // as for a built-in one, what a first search builds is part of compiling
		return search, nil
	})
}

func searchWith(m algorithms.Matcher, op string) searchFunc {
	switch op {
	case operation.Contains:
		return func(text []byte, result *searchResult) {
			found := 0
			if m.Contains(text) {
				found = 1
			}
			result.put(found)
		}
	case operation.Find:
		return func(text []byte, result *searchResult) {
			if match, found := m.Find(text); found {
				result.putMatch(match.Pattern, match.Start, match.End)
			} else {
				result.put(-1)
			}
		}
	case operation.Count:
		return func(text []byte, result *searchResult) { result.put(m.Count(text)) }
	case operation.CountDisjoint:
		return func(text []byte, result *searchResult) { result.put(m.CountDisjoint(text)) }
	case operation.Which:
		return func(text []byte, result *searchResult) {
			for _, pattern := range algorithms.Which(m, text) {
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
			m.All(text)(take)
		}
	}
	return func(text []byte, result *searchResult) {
		current = result
		algorithms.FindAll(m, text)(take)
	}
}
