package hunt

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

const maxFlaws = 4

type breeder struct {
	*rand.Rand
	maxM, maxSetBytes int
	mixesCase         bool
}

func newBreeder(seed uint64, mixesCase bool) breeder {
	return breeder{Rand: rand.New(rand.NewPCG(seed, 0)), maxM: searchMaxM, maxSetBytes: searchMaxSetBytes, mixesCase: mixesCase}
}

// spread returns a number from 1 to limit, with each doubling about as likely as the next.
func (b *breeder) spread(limit int) int {
	return 1 + b.IntN(min(limit, 1<<b.IntN(bits.Len(uint(limit))+1)))
}

// patternLength tries both sides of the powers of two, where code paths tend to change.
func (b *breeder) patternLength() int {
	switch b.IntN(4) {
	case 0:
		return b.spread(min(100, b.maxM))
	case 1:
		return max(1, b.maxM>>b.IntN(bits.Len(uint(b.maxM)))+b.IntN(3)-1)
	}
	return max(1, b.maxM>>b.IntN(4))
}

func (b *breeder) period() length {
	if b.IntN(5) == 0 {
		return length{1 + b.IntN(8), b.IntN(5) - 2}
	}
	return length{0, 1 + b.spread(300)}
}

// letter is mostly one that the text holds too, as a foreign byte is easy to filter on.
func (b *breeder) letter(g genome) byte {
	alphabet := g.alphabet
	if !g.usesAlphabet() {
		alphabet = 2
	}
	if b.IntN(5) == 0 {
		return []byte{'a' + byte(alphabet), ' ', 'e'}[b.IntN(3)]
	}
	return 'a' + byte(b.IntN(max(2, alphabet)))
}

func (b *breeder) flaw(g genome) flaw {
	place := length{b.IntN(9), b.spread(16) - 1}
	if place.eighths == 8 {
		place.plus = -1 - place.plus
	}
	return flaw{place, b.letter(g)}
}

func (b *breeder) restart(g genome) *flaw {
	return &flaw{length{[]int{4, 7, 8, 8, 8, 12, 16}[b.IntN(7)], b.IntN(5) - 3}, b.letter(g)}
}

func (b *breeder) random() genome {
	g := genome{
		shape:    []shape{letters, letters, letters, runs, randomBlock, randomBlock, fibonacci, thueMorse, noise}[b.IntN(9)],
		alphabet: b.spread(256), period: b.period(), stream: b.IntN(100), m: b.patternLength(),
		bothCases: b.mixesCase && b.IntN(2) == 0,
	}
	for range []int{0, 1, 1, 1, 1, 2}[b.IntN(6)] {
		g.flaws = append(g.flaws, b.flaw(g))
	}
	if b.IntN(5) == 0 {
		g.restart = b.restart(g)
	}
	return g
}

func (b *breeder) mutate(g genome) genome {
	if g.isSet() && b.IntN(2) == 0 {
		return b.mutateSet(g)
	}
	g.flaws = slices.Clone(g.flaws)
	switch choice := b.IntN(13); {
	case choice == 0:
		g.family, g.shape = nil, shape(b.IntN(int(shapes)))
	case choice == 1:
		g.alphabet = b.spread(256)
	case choice == 2:
		g.alphabet = min(256, max(1, g.alphabet+b.IntN(5)-2))
	case choice == 3:
		g.period = b.period()
	case choice == 4:
		g.period.plus = max(2, g.period.plus+b.IntN(5)-2)
	case choice == 5:
		g.stream, g.offset = b.IntN(100), b.spread(32)-1
	case choice == 6 && g.restart != nil:
		g.restart = nil
	case choice <= 7:
		g.restart = b.restart(g)
	case choice <= 9:
		g.m = b.patternLength()
	case len(g.flaws) == 0 || choice == 10 && len(g.flaws) < maxFlaws:
		g.flaws = append(g.flaws, b.flaw(g))
	case choice == 11:
		g.flaws = g.flaws[1:]
	default:
		g.flaws[b.IntN(len(g.flaws))] = b.flaw(g)
	}
	return g
}

// cross gives one parent's shape some of the other's traits.
func (b *breeder) cross(g, other genome) genome {
	for _, inherit := range []func(){
		func() { g.flaws = other.flaws }, func() { g.restart = other.restart }, func() { g.m = other.m },
		func() { g.period = other.period }, func() { g.alphabet = other.alphabet }, func() { g.set = other.set },
	} {
		if b.IntN(2) == 0 {
			inherit()
		}
	}
	return g
}

// simpler returns the genomes that are one step plainer.
func simpler(g genome) (all []genome) {
	try := func(applies bool, change func(*genome)) {
		if plainer := g; applies {
			change(&plainer)
			all = append(all, plainer)
		}
	}
	if w := g.weave; w.count > 0 {
		try(w.separator != "", func(g *genome) { g.weave.separator = "" })
		try(w.first > 0 || w.count > 1, func(g *genome) { g.weave.first, g.weave.count = 0, 1 })
		try(w.count > 1, func(g *genome) { g.weave.count = 1 })
		try(w.shuffled, func(g *genome) { g.weave.shuffled = false })
		return all
	}
	try(g.isSet(), func(g *genome) { g.set = set{} })
	// The boldest step is to a run of one letter, with at most one flaw at an end or in the middle.
	isRun := g.family == nil && g.shape == letters && g.alphabet == 1 && g.restart == nil && g.offset == 0
	for _, flaws := range [][]flaw{nil, {{length{8, -1}, 'b'}}, {{length{}, 'b'}}, {{length{4, 0}, 'b'}}} {
		try(!isRun && (g.family == nil || len(g.flaws) > 0), func(g *genome) {
			*g = genome{alphabet: 1, flaws: flaws, m: g.m, set: g.set}
		})
	}
	try(g.m > 2*max(8, g.tagBytes), func(g *genome) { g.m /= 2 })
	try(g.k > 3, func(g *genome) { g.k /= 2 })
	try(g.outsider.length > 0, func(g *genome) { g.outsider = outsider{} })
	try(g.tagBytes > 1, func(g *genome) { g.tagBytes /= 2 })
	try(g.bothCases, func(g *genome) { g.bothCases = false })
	try(len(g.flaws) > 1, func(g *genome) { g.flaws = nil })
	for i, f := range g.flaws {
		try(true, func(g *genome) { g.flaws = slices.Delete(slices.Clone(g.flaws), i, i+1) })
		try(f.place.plus > 0, func(g *genome) { g.flaws = slices.Clone(g.flaws); g.flaws[i].place.plus /= 2 })
		try(f.letter > 'b' || f.letter < 'a', func(g *genome) { g.flaws = slices.Clone(g.flaws); g.flaws[i].letter = 'b' })
	}
	if g.family != nil {
		return all
	}
	try(g.restart != nil, func(g *genome) { g.restart = nil })
	try(g.offset > 0, func(g *genome) { g.offset = 0 })
	try(g.shape != letters, func(g *genome) { g.shape, g.alphabet = letters, 1 })
	try(g.shape != letters, func(g *genome) { g.shape = letters })
	usesPeriod := (g.shape == runs || g.shape == randomBlock) && g.period.plus > 2
	try(g.usesAlphabet() && g.alphabet > 2, func(g *genome) { g.alphabet /= 2 })
	try(g.usesAlphabet() && g.alphabet > 1, func(g *genome) { g.alphabet-- })
	try(usesPeriod, func(g *genome) { g.period.plus = (g.period.plus + 1) / 2 })
	try(usesPeriod, func(g *genome) { g.period.plus-- })
	return all
}
