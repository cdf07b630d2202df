package generate

import (
	"bytes"
	"fmt"
	"strings"
)

// These logs match often, where those of a job seldom do.

// The families of such logs.
var (
	recurringMessage = Maker{Make: redrawnWhole(generateRecurringMessage)}
	earlyMatches     = Maker{Make: generateEarlyMatches, Length: func(int) int { return longestKeyword }}
)

// message is made of the words that the rest of the log has too.
func (s stream) message(length int) (message []byte) {
	for len(message) < length {
		message = fmt.Appendf(message, "%s %s %s ", s.oneOf(nouns), s.oneOf(events), s.oneOf([]string{"by", "for", "in", "after"}))
	}
	return message[:length]
}

// generateRecurringMessage puts one of the patterns on every fourth line, on average, and other such messages on the rest.
func generateRecurringMessage(p Params) (Input, error) {
	random := newStream(p.Seed, "recurring-message")
	var patterns [][]byte
	for range p.K {
		patterns = append(patterns, random.message(p.M))
	}
	return filledInput(p.N, patterns, func(text []byte) {
		var line []byte
		for at := 0; at < len(text); at += copy(text[at:], line) {
			message := patterns[random.below(p.K)]
			if random.below(4) > 0 {
				message = random.message(random.between(20, 60))
			}
			line = appendLogLine(random, line[:0], message)
		}
	}), nil
}

// generateEarlyMatches opens each line with the name of a service. All but one of those are among the patterns.
func generateEarlyMatches(p Params) (Input, error) {
	random := newStream(p.Seed, "early-matches")
	var text []byte
	for len(text) < p.N {
		text = fmt.Appendf(text, "%s %s: %s %s, %s\n", random.oneOf(levels), random.oneOf(services), random.oneOf(nouns), random.oneOf(events), keyword(random))
	}
	return Input{Text: text[:p.N], ByLines: true}.withPatterns(p.Seed, func(seed uint64) [][]byte {
		random := newStream(seed, "early-matches patterns")
		patterns := random.choose(bytes.Fields([]byte(strings.Join(services, " "))), min(p.K, len(services)-1))
		for len(patterns) < p.K {
			patterns = append(patterns, keyword(random))
		}
		return random.choose(patterns, p.K)
	}), nil
}
