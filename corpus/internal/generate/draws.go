// Package generate makes the texts and patterns of the built-in families, and
// further draws of them. The same Params give the same bytes on every platform.
package generate

import (
	"fmt"
	"sync"

	"github.com/needlebench/needlebench/corpus/internal/limits"
)

// Params choose one Input, as corpus.Params do.
type Params struct {
	N, M, K int
	Seed    uint64
}

// An Input becomes a corpus.Workload, which describes the fields that the two share.
type Input struct {
	Text     []byte
	Patterns [][]byte
	// ByLines makes each line a haystack. Otherwise PieceSize, if set, is the length of each.
	ByLines   bool
	PieceSize int
	// FileEnds, if set, cut the text into files. They may go on past its end.
	FileEnds []int
	// InRecords says that some of those files are the records of FASTA.
	InRecords bool

	Redraw func(number int) (Input, error)
	Texts  func(count int) ([]byte, error)
}

// A Maker makes one family.
type Maker struct {
	Make func(Params) (Input, error)
	// Length gives the longest pattern of a family in which m cannot be chosen.
	Length func(k int) int
	// Missing explains why the family's source is not on this machine.
	Missing func() error
}

// drawSeed returns the seed of a numbered draw, or of a numbered text. Scrambling
// keeps the draws of seed 1 apart from those of seed 2, which a sum would not.
func drawSeed(seed uint64, number int) uint64 {
	return newStream(seed, "draw").source.Uint64() ^ newStream(uint64(number), "number").source.Uint64()
}

// withPatterns gives w the patterns of the seed, and those of other seeds as its draws.
func (w Input) withPatterns(seed uint64, choose func(seed uint64) [][]byte) Input {
	w.Patterns = choose(seed)
	return w.withPatternDraws(seed, func(seed uint64) ([][]byte, error) { return choose(seed), nil })
}

// withPatternDraws lets w be redrawn with other patterns on the same text.
func (w Input) withPatternDraws(seed uint64, choose func(seed uint64) ([][]byte, error)) Input {
	first := w
	w.Redraw = func(number int) (Input, error) {
		other := first
		var err error
		other.Patterns, err = choose(drawSeed(seed, number))
		return other, err
	}
	return w
}

// redrawnWhole is for a generator whose text depends on its patterns: another
// draw is all of it again, from another seed.
func redrawnWhole(generate func(Params) (Input, error)) func(Params) (Input, error) {
	return func(p Params) (Input, error) {
		w, err := generate(p)
		w.Redraw = func(number int) (Input, error) {
			other := p
			other.Seed = drawSeed(p.Seed, number)
			return generate(other)
		}
		return w, err
	}
}

// remembered makes the texts once for all the draws that share them.
func remembered(texts func(count int) ([]byte, error)) func(count int) ([]byte, error) {
	var lock sync.Mutex
	made := map[int][]byte{}
	return func(count int) ([]byte, error) {
		lock.Lock()
		defer lock.Unlock()
		if made[count] == nil {
			joined, err := texts(count)
			if err != nil {
				return nil, err
			}
			made[count] = joined
		}
		return made[count], nil
	}
}

// withTexts gives w, and each of its draws, the same other texts.
func (w Input) withTexts(texts func(count int) ([]byte, error)) Input {
	w.Texts = remembered(texts)
	if redraw := w.Redraw; redraw != nil {
		w.Redraw = func(number int) (Input, error) {
			other, err := redraw(number)
			other.Texts = w.Texts
			return other, err
		}
	}
	return w
}

// WithSubsets gives w k of the patterns, and other choices of k as its draws.
func (w Input) WithSubsets(seed uint64, patterns [][]byte, k int) Input {
	return w.withPatterns(seed, func(seed uint64) [][]byte { return newStream(seed, "choose").choose(patterns, k) })
}

// Check refuses sizes past the limits.
func (p Params) Check() error {
	switch {
	case p.N < 1 || p.N > limits.Text:
		return fmt.Errorf("n = %d is outside the limits of 1 byte to 2 GiB", p.N)
	case p.M < 1 || p.M > limits.Pattern:
		return fmt.Errorf("m = %d is outside the limits of 1 byte to 16 MiB", p.M)
	case p.K < 1 || p.K > limits.Patterns:
		return fmt.Errorf("k = %d is outside the limits of 1 to 1,000,000 patterns", p.K)
	case p.M*p.K > limits.PatternBytes:
		return fmt.Errorf("%d patterns of up to %d bytes pass the limit of 256 MiB in all", p.K, p.M)
	}
	return nil
}
