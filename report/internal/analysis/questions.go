package analysis

import (
	"math"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// A Question picks the cases on which algorithms are ranked. Programs find a
// ranking by its Title, so that never changes.
type Question struct {
	Title string
	Worst bool // rank by the slowest case, and not by the geometric mean

	about func(*results.Cell) bool
	mode  mode.Mode
	topic string // the Title by which other answers find it
	// In the verdict, its statement has the label, and its text opens with the prefix.
	label, prefix string
	showsReading  bool
}

const (
	ownTitle   = "Fastest on your text"
	cacheTitle = "Fastest on real text, in cache"
	shortTitle = "Short haystacks"
	realLabel  = "Fastest on real text"
)

// searches picks those of a kind, with from fewest to most patterns.
func searches(kind results.Kind, fewest, most int) func(*results.Cell) bool {
	return func(c *results.Cell) bool { return !c.IsCompile() && c.Kind() == kind && c.K >= fewest && c.K <= most }
}

func inCache(about func(*results.Cell) bool) func(*results.Cell) bool {
	return func(c *results.Cell) bool { return about(c) && !c.FromMemory }
}

func fromMemory(about func(*results.Cell) bool) func(*results.Cell) bool {
	return func(c *results.Cell) bool { return about(c) && c.FromMemory }
}

const noLimit = math.MaxInt

// questionsFor asks each question in each mode. Of any mode but the main one,
// the verdict gives only the search of ordinary text.
func questionsFor(set *results.Set) (all []Question) {
	for i, in := range set.Modes() {
		for _, q := range questions {
			about := q.about
			q.about = func(c *results.Cell) bool { return about(c) && c.Mode == in }
			q.mode, q.topic = in, q.Title
			q.Title = mode.JobName(q.Title, in)
			if i > 0 {
				q.label, q.prefix, q.showsReading = "", "", false
				if q.topic == ownTitle || q.topic == cacheTitle {
					q.label = units.Capital(mode.Join(in, func(o mode.Option) string { return o.Phrase }))
				}
				q.topic = ""
			}
			all = append(all, q)
		}
	}
	return all
}

var questions = []Question{
	{Title: ownTitle, label: ownTitle, showsReading: true, about: searches(results.Own, 0, noLimit)},
	{Title: cacheTitle, label: realLabel, prefix: "in cache: ", showsReading: true, about: inCache(searches(results.Real, 0, 1))},
	{Title: "Fastest on real text, from memory", label: realLabel, prefix: "from memory: ", showsReading: true, about: fromMemory(searches(results.Real, 0, 1))},
	{Title: "Safest (best worst case)", label: "Safest", Worst: true, about: searches(results.Adversarial, 0, 1)},
	{Title: shortTitle, label: shortTitle, about: searches(results.Short, 0, noLimit)},
	{Title: "Many patterns, real text", label: "Sets in real text", about: inCache(searches(results.Real, 2, noLimit))},
	{Title: "Many patterns, from memory", label: "Sets from memory", showsReading: true, about: fromMemory(searches(results.Real, 2, noLimit))},
	{Title: "Many patterns, worst case", label: "Safest for sets", Worst: true, about: searches(results.Adversarial, 2, noLimit)},
	{Title: "Generated jobs", label: "Generated jobs", about: searches(results.Job, 0, noLimit)},
	{Title: "Generated jobs, under 50 patterns", about: searches(results.Job, 0, 49)},
	{Title: "Generated jobs, 50 to 1,999 patterns", about: searches(results.Job, 50, 1999)},
	{Title: "Generated jobs, 2,000 patterns or more", about: searches(results.Job, 2000, noLimit)},
	{Title: "Every position", label: "Every position", about: func(c *results.Cell) bool {
		return operation.Named(c.Op).Visits && (c.Kind() == results.Real || c.Kind() == results.Job || c.Kind() == results.Dictionary)
	}},
	{Title: "A dictionary", label: "A dictionary", about: searches(results.Dictionary, 0, noLimit)},
	{Title: "Quickest to compile", label: "Quickest to compile", about: (*results.Cell).IsCompile},
}
