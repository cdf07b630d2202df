package exam

import (
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/operation"
)

// A Remote may be a hundred times slower than Go, so it cannot have every search of every input.

// byTelling has the searches whose answers say most first.
var byTelling = []string{
	operation.All, operation.FindAll, operation.Find, operation.Count,
	operation.CountDisjoint, operation.Which, operation.Contains,
}

func (r Remote) report(fraction float64) {
	if r.Progress != nil {
		r.Progress(fraction)
	}
}

// manyTrials first gives each input to the most telling search, and to one of the others in turn.
// It then gives every input to every search, for as long as there is time. It returns
// the kinds of input that even the first pass had no time for.
func (r Remote) manyTrials(yield func(Trial) bool) (cutShort []string) {
	const (
		allTime    = 8 * time.Second
		groupTime  = 2 * time.Second // for a group of large inputs
		firstShare = 0.8             // of the progress
	)
	start := r.Clock()
	ops := slices.DeleteFunc(slices.Clone(byTelling), func(op string) bool { return !slices.Contains(r.Ops, op) })
	groups := r.Groups()
	for done, group := range groups {
		r.report(firstShare * float64(done) / float64(len(groups)))
		began := r.Clock()
		for t := range firstPass(group, ops) {
			if t.Large && r.Clock()-began > groupTime {
				cutShort = append(cutShort, group.Kind+TooSlow)
				break
			}
			if !yield(t) {
				return cutShort
			}
		}
	}

	for t := range Trials(groups) {
		for _, t.Op = range ops {
			spent := r.Clock() - start
			if spent > allTime || !yield(t) {
				return cutShort
			}
			r.report(firstShare + (1-firstShare)*float64(spent)/float64(allTime))
		}
	}
	return nil
}

// firstPass gives a large text a trial of its own, and only one search.
func firstPass(group Group, ops []string) iter.Seq[Trial] {
	const fewTexts = 64
	return func(yield func(Trial) bool) {
		turn := 0
		for t := range Trials([]Group{group}) {
			turn++
			chosen := []Trial{t}
			chosen[0].Op = ops[0]
			if t.Large {
				chosen = nil
				for i, text := range t.fewerTexts(turn) {
					t.Op, t.Texts = ops[0], []string{text}
					if (turn+i)%2 == 0 {
						t.Op = ops[(turn+i)/2%len(ops)]
					}
					chosen = append(chosen, t)
				}
			} else if len(ops) > 1 {
				t.Op, t.Texts = ops[1+turn%(len(ops)-1)], Spaced(t.Texts, fewTexts)
				chosen = append(chosen, t)
			}
			for _, one := range chosen {
				if !yield(one) {
					return
				}
			}
		}
	}
}

// Spaced returns at most so many of the items, evenly spaced.
func Spaced[T any](items []T, most int) (some []T) {
	for i := 0; i < len(items); i += 1 + (len(items)-1)/most {
		some = append(some, items[i])
	}
	return some
}

// fewTrials takes some of each kind of input, and joins their small texts. Each trial has one text.
func (r Remote) fewTrials(yield func(Trial) bool) {
	const trialsOfAKind = 12
	groups := r.Groups()
	for done := range groups {
		all := slices.DeleteFunc(slices.Collect(Trials(groups[done:done+1])), func(t Trial) bool {
			return !t.hasPatterns()
		})
		every := 1 + (len(all)-1)/trialsOfAKind
		for i, t := range all {
			if i%every != 0 && !t.Large {
				continue
			}
			r.report((float64(done) + float64(i)/float64(len(all))) / float64(len(groups)))
			for _, text := range t.fewerTexts(i) {
				t.Op, t.Texts = r.Ops[0], []string{text}
				if !yield(t) {
					return
				}
			}
		}
	}
}

// fewerTexts keeps some apart, as a fault may lie at a text's end or at a fixed offset.
func (t Trial) fewerTexts(turn int) []string {
	const mostApart, longestJoined = 2, 1 << 10
	switch {
	case len(t.Texts) <= mostApart:
		return t.Texts
	case t.Large && t.longest() < limits[0]: // a seam, which the ends of a match miss least
		return []string{t.Texts[1], t.Texts[len(t.Texts)-2]}
	case t.Large && len(t.Texts[0]) > longestJoined:
		return t.Texts
	}
	return []string{strings.Join(t.Texts, "\n"), t.Texts[len(t.Texts)-1-turn%len(t.Texts)]}
}
