package analysis

import (
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Question picks the cases on which algorithms are ranked. Programs find a
// ranking by its Title, so that never changes.
type Question struct {
	Title string
	Worst bool // rank by the slowest case, and not by the geometric mean
	about func(*results.Cell) bool
}

const (
	ownTitle    = "Fastest on your text"
	cacheTitle  = "Fastest on real text, in cache"
	memoryTitle = "Fastest on real text, from memory"
)

func searches(c *results.Cell, kind results.Kind) bool { return !c.IsCompile() && c.Kind() == kind }

var questions = []Question{
	{Title: ownTitle, about: func(c *results.Cell) bool { return searches(c, results.Own) }},
	{Title: cacheTitle, about: func(c *results.Cell) bool { return searches(c, results.Real) && c.K == 1 && !c.FromMemory }},
	{Title: memoryTitle, about: func(c *results.Cell) bool { return searches(c, results.Real) && c.K == 1 && c.FromMemory }},
	{Title: "Safest (best worst case)", Worst: true, about: func(c *results.Cell) bool { return searches(c, results.Adversarial) && c.K == 1 }},
	{Title: "Many patterns, real text", about: func(c *results.Cell) bool { return searches(c, results.Real) && c.K > 1 && !c.FromMemory }},
	{Title: "Many patterns, from memory", about: func(c *results.Cell) bool { return searches(c, results.Real) && c.K > 1 && c.FromMemory }},
	{Title: "Many patterns, worst case", Worst: true, about: func(c *results.Cell) bool { return searches(c, results.Adversarial) && c.K > 1 }},
	{Title: "Short haystacks", about: func(c *results.Cell) bool { return searches(c, results.Short) }},
	{Title: "Quickest to compile", about: (*results.Cell).IsCompile},
}
