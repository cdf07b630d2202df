package explain

import (
	"cmp"
	"fmt"
	"strings"
)

// A buildStep is one comparison in building the table, of pattern[At] with pattern[With].
type buildStep struct {
	At   int `json:"at"`
	With int `json:"with"` // or -1, for the first byte
	// Words say what happened, and Entry what that added to the table, if anything.
	Words string `json:"words"`
	Entry string `json:"entry,omitempty"`
	// Border is the length of the prefix's longest, once there is an Entry.
	Border int `json:"border"`
	// Row names the table that the step reads at Used and writes at Written. Each of those may be -1.
	Row     string `json:"row"`
	Used    int    `json:"used"`
	Written int    `json:"written"`
}

// build finds the longest border of each prefix, by trying to extend the borders of the prefix before it.
// nextval is made of the next array, so that is built first.
func build(pattern string, s style) (steps []buildStep) {
	isStrong := s.name == strongStyle.name
	if isStrong {
		s = sentinelStyle
	}
	table, shown := s.table([]byte(pattern)), glyphs(pattern)
	settle := func(step buildStep, border int) {
		step.Written, step.Border = step.At+1-s.behind, border
		step.Entry = s.entry(table, step.Written)
		steps = append(steps, step)
	}
	settle(buildStep{With: -1, Words: "One byte has no border.", Row: s.label(), Used: -1}, 0)

	for at, border := 1, 0; at < len(pattern); {
		step := buildStep{At: at, With: border, Row: s.label(), Used: -1, Written: -1}
		switch {
		case pattern[at] == pattern[border]:
			step.Words = fmt.Sprintf("%s = pattern[%d], so the border grows to %d.", shown[at], border, border+1)
			at, border = at+1, border+1
			settle(step, border)
		case border == 0:
			step.Words = fmt.Sprintf("%s ≠ pattern[0], so there is no border.", shown[at])
			at++
			settle(step, 0)
		default:
			step.Used = border - s.behind
			shorter := table[step.Used] + s.plus
			step.Words = fmt.Sprintf("%s ≠ pattern[%d]. %s: fall back to %d.", shown[at], border, s.entry(table, step.Used), shorter)
			steps, border = append(steps, step), shorter
		}
	}
	if isStrong {
		steps = append(steps, refine(pattern, table)...)
	}
	return steps
}

// refine makes nextval of the next array.
func refine(pattern string, next []int) (steps []buildStep) {
	table := nextval([]byte(pattern))
	for at := 1; at <= len(pattern); at++ {
		step := buildStep{At: at, With: next[at], Row: strongStyle.label(), Used: -1, Written: at, Entry: strongStyle.entry(table, at)}
		switch {
		case at == len(pattern):
			step.With, step.Words = -1, fmt.Sprintf("After a whole match, nothing has failed: keep next[%d].", at)
		case pattern[at] == pattern[step.With]:
			step.Used, step.Words = step.With, fmt.Sprintf("pattern[%d] = pattern[%d], so it would fail too: take nextval[%[1]d].", step.With, at)
		default:
			step.Words = fmt.Sprintf("pattern[%d] ≠ pattern[%d], so it may match: keep next[%[2]d].", step.With, at)
		}
		steps = append(steps, step)
	}
	return steps
}

// spelt keeps the two ends of a long string.
func spelt(s string, most int) string {
	all := []rune(strings.Join(glyphs(s), ""))
	if len(all) > most {
		return string(all[:most/2]) + "…" + string(all[len(all)-(most-1)/2:])
	}
	return cmp.Or(string(all), "none")
}
