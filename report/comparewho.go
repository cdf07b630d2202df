package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/results"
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

// findings counts a case once, however many groups it is in.
func (c *Comparison) findings() string {
	r := c.result
	var parts []string
	count := func(changes []gate.Change, verb string) string {
		if !changes[0].Old.Ours {
			return units.Plural(len(changes), "benchmark") + " " + verb
		}
		matchers := results.Distinct(changes, contestantOf)
		cases := results.Distinct(changes, func(change gate.Change) benchfile.Name { return results.ByCase(change.Old) })
		return fmt.Sprintf("%s %s in %s", units.Plural(len(matchers), "matcher"), verb, units.Plural(len(cases), "case"))
	}
	with := func(outcome gate.Outcome, changes ...[]gate.Change) []gate.Change {
		return results.Filter(slices.Concat(changes...), func(change gate.Change) bool { return change.Outcome == outcome })
	}

	past := " past " + units.Percent(r.Threshold)
	if cells := with(gate.Regression, r.Cells); len(cells) > 0 {
		parts = append(parts, fmt.Sprintf("%s; the worst is %s", count(cells, "regressed"+past), describeChange(cells[0])))
		isNamed := func(group gate.Change) bool {
			return slices.Contains(names.Of(cells, contestantOf), contestantOf(group))
		}
		if others := slices.DeleteFunc(with(gate.Regression, r.Algorithms, r.Groups), isNamed); len(others) > 0 {
			parts = append(parts, fmt.Sprintf("%d more regressed only over a group of cases", len(results.Distinct(others, contestantOf))))
		}
	} else if groups := with(gate.Regression, r.Algorithms, r.Groups); len(groups) > 0 {
		worst := slices.MaxFunc(groups, func(a, b gate.Change) int { return cmp.Compare(a.Ratio, b.Ratio) })
		parts = append(parts, fmt.Sprintf("%s regressed%s over a group of cases, though in no one case; the worst is %s",
			units.List(results.Distinct(groups, contestantOf), 3), past, describeChange(worst)))
	}
	if broken := with(gate.Broke, r.Cells); len(broken) > 0 {
		parts = append(parts, count(broken, "broke"))
	}
	if rises := results.Filter(r.Memory, func(m gate.MemoryChange) bool { return m.Outcome == gate.Regression }); len(rises) > 0 {
		parts = append(parts, units.Plural(len(rises), "rise")+" in bytes or allocations"+past)
	}
	if len(r.Failures) > 0 {
		parts = append(parts, units.Plural(len(r.Failures), "failure")+" to run")
	}
	return strings.Join(parts, "; ")
}

// notJudged names the benchmarks that a strict gate fails for, and otherwise counts each kind.
func (c *Comparison) notJudged() string {
	r := c.result
	if r.Strict {
		return units.List(names.Of(r.Gaps(), results.DescribeBenchmark), 5)
	}
	why := func(change gate.Change) string {
		switch {
		case change.Outcome == gate.TooFew:
			return "with too few samples"
		case change.Outcome == gate.OtherWorkload:
			return "on another text or other patterns"
		case change.Outcome != gate.NoTiming:
			return ""
		case change.Old.IsEstimated() || change.New.IsEstimated():
			return fmt.Sprintf("only estimated, where a slowdown shows from %d times on (--budget 0 measures them)", gate.EstimateError)
		case change.Old.OK():
			return "that timed out, but were near the limit before (raise --timeout)"
		}
		return "with no timing in either run"
	}
	var kinds []string
	for _, alike := range results.GroupBy(results.Filter(r.Cells, func(change gate.Change) bool { return why(change) != "" }), why) {
		kinds = append(kinds, units.Count(len(alike))+" "+why(alike[0]))
	}
	return strings.Join(kinds, "; ")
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
				text += ", over " + units.Plural(len(own[0].Cells()), "case")
			} else if len(own) > 1 {
				text += ", and " + units.Plural(len(own)-1, "more case")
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
	return []document.Fact{{Label: "Together", Text: together}, {Text: apart}}
}
