package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A shortlist has the cells that have been measured in every batch so far, or is nil for all.
type shortlist map[benchfile.Name]bool

// admit adds the cells of one question to next, unless some of them have dropped out.
func (s shortlist) admit(cells []benchfile.Name, next shortlist) bool {
	if s != nil && slices.ContainsFunc(cells, func(cell benchfile.Name) bool { return !s[cell] }) {
		return false
	}
	for _, cell := range cells {
		next[cell] = true
	}
	return true
}

// SettleSuspects returns the Again of a bench.Config, for a comparison of the two runs. It says what it does on log.
func (g Gate) SettleSuspects(runs []string, log io.Writer) func() []benchfile.Name {
	const mostBatches = 5
	var open shortlist
	batches := 0
	return func() []benchfile.Name {
		if batches == mostBatches {
			return nil
		}
		comparison, err := g.Compare(runs[0], runs[1])
		if err != nil { // the command says so when the run ends
			return nil
		}
		next := shortlist{}
		for _, change := range comparison.result.Suspects() {
			open.admit(names.Of(change.Cells(), func(c *results.Cell) benchfile.Name { return c.Name }), next)
		}
		open, batches = next, batches+1
		if len(open) > 0 {
			fmt.Fprintf(log, "needlebench: benchmarks that may be slower: %d; measuring them again, round %d of at most %d\n", len(open), batches, mostBatches)
		}
		return slices.Collect(maps.Keys(open))
	}
}

// A sharpener chooses what a run measures again, until its ratios are sharp enough.
type sharpener struct {
	wanted float64
	open   shortlist
	// wasSharp has the ratios that were sharp enough at the last look.
	wasSharp map[string]bool
}

// inDoubt returns the ratios that are not settled, and their cells. Stopping
// at the first look that seems sharp would favour the runs that agree by luck, and
// their intervals would miss too often. So a ratio has to be sharp at two looks in a row.
func (s *sharpener) inDoubt(margins []analysis.Margin) (cells []benchfile.Name, doubts []analysis.Margin) {
	isSharp, open := map[string]bool{}, shortlist{}
	for _, m := range margins {
		isSharp[m.Name] = m.Margin <= s.wanted
		isSettled := isSharp[m.Name] && s.wasSharp[m.Name]
		if !isSettled && s.open.admit(m.Cells, open) {
			doubts = append(doubts, m)
		}
	}
	s.wasSharp, s.open = isSharp, open
	return slices.Collect(maps.Keys(open)), doubts
}

// SharpenUntil is the same for the run in dir. It starts no batch that would end after the deadline.
func SharpenUntil(deadline time.Time, wanted float64, dir string, log io.Writer) func() []benchfile.Name {
	s := &sharpener{wanted: wanted}
	var batchBegan time.Time
	return func() []benchfile.Name {
		r, err := Read(dir)
		if err != nil { // the run says so when it ends
			return nil
		}
		cells, doubts := s.inDoubt(r.parts[0].Margins())
		left := time.Until(deadline)
		if len(doubts) == 0 || left <= 0 || !batchBegan.IsZero() && time.Since(batchBegan) > left {
			return nil
		}

		batchBegan = time.Now()
		widest := slices.MaxFunc(doubts, func(a, b analysis.Margin) int { return cmp.Compare(a.Margin, b.Margin) })
		fmt.Fprintf(log, "needlebench: ratios in doubt: %d; the widest is ±%.1f%% after %d timings; at most %v left\n",
			len(doubts), 100*widest.Margin, widest.Blocks, left.Round(time.Second))
		return cells
	}
}
