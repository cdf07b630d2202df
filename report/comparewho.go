package report

import (
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// contestantOf returns a change's matcher, or the name of a benchmark that is not ours.
func contestantOf(change gate.Change) string {
	cells := change.Cells()
	if cells[0].Ours && len(results.Distinct(cells, results.ByAlgorithm)) == 1 {
		return units.Matcher(cells[0].Algorithm)
	}
	return change.Name
}

func describeChange(change gate.Change) string {
	if change.Outcome == gate.Broke {
		return fmt.Sprintf("%s (%s)", change.Title(), change.New.Outcome())
	}
	return change.Title() + " " + signedPercent(change.Ratio)
}

// whoChanged names each matcher that did, by the widest of its changes: all of it, else a group, else a cell.
func (c *Comparison) whoChanged() (facts []document.Fact) {
	const mostOthers = 5
	r := c.result
	for _, kind := range []struct {
		label   string
		outcome gate.Outcome
	}{{"Broke", gate.Broke}, {"Regressed", gate.Regression}, {"Slower", gate.Slower}, {"Faster", gate.Faster}} {
		changes := results.Filter(slices.Concat(r.Algorithms, r.Groups, r.Cells), func(change gate.Change) bool {
			return change.Outcome == kind.outcome
		})
		label, contestants := kind.label, results.GroupBy(changes, contestantOf)
		for i, own := range contestants {
			if i == mostOthers && !own[0].Cells()[0].Ours {
				facts = append(facts, document.Fact{Text: fmt.Sprintf("and %d more", len(contestants)-i)})
				break
			}
			text := describeChange(own[0])
			if own[0].Old == nil {
				text += ", over " + units.Plural(len(own[0].Cells()), "cell")
			} else if len(own) > 1 {
				text += ", and " + units.Plural(len(own)-1, "more cell")
			}
			facts, label = append(facts, document.Fact{Label: label, Text: text}), ""
		}
	}
	return facts
}

// movedTogether continues the verdict.
func (c *Comparison) movedTogether() []document.Fact {
	t := c.result.Together
	if t == nil {
		return nil
	}
	who, apart := fmt.Sprint("all ", t.Count), "none moved apart from the rest"
	if len(t.Apart) > 0 {
		who = fmt.Sprintf("%d of %d", t.Count, t.Count+len(t.Apart))
		apart = "apart from the rest: " + units.List(names.Of(t.Apart, describeChange), 5)
	}
	together := fmt.Sprintf("%s moved together by %+.0f%%, as after a change of machine", who, 100*(t.Ratio-1))
	return []document.Fact{{Text: together}, {Text: apart}}
}
