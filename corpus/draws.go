package corpus

import "sync"

// drawSeed returns the seed of a numbered draw, or of a numbered text. Scrambling
// keeps the draws of seed 1 apart from those of seed 2, which a sum would not.
func drawSeed(seed uint64, number int) uint64 {
	return newStream(seed, "draw").source.Uint64() ^ newStream(uint64(number), "number").source.Uint64()
}

// withPatterns gives w the patterns of the seed, and those of other seeds as its draws.
func (w Workload) withPatterns(seed uint64, choose func(seed uint64) [][]byte) Workload {
	w.Patterns = choose(seed)
	return w.withPatternDraws(seed, func(seed uint64) ([][]byte, error) { return choose(seed), nil })
}

// withPatternDraws lets w be redrawn with other patterns on the same text.
func (w Workload) withPatternDraws(seed uint64, choose func(seed uint64) ([][]byte, error)) Workload {
	first := w
	w.Redraw = func(number int) (Workload, error) {
		other := first
		var err error
		other.Patterns, err = choose(drawSeed(seed, number))
		return other, err
	}
	return w
}

// redrawnWhole is for a generator whose text depends on its patterns: another
// draw is all of it again, from another seed.
func redrawnWhole(generate func(Params) (Workload, error)) func(Params) (Workload, error) {
	return func(p Params) (Workload, error) {
		w, err := generate(p)
		w.Redraw = func(number int) (Workload, error) {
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
func (w Workload) withTexts(texts func(count int) ([]byte, error)) Workload {
	shared := remembered(texts)
	return w.changed(func(other *Workload) { other.Texts = shared })
}

// changed applies change to w and to each of its draws.
func (w Workload) changed(change func(*Workload)) Workload {
	change(&w)
	if redraw := w.Redraw; redraw != nil {
		w.Redraw = func(number int) (Workload, error) {
			other, err := redraw(number)
			change(&other)
			return other, err
		}
	}
	return w
}
