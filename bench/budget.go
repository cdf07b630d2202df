package bench

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/worker"
)

// A forecast is what a trial on the start of the text says of a cell.
type forecast struct {
	cell               *cell
	nsPerByte          float64
	bytesTried         int
	cost               time.Duration // of measuring it in full
	passesEach         bool
	isBaseline, isOurs bool
	// isSpared is for a library for sets in a generated case, which is always measured.
	isSpared bool
}

// forecast marks the cell as failed if even its trial fails.
func (c *cell) forecast(rounds int) forecast {
	defer c.contestant.release()

	// In a generated case, only those who make a pass for each pattern can be left
	// out. Some of the patterns say enough about them, and spare everyone a long compile.
	const enoughPatterns = 100
	load := c.request(worker.Load)
	if !c.current.isUsersOwn {
		load.Contents.Patterns = min(load.Contents.Patterns, enoughPatterns)
	}
	compileTime := c.load(load)
	if !c.ok() {
		return forecast{}
	}
	tried := c.ask(0, c.request(worker.Try))
	if tried.Lifted {
		tried.Elapsed = tried.Elapsed * time.Duration(c.current.Contents.Patterns) / time.Duration(max(1, load.Contents.Patterns))
	}

	f := forecast{cell: c, nsPerByte: tried.NsPerUnit(), bytesTried: tried.Units, passesEach: tried.Lifted}
	operation := c.current.Ops[c.op]
	f.cost = compileTime + time.Duration(f.nsPerByte*operation.Bytes())
	for number := range rounds {
		round := operation.Round(number)
		for _, draw := range round.Draws {
			f.cost += compileTime + time.Duration(f.nsPerByte*draw.Bytes/draw.Scale)
		}
		for _, region := range round.Precede {
			const bytesInNs = 2 // mapping them takes most of that
			f.cost += time.Duration(region.Size / bytesInNs)
		}
	}
	return f
}

func (f forecast) markEstimated() {
	c := f.cell
	c.Bytes = c.current.Ops[c.op].Bytes()
	c.EstimatedNs = f.nsPerByte * c.Bytes
	c.fail(benchfile.Estimated, fmt.Sprintf("far behind on the first %d bytes; --budget 0 measures it in full", f.bytesTried))
}

// farBehind is how many times slower a contestant must be for an estimate to do.
const farBehind = 8

// chooseEstimates returns the cells to leave out so that the rest fit the budget,
// as far as that can be done without leaving out a contender. How far a cell is
// behind our own matcher plays no part.
func chooseEstimates(all []forecast, budget time.Duration) (leftOut []forecast) {
	var cost time.Duration
	for _, f := range all {
		cost += f.cost
	}
	kept := slices.DeleteFunc(slices.Clone(all), func(f forecast) bool { return f.isOurs })
	slices.SortStableFunc(kept, func(a, b forecast) int { return cmp.Compare(a.nsPerByte, b.nsPerByte) })
	if len(kept) < 2 {
		return nil
	}

	// The slowest go first, and the baseline last.
	leaveOut := func(rival forecast, leaders int, limit time.Duration) {
		for _, baseline := range []bool{false, true} {
			for i := len(kept) - 1; i >= leaders && cost > limit; i-- {
				if f := kept[i]; f.isBaseline == baseline && !f.isSpared && f.nsPerByte >= farBehind*rival.nsPerByte {
					cost -= f.cost
					leftOut = append(leftOut, f)
					kept = slices.Delete(kept, i, i+1)
				}
			}
		}
	}
	// One far-off leader should not cost the others their contest, unless the run would be far too long.
	leaders := min(2, len(kept)-1)
	leaveOut(kept[1], 2, budget)
	leaveOut(kept[0], leaders, 2*budget)
	return leftOut
}
