package analysis

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// ours is the matcher that this project wrote to be fastest. Where it wins, the
// verdict names the best of the others too.
const ours = trait.Ours

// headlines has a statement for each Main ranking.
func (a Analysis) headlines(set *results.Set) (lines []Line) {
	lastLabel := ""
	for _, r := range a.Rankings {
		if !r.Main {
			continue
		}
		label := r.label
		if label == lastLabel {
			label = ""
		}
		lastLabel = r.label
		lines = append(lines, statement(label, r.headline()...)...)
		if r.topic == ownTitle {
			lines = append(lines, r.whatWasMeasured()...)
			lines = append(lines, a.recommend(set, r)...)
			lines = append(lines, r.estimates()...)
		}
	}
	for _, option := range mode.On(set.Modes()[0]) {
		lines = append(lines, whoNeedsHelp(set, option)...)
	}
	return lines
}

// whatWasMeasured points to the positions, as a matcher that counts fastest need not give those fastest.
func (r Ranking) whatWasMeasured() []Line {
	op := operation.Named(r.Op)
	if op.Visits {
		return statement("Measured", op.Name+": "+op.Gives)
	}
	return statement("Measured", op.Name+": "+op.Gives, "for positions, add --op find-all, or --op all for overlapping ones too")
}

// whoNeedsHelp says how the contestants met an option of the mode.
func whoNeedsHelp(set *results.Set, option mode.Option) []Line {
	var own []string
	for _, a := range set.Algorithms {
		if option.IsOn(results.Native(a, set.Modes()[0])) {
			own = append(own, units.Name(a.Name))
		}
	}
	var clauses []string
	if len(own) > 0 {
		clauses = append(clauses, "with their own "+option.Own+": "+units.List(own, 4))
	}
	if len(own) < len(set.Algorithms) {
		clauses = append(clauses, "a Go matcher with none "+option.Otherwise)
	}
	return statement(units.Capital(option.Phrase), clauses...)
}

func (r Ranking) ranked() []Entry {
	return slices.DeleteFunc(slices.Clone(r.Entries), func(e Entry) bool { return e.Rank == 0 })
}

func (r Ranking) headline() (clauses []string) {
	ranked := r.ranked()
	if len(ranked) == 0 {
		return []string{r.prefix + "nobody has a timing that can be ranked"}
	}
	var winners []string
	for _, e := range ranked {
		if e.Rank == 1 {
			winners = append(winners, units.Name(e.Algorithm))
		}
	}
	best, rest := ranked[0], ranked[len(winners):]
	text := r.prefix + units.List(winners, 3)
	if len(winners) > 1 {
		text += " (tie)"
	}
	text += ", " + r.FormatScore(best.Score)
	lead := ""
	if best.Algorithm != r.Baseline {
		lead = FormatRatio(best.Ratio) + " " + units.Name(r.Baseline)
	} else if len(rest) > 0 {
		lead = FormatRatio(r.Compare(best, rest[0])) + " " + units.Name(rest[0].Algorithm)
	}
	switch {
	case lead == "":
		clauses = []string{text}
	case utf8.RuneCountInString(text+": "+lead) > textWidth:
		clauses = []string{text + ":", lead}
	default:
		clauses = []string{text + ": " + lead}
	}
	if len(winners) == 1 && best.Algorithm == ours && best.Algorithm != r.Baseline && len(rest) > 0 {
		clauses = append(clauses, r.runnerUp(rest[0]))
	}
	for _, e := range ranked[:len(winners)] {
		if e.Why != "" {
			clauses = append(clauses, fmt.Sprintf("for %s, %s", units.Name(e.Algorithm), e.Why))
		}
	}
	if r.showsReading && r.Reading > 0 {
		clauses = append(clauses, "just reading is "+units.Speed(r.Reading))
	}
	return clauses
}

func (r Ranking) runnerUp(e Entry) string {
	if e.Algorithm == r.Baseline {
		return "that comes next"
	}
	text := fmt.Sprintf("next %s, %s", units.Name(e.Algorithm), FormatRatio(e.Ratio))
	if e.Why != "" {
		text += " (" + e.Why + ")"
	}
	return text
}

// estimates names those whom the time budget left out.
func (r Ranking) estimates() []Line {
	var shown []string
	for _, e := range r.Entries {
		if e.Estimated && e.Score > 0 {
			shown = append(shown, fmt.Sprintf("%s ≈ %s", units.Name(e.Algorithm), r.FormatScore(e.Score)))
		}
	}
	if shown == nil {
		return nil
	}
	return statement("Only estimated", units.List(shown, 2), "--budget 0 measures them in full")
}
