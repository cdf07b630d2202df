package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/trait"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// choice answers "Which should I use?" for the matchers of the first table, from its figures alone. It has a paragraph for each kind of text.
func (f *Front) choice() []string {
	if f == nil {
		return nil
	}
	return results.Filter([]string{strings.Join(f.forOrdinaryText(), " "), strings.Join(f.forHostileText(), " ")}, func(text string) bool { return text != "" })
}

// timed returns nil unless the matcher may be ranked in each of the column's cases.
func (f *Front) timed(column *Column, matcher string) []*results.Cell {
	if column == nil {
		return nil
	}
	cells := f.Cells(*column, matcher)
	if slices.ContainsFunc(cells, func(c *results.Cell) bool { return !f.set.IsRankable(c) }) {
		return nil
	}
	return cells
}

// plainName calls the first style of KMP just that.
func (f *Front) plainName(matcher string) string {
	if styles := stylesIn(f.set); len(styles) > 0 && matcher == styles[0] {
		return "KMP"
	}
	if style := styleNames[matcher]; style != "" {
		return "KMP with " + style
	}
	if matcher == automaton {
		return "our Aho-Corasick"
	}
	return Called(matcher)
}

func (f *Front) forOrdinaryText() []string {
	rivals := results.Filter(trait.Classic, func(name string) bool { return f.timed(f.Real, name) != nil })
	if len(rivals) < 2 || len(rivals) == len(stylesIn(f.set)) && styleNames[rivals[0]] != "" { // the styles have an answer of their own
		return nil
	}
	ratio := func(a, b string) results.Ratio { return f.set.SpeedRatio(f.timed(f.Real, a), f.timed(f.Real, b)) }
	slices.SortStableFunc(rivals, func(a, b string) int { return cmp.Compare(ratio(b, a).Value, 1) })

	best, other := rivals[0], rivals[1]
	if slices.Contains(rivals, standard) && (best == standard || !ratio(best, standard).Differs()) {
		best, other = standard, results.Filter(rivals, func(name string) bool { return name != standard })[0]
	}
	for _, known := range append([]string{standard}, stylesIn(f.set)...) {
		if known != best && slices.Contains(rivals, known) {
			other = known
			break
		}
	}
	comparison := fmt.Sprintf("%s %s", f.plainName(best), against(ratio(best, other), f.plainName(other)))
	if best != standard && !ratio(best, rivals[1]).Differs() {
		return []string{fmt.Sprintf("On real text, %s, but none of these is clearly the fastest.", comparison)}
	}
	return []string{fmt.Sprintf("Of these, use %s for one pattern: on real text, %s.", f.plainName(best), comparison)}
}

// forHostileText holds those that can be slowed against one that cannot.
func (f *Front) forHostileText() (sentences []string) {
	linear := append(stylesIn(f.set), automaton)
	at := slices.IndexFunc(linear, f.set.Has)
	if at < 0 {
		return nil
	}
	safe := linear[at]
	if claim, wins := f.contest(f.Crafted, safe, standard); wins {
		sentences = append(sentences, fmt.Sprintf("If strangers choose both text and pattern, use %s: on the crafted pair, %s.", f.plainName(safe), claim))
	} else if claim != "" {
		sentences = append(sentences, fmt.Sprintf("On the crafted pair, %s.", claim))
	}
	if f.Runs == nil {
		return sentences
	}
	longest := &f.Runs[len(f.Runs)-1]
	if claim, _ := f.contest(longest, safe, "naive"); claim != "" {
		sentences = append(sentences, fmt.Sprintf(`On "aaaa…ab" with %s, %s.`, Axis("m").Describe(longest.cases[0][0]), claim))
	}
	return sentences
}

// contest takes a column of one case. Its claim is "" if the two cannot be compared there.
func (f *Front) contest(column *Column, matcher, rival string) (claim string, wins bool) {
	own := f.timed(column, matcher)
	if own == nil {
		return "", false
	}
	if others := f.timed(column, rival); others != nil {
		ratio := f.set.SpeedRatio(own, others)
		return f.plainName(matcher) + " " + against(ratio, f.plainName(rival)), ratio.Differs() && ratio.Value > 1
	}
	if others := f.Cells(*column, rival); others != nil && others[0].TimeIsOver() > own[0].Time.Center {
		return fmt.Sprintf("%s is over %s times as fast as %s, which timed out",
			f.plainName(matcher), factor(others[0].TimeIsOver()/own[0].Time.Center), f.plainName(rival)), true
	}
	return "", false
}

// usersRanks gives each of the user's own matchers its place in the first few jobs.
func usersRanks(set *results.Set, jobs []Ranking) (lines []Line) {
	const mostJobs = 3
	label := "Yours"
	for _, a := range results.Filter(set.Algorithms, func(a benchfile.Algorithm) bool { return set.IsUsers(a.Name) }) {
		var places []string
		why := "it took part in no job"
		for _, r := range jobs {
			switch e := r.Entry(a.Name); {
			case e.Rank > 0 && len(places) < mostJobs && (r.topic != "" && r.topic != memoryTitle || places == nil):
				places = append(places, fmt.Sprintf("%d of %d at %q", e.Rank, len(r.Ranked()), r.Job))
			case e.Rank == 0 && e.Why != "":
				why = e.Why
			}
		}
		sentence := fmt.Sprintf("%s ranks %s.", Called(a.Name), units.List(places, mostJobs))
		if places == nil {
			sentence = fmt.Sprintf("%s is not ranked (%s).", Called(a.Name), why)
		}
		lines, label = append(lines, statement(label, sentence)...), ""
	}
	return lines
}
