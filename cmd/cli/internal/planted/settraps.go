package planted

import (
	"bytes"
	"iter"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/kmp"
)

type occurrences = func(text []byte) iter.Seq[algorithms.Match]

// onlyOnSets uses KMP for one pattern.
func onlyOnSets(name string, compile func(patterns [][]byte) (occurrences, error)) algorithms.Algorithm {
	forSets := algorithms.FromMatches(name, compile)
	return algorithms.Algorithm{Name: name, Compile: func(patterns [][]byte) (algorithms.Matcher, error) {
		if len(patterns) == 1 {
			return kmp.Length.Compile(patterns)
		}
		return forSets.Compile(patterns)
	}}
}

// bucketsByHead tries every pattern that starts with the text's next two bytes,
// so it grows with the number of patterns that share a prefix.
func bucketsByHead(patterns [][]byte) (occurrences, error) {
	buckets := map[string][]int{}
	for i, pattern := range patterns {
		head := string(pattern[:min(len(pattern), 2)])
		buckets[head] = append(buckets[head], i)
	}
	return func(text []byte) iter.Seq[algorithms.Match] {
		return func(yield func(algorithms.Match) bool) {
			for start := range text {
				for end := start + 1; end <= min(start+2, len(text)); end++ {
					for _, i := range buckets[string(text[start:end])] {
						match := algorithms.Match{Pattern: i, Start: start, End: start + len(patterns[i])}
						if bytes.HasPrefix(text[start:], patterns[i]) && !yield(match) {
							return
						}
					}
				}
			}
		}
	}, nil
}

type trie struct {
	labels   []byte
	children []*trie
	patterns []int
}

func (t *trie) child(label byte) *trie {
	for i, own := range t.labels {
		if own == label {
			return t.children[i]
		}
	}
	return nil
}

// trieFromEachOffset has no failure links, so it grows with the patterns' length.
func trieFromEachOffset(patterns [][]byte) (occurrences, error) {
	root := new(trie)
	for i, pattern := range patterns {
		node := root
		for _, b := range pattern {
			if node.child(b) == nil {
				node.labels, node.children = append(node.labels, b), append(node.children, new(trie))
			}
			node = node.child(b)
		}
		node.patterns = append(node.patterns, i)
	}
	return func(text []byte) iter.Seq[algorithms.Match] {
		return func(yield func(algorithms.Match) bool) {
			for start := range text {
				for node, end := root, start; node != nil; end++ {
					for _, i := range node.patterns {
						if !yield(algorithms.Match{Pattern: i, Start: start, End: end}) {
							return
						}
					}
					if end == len(text) {
						break
					}
					node = node.child(text[end])
				}
			}
		}
	}, nil
}
