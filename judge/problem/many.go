package problem

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
)

// Many is the search for a list of patterns.
var Many = &Kind{
	Name:  "many",
	Names: regexp.MustCompile(`corasick|^(ac)?automaton(search|match|find|query)|^(search|find|match)(all|multiple|many)?(key)?(words|patterns)$|^multi(ple)?(pattern)?(search|match)`),
	Forms: manyForms(),
	Problem: &Problem{
		Takes: string([]rune{Text, Patterns}),
		// The last three need failure links.
		Samples: names.Of([]string{
			"xxcatxxdogx dog cat eel", "abxxabxcd cd ab", "xyzxyz ab cd", "xhexhixhexhe hi ho he", "xxxbcdxax a zz bcd", "onetwoone two one six",
			"kkmnopkk pq mnop kz", "xxefgxxhh hh efg ij xy", "xaaabxab aab zz", "xabcdxx abce bcd", "xabxabcex abcd bce",
			"ushers he she his hers",
		}, func(line string) Input {
			words := strings.Fields(line)
			return Input{Text: words[0], Patterns: words[1:]}
		}),
		Groups: func(hints Hints) []Group {
			groups := examGroups(hints, math.MaxInt)
			for i, g := range groups { // building takes most of each call, and one pattern needs few texts to show a fault
				groups[i].Trials = func(yield func(exam.Trial) bool) {
					g.Trials(func(t exam.Trial) bool {
						t.Patterns = distinct(slices.Clone(t.Patterns))
						return yield(t.Thinned(8*len(t.Patterns), 8))
					})
				}
			}
			return groups
		},
		Hostile: func(hints Hints) []Hostile {
			return append([]Hostile{{Text: `random("abcd", n)`, Pattern: `random("abcd", m, i+1)`, M: 16, IsSet: true}}, hostilePairs(hints)[:6]...)
		},
		Excluded: []Excluded{{Name: "A repeated pattern", Input: Input{Text: "abc", Patterns: []string{"b", "b"}}}},
	},
}

// rowsOf lays a result out as a table. A key, or with byPlace an item's place, comes first in each of that item's rows.
func rowsOf(v Value, byPlace bool) (rows [][]Value, isOne bool) {
	if v.Tag != Map && !v.isSequence() {
		return nil, v.IsNothing()
	}
	for i, item := range v.Parts() {
		var key []Value
		if v.Tag == Map {
			key = []Value{v.Items[2*i]}
		} else if byPlace {
			key = []Value{NumberOf(i)}
		}
		entries := []Value{item}
		if key != nil && (item.Tag == List || item.Tag == Set || item.Tag == None) {
			entries = item.Items
		}
		for _, entry := range entries {
			rows = append(rows, spread(key, entry)...)
		}
	}
	return rows, true
}

// spread gives an entry one row, or if it holds a list, one for each item of that.
func spread(key []Value, entry Value) (rows [][]Value) {
	row := slices.Concat(key, entry.Parts())
	if entry.Tag < List {
		row = append(row, entry)
	}
	at := slices.IndexFunc(row, func(v Value) bool { return v.Tag >= List && v.Tag <= Map })
	if at < 0 {
		return [][]Value{row}
	}
	if row[at].Tag == Tuple || row[at].Tag == Map {
		return spread(nil, Value{Tag: Tuple, Items: slices.Concat(row[:at], row[at].Parts(), row[at+1:])})
	}
	for _, item := range row[at].Items {
		rows = append(rows, spread(nil, Value{Tag: Tuple, Items: slices.Concat(row[:at], []Value{item}, row[at+1:])})...)
	}
	return rows
}

// A layout says which columns of those rows have the pattern, or its number, and its position or count.
type layout struct {
	byPlace         bool
	pattern, number int
	// With a span, the pattern's column has where the match ends, which tells the pattern.
	span func(start, number int) (end int)
}

// patternOf returns the text of a row's pattern, or its number.
func (l layout) patternOf(row []Value, in Input) Value {
	if l.span == nil || row[l.pattern].Tag != Number {
		return row[l.pattern]
	}
	ends := []int{row[l.number].Number, l.span(row[l.number].Number, row[l.pattern].Number)}
	if in.Unit.ToBytes(ends, in.Text); ends[0] < 0 || ends[0] > ends[1] || ends[1] > len(in.Text) {
		return Value{}
	}
	return StringOf(in.Text[ends[0]:ends[1]])
}

// each gives take the pattern and the number of each row.
func (l layout) each(in Input, got Value, take func(pattern, number int)) (isOne bool) {
	rows, isOne := rowsOf(got, l.byPlace)
	places := make(map[string]int, len(in.Patterns))
	for i, pattern := range in.Patterns {
		places[pattern] = i
	}
	for _, row := range rows {
		if max(l.pattern, l.number) >= len(row) || l.number != l.pattern && row[l.number].Tag != Number && row[l.number].Tag != Bool {
			return false
		}
		named := l.patternOf(row, in)
		pattern, isKnown := places[named.Text]
		if named.Tag == Number {
			pattern, isKnown = named.Number, named.Number >= 0 && named.Number < len(in.Patterns)
		}
		if !isKnown {
			return false
		}
		take(pattern, row[l.number].Number)
	}
	return isOne
}

func manyForms() (forms []*Form) {
	const columns = 3
	var layouts []layout
	for pattern := range columns {
		for number := range columns {
			if number != pattern {
				layouts = append(layouts, layout{pattern: pattern, number: number})
			}
		}
	}
	layouts = append(layouts, layout{byPlace: true, number: 1})
	for _, a := range anchors[:len(anchors)-1] { // libraries differ on this, so none is a mistake
		for _, l := range layouts {
			forms = append(forms, l.positions(a))
		}
	}
	for _, span := range []func(start, number int) int{
		func(start, length int) int { return start + length }, func(_, end int) int { return end }, func(_, last int) int { return last + 1 },
	} {
		forms = append(forms, layout{pattern: 1, span: span}.positions(anchors[0]))
	}
	forms = append(forms, counts(layout{number: 1}), counts(layout{byPlace: true, number: 1}))
	forms = append(forms, which(layout{}), which(layout{number: 1}), which(layout{byPlace: true, number: 1}))
	forms = append(forms, numberForms(operation.Count, "a count of all the patterns' matches")...)
	forms = append(forms, numberForms(operation.Contains, "whether any of the patterns occurs")...)
	return append(forms, exactly("how many of the patterns occur", func(in Input) Value {
		return NumberOf(len(exam.Answer(operation.Which, in.matches())))
	}))
}

func (l layout) positions(a anchor) *Form {
	read := func(in Input, got Value) (answer []int, isOne bool) {
		var patterns, starts []int
		isOne = l.each(in, got, func(pattern, position int) {
			patterns, starts = append(patterns, pattern), append(starts, position-a.shift(in, in.Patterns[pattern]))
		})
		in.Unit.ToBytes(starts, in.Text)
		for i, start := range starts {
			answer = append(answer, patterns[i], start, start+len(in.Patterns[patterns[i]]))
		}
		return answer, isOne
	}
	return searchForm(operation.All, "each pattern's positions"+a.says, read, func(in Input, got, want []int) *Mistake {
		return difference(exam.Matches(got), exam.Matches(want), func(m exam.Match) string {
			start := m.Start
			if start >= 0 && start <= len(in.Text) {
				start = in.Unit.Length(in.Text[:start])
			}
			return fmt.Sprintf("%s at %d", exam.Quote(in.Patterns[m.Pattern]), start+a.shift(in, in.Patterns[m.Pattern]))
		})
	})
}

// which may name a pattern once for each match. If it has a number too, that is a truth value.
func which(l layout) *Form {
	read := func(in Input, got Value) (found []int, isOne bool) {
		isOne = l.each(in, got, func(pattern, number int) {
			if l.number == l.pattern || number == 1 {
				found = append(found, pattern)
			}
		})
		return distinct(found), isOne
	}
	return searchForm(operation.Which, "the patterns that occur", read, func(in Input, got, want []int) *Mistake {
		return difference(got, want, func(pattern int) string { return exam.Quote(in.Patterns[pattern]) })
	})
}

func counts(l layout) *Form {
	read := func(in Input, got Value) (total []int, isOne bool) {
		total = []int{0}
		return total, l.each(in, got, func(_, count int) { total[0] += count })
	}
	return &Form{Says: "each pattern's count", Op: operation.Count, Read: read, Judge: func(in Input, got Value) *Mistake {
		want, have := make([]int, len(in.Patterns)), make([]int, len(in.Patterns))
		for _, match := range in.matches() {
			want[match.Pattern]++
		}
		if l.each(in, got, func(pattern, count int) { have[pattern] += count }) && slices.Equal(have, want) {
			return nil
		}
		return &Mistake{Want: ListOf(want, NumberOf)}
	}}
}

// difference names one item that is missing, or else one that should not be there.
func difference[T comparable](got, want []T, name func(T) string) *Mistake {
	extra := map[T]int{}
	for _, item := range got {
		extra[item]++
	}
	for _, item := range want {
		if extra[item]--; extra[item] < 0 {
			return &Mistake{Why: "It misses " + name(item) + "."}
		}
	}
	for _, item := range got {
		if extra[item] > 0 && slices.Contains(want, item) {
			return &Mistake{Why: "It has " + name(item) + " more than once."}
		} else if extra[item] > 0 {
			return &Mistake{Why: "There is no " + name(item) + "."}
		}
	}
	return &Mistake{Why: "That has something besides the patterns' matches."}
}
