// Package few designs a kernel.Few: which bytes it probes, and which patterns share a bucket.
package few

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/rarity"
)

// survivorNs is the time for a start that passes the filter, with its mispredicted branch.
const survivorNs = 10

// filterNs returns a shape's time for a byte of text. Each probe is loaded once, and looked up for each eight buckets.
func filterNs(shape kernel.Shape) float64 {
	const instructionNs, others = 0.0025, 2
	return instructionNs * float64(others+shape.Probes*(1+2*shape.Buckets/8))
}

// A Pattern is what a Few knows of one.
type Pattern struct {
	kernel.Head
	Length int
}

type designer struct {
	patterns []Pattern
	// shares guesses how much of the text has each low half.
	shares [16]float64
}

// New takes 1 to kernel.MaxFew patterns. It also returns the likely time for a byte of text, in nanoseconds.
func New(patterns []Pattern) (best *kernel.Few, ns float64) {
	d := designer{patterns: patterns}
	d.guessShares()
	offsets := d.chooseProbes()

	var shape int
	var buckets []int
	ns = math.Inf(1)
	for i, s := range kernel.Shapes {
		const fullest = 4 // patterns in a bucket
		if filterNs(s) >= ns || len(patterns) > fullest*s.Buckets {
			continue
		}
		shared, survivors := d.share(offsets[:s.Probes], s.Buckets)
		if total := filterNs(s) + survivorNs*survivors; total < ns {
			shape, buckets, ns = i, shared, total
		}
	}

	heads := make([]kernel.Head, len(patterns))
	for i := range patterns {
		heads[i] = patterns[i].Head
	}
	best = kernel.NewFew(heads, shape, offsets)
	for i, bucket := range buckets {
		best.Place(i, patterns[i].Length, bucket)
	}
	return best, ns
}

var asciiShares = func() (shares [16]float64) {
	total := 0.0
	for b := byte(' '); b <= '~'; b++ {
		shares[b&15] += rarity.Share(b)
		total += rarity.Share(b)
	}
	for half := range shares {
		shares[half] /= total
	}
	return shares
}()

// guessShares takes the text to be like the patterns, as far as those are evidence, and otherwise like English.
func (d *designer) guessShares() {
	const guessWeight = 32 // bytes
	total := float64(guessWeight)
	for half, share := range asciiShares {
		d.shares[half] = guessWeight * share
	}
	for i := range d.patterns {
		p := &d.patterns[i]
		for _, b := range p.Wanted[:min(p.Length, kernel.HeadSize)] {
			d.shares[b&15]++
			total++
		}
	}
	for half := range d.shares {
		d.shares[half] /= total
	}
}

// chanceOf takes a bit for each low half that is accepted. It is raised a little, as a text's bytes go together.
func (d *designer) chanceOf(halves uint16) float64 {
	const togetherness = 0.04
	chance := togetherness
	for ; halves != 0; halves &= halves - 1 {
		chance += d.shares[bits.TrailingZeros16(halves)%16]
	}
	return min(1, chance)
}

// chancesAt returns, for each pattern, that of passing a probe at an offset.
// What many patterns have there, such as https://, is likely to be common in the text too.
func (d *designer) chancesAt(offset int, chances []float64) {
	const likePatterns = 0.5
	var counts [16]int
	for i := range d.patterns {
		if offset < d.patterns[i].Length {
			counts[d.patterns[i].Wanted[offset]&15]++
		}
	}
	for i := range d.patterns {
		p := &d.patterns[i]
		if chances[i] = 1; offset < p.Length {
			others := float64(counts[p.Wanted[offset]&15]-1) / float64(len(d.patterns))
			chances[i] = max(d.chanceOf(p.Halves(offset)), likePatterns*others)
		}
	}
}

// chooseProbes takes, one after another, the offset that leaves the fewest survivors.
func (d *designer) chooseProbes() (offsets [kernel.MaxFewProbes]int) {
	const neighbourly = 1.4 // how much likelier a byte is to match if the one beside it does
	count, longest := len(d.patterns), 0
	for i := range d.patterns {
		longest = max(longest, min(d.patterns[i].Length, kernel.HeadSize))
	}
	chances := make([]float64, longest*count)
	for offset := range longest {
		d.chancesAt(offset, chances[offset*count:])
	}

	passing := slices.Repeat([]float64{1}, count)
	for probe := range min(len(offsets), longest) {
		fewest, chosen := math.Inf(1), offsets[:probe]
		for offset := range longest {
			factor, survivors := 1.0, 0.0
			if slices.Contains(chosen, offset-1) || slices.Contains(chosen, offset+1) {
				factor = neighbourly
			}
			for i, chance := range chances[offset*count:][:count] {
				survivors += passing[i] * min(1, factor*chance)
			}
			if survivors < fewest && !slices.Contains(chosen, offset) {
				fewest, offsets[probe] = survivors, offset
			}
		}
		for i := range passing {
			passing[i] *= chances[offsets[probe]*count+i]
		}
	}
	return offsets
}

// A bucket accepts any mix of its patterns' low halves.
type bucket struct {
	halves [kernel.MaxFewProbes]uint16
	chance float64
}

func (d *designer) with(b bucket, p *Pattern, offsets []int) bucket {
	b.chance = 1
	for probe, offset := range offsets {
		b.halves[probe] |= p.Halves(offset)
		if !slices.Contains(offsets[:probe], offset) { // short patterns leave probes to spare, which repeat one
			b.chance *= d.chanceOf(b.halves[probe])
		}
	}
	return b
}

// share puts each pattern, shortest first, in the bucket where it lets by the least more.
// It returns each one's bucket, and how many starts survive for a byte of text.
func (d *designer) share(offsets []int, count int) (places []int, survivors float64) {
	order := make([]int, len(d.patterns))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.patterns[a].Length, d.patterns[b].Length) })

	buckets := make([]bucket, 0, count)
	places = make([]int, len(d.patterns))
	for _, i := range order {
		p := &d.patterns[i]
		if len(buckets) < count {
			places[i], buckets = len(buckets), append(buckets, d.with(bucket{}, p, offsets))
			continue
		}
		least := math.Inf(1)
		for place, b := range buckets {
			if more := d.with(b, p, offsets).chance - b.chance; more < least {
				least, places[i] = more, place
			}
		}
		buckets[places[i]] = d.with(buckets[places[i]], p, offsets)
	}

	for _, b := range buckets {
		survivors += b.chance
	}
	return places, survivors
}
