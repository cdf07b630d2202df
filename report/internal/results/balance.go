package results

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Most of what link order does to a search is decided by whether its hot function
// starts in the first or the second half of a cache line. Each is equally likely,
// so a run that has had more of one than of the other has only been unlucky.

const halfLine = 32

// balance weights the two halves equally, and takes their difference out of the
// spread. It needs the offset of nearly every block, or else which are known
// might follow from the speed. Logs that it cannot balance stay as they are.
func (l Logs) balance(offsetOfBlock map[int]int) {
	// A higher least for a half would leave just the unlucky runs unbalanced, and their intervals would miss.
	const leastBlocks, leastInHalf, leastKnown = 12, 2, 0.9
	if len(l) < leastBlocks {
		return
	}
	var halves [2][]float64
	for block, value := range l {
		if offset, known := offsetOfBlock[block]; known {
			halves[offset/halfLine] = append(halves[offset/halfLine], value)
		}
	}
	first, second, blocks := float64(len(halves[0])), float64(len(halves[1])), float64(len(l))
	if min(first, second) < leastInHalf || first+second < leastKnown*blocks {
		return
	}

	step := stat.Mean(halves[1], nil) - stat.Mean(halves[0], nil)
	for block := range l {
		if offset, known := offsetOfBlock[block]; known {
			l[block] -= step * (float64(offset/halfLine) - 0.5)
		}
	}

	// The step is itself an estimate: it takes a degree of freedom, and is the less sure the more uneven the halves are.
	mean := stat.Mean(l, nil)
	widening := math.Sqrt((blocks - 1) / (blocks - 2) * (first + second) * (first + second) / (4 * first * second))
	for block := range l {
		l[block] = mean + widening*(l[block]-mean)
	}
}
