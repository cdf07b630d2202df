package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

// standard is what a Go programmer has anyway.
const standard = "strings-index"

// recommend says when the winner's compile time has paid for itself, against
// the standard library, or else against the quickest to compile.
func (a Analysis) recommend(set *results.Set, r Ranking) []Line {
	if len(r.ranked()) == 0 {
		return nil
	}
	for _, c := range a.Crossovers {
		if c.isOwn() && !c.AmongOthers {
			return statement("Use", fmt.Sprintf("it depends on %s, as the winner changes", c.Axis))
		}
	}
	isStandard := func(e Entry) bool { return e.Algorithm == standard }
	if at := slices.IndexFunc(r.Entries, isStandard); at >= 0 && r.Entries[at].Rank == 1 {
		return statement("Use", "strings-index: nothing beats it beyond doubt, and it has nothing to compile")
	}
	compileNs := map[string]float64{}
	own := results.Filter(set.Cells, func(c *results.Cell) bool {
		return c.Kind() == results.Own && c.IsCompile() && c.OK() && c.Mode == r.mode
	})
	for _, cells := range results.GroupBy(own, results.ByAlgorithm) {
		compileNs[cells[0].Algorithm] = 1 / results.MeanLogSpeeds(cells, 1).Value()
	}
	best := r.Entries[0]
	if compileNs[best.Algorithm] == 0 {
		return statement("Use", units.Name(best.Algorithm))
	}
	advice := fmt.Sprintf("%s; it compiles in %s", units.Name(best.Algorithm), units.Time(compileNs[best.Algorithm]))
	rivals := slices.DeleteFunc(slices.Clone(r.Entries), func(e Entry) bool {
		return e.Rank <= 1 && !e.Estimated || e.Score == 0 || e.Score >= best.Score || compileNs[e.Algorithm] == 0
	})
	if len(rivals) == 0 {
		return statement("Use", advice)
	}
	rival := slices.MinFunc(rivals, func(a, b Entry) int { return cmp.Compare(compileNs[a.Algorithm], compileNs[b.Algorithm]) })
	if at := slices.IndexFunc(rivals, isStandard); at >= 0 {
		rival = rivals[at]
	}
	bytes := max(0, compileNs[best.Algorithm]-compileNs[rival.Algorithm]) / (1/rival.Score - 1/best.Score)
	return statement("Use", advice, fmt.Sprintf("compiling has paid for itself against %s after %s", units.Name(rival.Algorithm), units.Bytes(math.Floor(bytes))))
}
