package cli

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report"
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

// settleSuspects returns a Config's Again for a comparison of the two runs.
func settleSuspects(gate report.Gate, runs []string) func() []benchfile.Name {
	const mostBatches = 5
	var open shortlist
	batches := 0
	return func() []benchfile.Name {
		if batches == mostBatches {
			return nil
		}
		comparison, err := gate.Compare(runs[0], runs[1])
		if err != nil { // the command says so when the run ends
			return nil
		}
		next := shortlist{}
		for _, cells := range comparison.Suspects() {
			open.admit(cells, next)
		}
		open, batches = next, batches+1
		if len(open) > 0 {
			fmt.Fprintf(os.Stderr, "needlebench: benchmarks that may be slower: %d; measuring them again, round %d of at most %d\n", len(open), batches, mostBatches)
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
func (s *sharpener) inDoubt(margins []report.Margin) (cells []benchfile.Name, doubts []report.Margin) {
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

// sharpenUntil returns a Config's Again for the run in dir. It starts no batch that would end after the deadline.
func sharpenUntil(deadline time.Time, wanted float64, dir string) func() []benchfile.Name {
	s := &sharpener{wanted: wanted}
	var batchBegan time.Time
	return func() []benchfile.Name {
		r, err := report.Read(dir)
		if err != nil { // the run says so when it ends
			return nil
		}
		cells, doubts := s.inDoubt(r.Margins())
		left := time.Until(deadline)
		if len(doubts) == 0 || left <= 0 || !batchBegan.IsZero() && time.Since(batchBegan) > left {
			return nil
		}

		batchBegan = time.Now()
		widest := slices.MaxFunc(doubts, func(a, b report.Margin) int { return cmp.Compare(a.Margin, b.Margin) })
		fmt.Fprintf(os.Stderr, "needlebench: ratios in doubt: %d; the widest is ±%.1f%% after %d timings; at most %v left\n",
			len(doubts), 100*widest.Margin, widest.Blocks, left.Round(time.Second))
		return cells
	}
}
