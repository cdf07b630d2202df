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

// A sharpener chooses what a run measures again, until its ratios are sharp enough.
type sharpener struct {
	wanted float64
	// wasSharp has the ratios that were sharp enough at the last look, and open
	// the cells that have been measured in every batch so far.
	wasSharp map[string]bool
	open     map[benchfile.Name]bool
}

// inDoubt returns the cells of the ratios that are not settled, and how many those are. Stopping
// at the first look that seems sharp would favour the runs that agree by luck, and
// their intervals would miss too often. So a ratio has to be sharp at two looks in a row.
func (s *sharpener) inDoubt(margins []report.Margin) (cells []benchfile.Name, doubts []report.Margin) {
	isSharp, open := map[string]bool{}, map[benchfile.Name]bool{}
	isClosed := func(cell benchfile.Name) bool { return s.open != nil && !s.open[cell] }
	for _, m := range margins {
		isSharp[m.Name] = m.Margin <= s.wanted
		if isSharp[m.Name] && s.wasSharp[m.Name] || slices.ContainsFunc(m.Cells, isClosed) {
			continue
		}
		doubts = append(doubts, m)
		for _, cell := range m.Cells {
			open[cell] = true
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
		fmt.Fprintf(os.Stderr, "needlebench: ratios in doubt: %d; the widest is ±%.1f%% after %d blocks; at most %v left\n",
			len(doubts), 100*widest.Margin, widest.Blocks, left.Round(time.Second))
		return cells
	}
}
