package analysis

import (
	"math"
	"slices"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Question picks the cases on which algorithms are ranked. Programs find a
// ranking by its Title, so that never changes.
type Question struct {
	Title string
	// Job is its name in the verdict, or "" if it is only on the page.
	Job   string
	Worst bool // rank by the slowest case, and not by the geometric mean

	about func(*results.Cell) bool
	mode  mode.Mode
	topic string // the Title by which other answers find it
}

const (
	ownTitle    = "Fastest on your text"
	cacheTitle  = "Fastest on real text, in cache"
	memoryTitle = "Fastest on real text, from memory"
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
				q.Job = map[string]string{ownTitle: mode.JobName("your text", in), cacheTitle: mode.JobName("one pattern", in)}[q.topic]
				if q.topic == cacheTitle && hasLargerPieces(set, in) {
					q.Job = ""
				}
				q.topic = ""
			}
			all = append(all, q)
		}
	}
	return all
}

// hasLargerPieces is for a sweep of a stream's pieces, of which only the largest stands in the verdict's table.
func hasLargerPieces(set *results.Set, in mode.Mode) bool {
	return in.Chunk > 0 && slices.ContainsFunc(set.Modes(), func(other mode.Mode) bool {
		return mode.Whole(other) == mode.Whole(in) && other.Chunk > in.Chunk
	})
}

var questions = []Question{
	{Title: ownTitle, Job: "your text", about: searches(results.Own, 0, noLimit)},
	{Title: cacheTitle, Job: "one pattern, real text", about: inCache(searches(results.Real, 0, 1))},
	{Title: memoryTitle, Job: "one pattern, text beyond the cache", about: fromMemory(searches(results.Real, 0, 1))},
	{Title: "Safest (best worst case)", Job: "one pattern, worst hostile text", Worst: true, about: searches(results.Adversarial, 0, 1)},
	{Title: "Short haystacks", Job: "very short texts", about: searches(results.Short, 0, noLimit)},
	{Title: "Many patterns, real text", Job: "many patterns, real text", about: inCache(searches(results.Real, 2, noLimit))},
	{Title: "Many patterns, from memory", Job: "many patterns, text beyond the cache", about: fromMemory(searches(results.Real, 2, noLimit))},
	{Title: "Many patterns, worst case", Job: "many patterns, worst hostile text", Worst: true, about: searches(results.Adversarial, 2, noLimit)},
	{Title: "Generated jobs", Job: "lists of URLs, hashes and the like", about: searches(results.Job, 0, noLimit)},
	{Title: "Generated jobs, under 50 patterns", about: searches(results.Job, 0, 49)},
	{Title: "Generated jobs, 50 to 1,999 patterns", about: searches(results.Job, 50, 1999)},
	{Title: "Generated jobs, 2,000 patterns or more", about: searches(results.Job, 2000, noLimit)},
	{Title: "Line by line", Job: "keywords, line by line", about: func(c *results.Cell) bool {
		return !c.IsCompile() && c.Kind() != results.Own && c.Case.ByLines
	}},
	{Title: "Every position", Job: "the position of every match", about: func(c *results.Cell) bool {
		return operation.Named(c.Op).Visits() &&
			(c.Kind() == results.Real || c.Kind() == results.Job || c.Kind() == results.Dictionary)
	}},
	{Title: "A dictionary", Job: "a dictionary's words", about: searches(results.Dictionary, 0, noLimit)},
	{Title: "Quickest to compile", Job: "compiling the patterns", about: (*results.Cell).IsCompile},
}
