package analysis

import (
	"fmt"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Cost is something that a matcher takes besides the time of a search.
type Cost struct {
	Name string
	// Of takes a contestant's compile and its search in one case. Either may be nil.
	Of     func(compile, search *results.Cell) (value float64, known bool)
	Format func(float64) string

	// phrase puts a value in a sentence. Below the least that matters, advice leaves it out.
	phrase        string
	leastToMatter float64
}

var (
	// CompileTime and MemoryKept are the two that stand beside a job. The second is the
	// most, after compiling or searching.
	CompileTime = Cost{Name: "compile time", Format: units.Time, Of: ofCompile(func(c *results.Cell) []float64 {
		return c.Ns
	})}
	MemoryKept = Cost{
		Name: "memory kept", Format: units.Bytes, phrase: "keeps %s", leastToMatter: 16 << 20, Of: keptAfterSearching,
	}
)

// Costs are in the order in which a table shows them.
var Costs = []Cost{
	CompileTime,
	{Name: "memory after compiling", Format: units.Bytes, Of: keptAfterCompiling},
	MemoryKept.named("after searching"),
	{Name: "one open stream", Format: units.Bytes, Of: keptForStream},
	{Name: "peak to compile", Format: units.Bytes, phrase: "needs %s to compile", leastToMatter: 128 << 20,
		Of: ofCompile(func(c *results.Cell) []float64 { return c.PeakBytes })},
	{Name: "a garbage collection", Format: units.Time, phrase: "makes a garbage collection take %s", leastToMatter: 10e6,
		Of: ofCompile(func(c *results.Cell) []float64 { return c.CollectionNs })},
	{Name: "allocations", Format: func(count float64) string { return fmt.Sprintf("%.0f", count) },
		Of: ofSearch(func(c *results.Cell) []float64 { return c.Allocations })},
	{Name: "bytes allocated", Format: units.Bytes, phrase: "allocates %s in each search", leastToMatter: 1 << 20,
		Of: ofSearch(func(c *results.Cell) []float64 { return c.AllocatedBytes })},
}

func (c Cost) named(name string) Cost {
	c.Name = name
	return c
}

var retained = ofCompile(func(c *results.Cell) []float64 { return c.RetainedBytes })

// keptAfterCompiling prefers the search's figure, as a compile's includes the tables that first searches build.
func keptAfterCompiling(compile, search *results.Cell) (bytes float64, known bool) {
	if search != nil && search.Growth != nil {
		return float64(search.Growth.CompiledBytes), true
	}
	return retained(compile, search)
}

func keptAfterSearching(compile, search *results.Cell) (bytes float64, known bool) {
	bytes, known = retained(compile, search)
	if search != nil && search.Growth != nil {
		return max(bytes, float64(search.Growth.SearchedBytes)), true
	}
	return bytes, known
}

func keptForStream(_, search *results.Cell) (bytes float64, known bool) {
	if search == nil {
		return 0, false
	}
	return float64(search.StreamBytes), search.StreamBytes > 0
}

func medianOf(c *results.Cell, samples func(*results.Cell) []float64) (value float64, known bool) {
	if c == nil || !c.OK() || len(samples(c)) == 0 {
		return 0, false
	}
	return results.Median(samples(c)), true
}

func ofCompile(samples func(*results.Cell) []float64) func(compile, search *results.Cell) (float64, bool) {
	return func(compile, _ *results.Cell) (float64, bool) { return medianOf(compile, samples) }
}

func ofSearch(samples func(*results.Cell) []float64) func(compile, search *results.Cell) (float64, bool) {
	return func(_, search *results.Cell) (float64, bool) { return medianOf(search, samples) }
}

// CompileFor returns the cells that compiled a job's case, or nil. A job of several cases has none, as one case's cost would pass for theirs.
func (r Ranking) CompileFor() []*results.Cell {
	if r.Cases != 1 || r.Op == operation.Compile {
		return nil
	}
	return results.Filter(r.set.Cells, func(c *results.Cell) bool { return c.IsCompile() && c.CaseID == r.cases[0][0].CaseID })
}
