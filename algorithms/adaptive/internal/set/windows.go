package set

import (
	"math"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/rarity"
)

// A textModel guesses at the text from the patterns, as people look for things
// that are like their surroundings.
type textModel struct {
	// chance is that of meeting each byte next. It is raised a little, as neighbouring bytes go together.
	chance [256]float32
	// typical is the chance for a byte of a typical pattern.
	typical float64
	// halvesAlike is the chance that its low half is that of the text's next byte.
	halvesAlike   float64
	distinctBytes int
}

func newTextModel(p *Patterns) *textModel {
	const mostSampled, guessWeight, togetherness = 1 << 16, 64, 0.85
	const halvesTogetherness = 0.96 // less, as several bytes share each half
	var counts [256]float64
	total := 0.0
	for i := 0; i < len(p.bytes); i += 1 + len(p.bytes)/mostSampled {
		counts[p.bytes[i]]++
		total++
	}
	m := new(textModel)
	var halves [16]float64
	for b, count := range counts {
		halves[b&15] += count / total
	}
	for _, share := range halves {
		m.halvesAlike += share * math.Pow(share, halvesTogetherness)
	}
	for b, count := range counts {
		if count > 0 { // a byte is no evidence for itself
			m.distinctBytes++
			share := (count - 1 + guessWeight*rarity.Share(byte(b))) / (total - 1 + guessWeight)
			m.chance[b] = float32(math.Pow(share, togetherness))
			m.typical += count / total * float64(m.chance[b])
		}
	}
	return m
}

// A census counts the grams of the patterns. One that several have is likely common in the text too.
type census struct {
	kernel.GramHash
	counts []uint16
	shift  uint
	total  int
	// every says that only one pattern in so many was counted.
	every int
}

func takeCensus(p *Patterns, members []uint32, length int) census {
	const mostGrams = 1 << 20
	c := census{GramHash: kernel.NewGramHash(length, false)}
	for _, pattern := range members {
		c.total += c.gramsIn(p.get(pattern))
	}
	c.every = 1 + c.total/mostGrams
	c.total /= c.every
	slotBits := bitsFor(min(8*c.total, 2*mostGrams))
	c.counts, c.shift = make([]uint16, 1<<slotBits), 64-slotBits
	for i := 0; i < len(members); i += c.every {
		start := int(p.starts[members[i]])
		for offset := range c.gramsIn(p.get(members[i])) {
			if count := &c.counts[c.At(p.bytes, start+offset)>>c.shift]; *count < math.MaxUint16 {
				*count++
			}
		}
	}
	return c
}

func (c *census) gramsIn(pattern []byte) int { return max(0, min(len(pattern)-c.Length, maxOffset)+1) }

// chooseWindows finds, in each pattern, the stride neighbouring grams that are
// least likely to be met by chance. A pattern shorter than those is its own window.
func chooseWindows(p *Patterns, members []uint32, model *textModel, length, stride int) []window {
	const (
		likePatterns = 0.3  // the share of a text that is taken to be like the patterns
		chanceOfRun  = 0.05 // of one byte again and again, as in padding and indentation
		tellingSet   = 2048 // in a larger one, the census alone says enough
	)
	c := takeCensus(p, members, length)
	chanceOfShared := likePatterns / float64(max(1, c.total))
	// Grams that merely share a slot of the census would add up to much in a large set.
	noise := 3 * chanceOfShared * float64(stride*c.total) / float64(len(c.counts))
	useBytes := len(members) <= tellingSet
	windows := make([]window, len(members))
	var chances [maxOffset + 1]float64
	for i, id := range members {
		pattern, start := p.get(id), int(p.starts[id])
		own := uint16(0)
		if i%c.every == 0 {
			own = 1
		}
		best, sum := math.Inf(1), 0.0
		windows[i].pattern = id
		for offset := range c.gramsIn(pattern) {
			chance := chanceOfShared * float64(c.counts[c.At(p.bytes, start+offset)>>c.shift]-own)
			if useBytes {
				chance += model.chanceOf(pattern[offset:][:length])
			}
			if isRun(pattern[offset:][:length]) {
				chance += chanceOfRun
			}
			chances[offset] = chance
			sum += chance
			if offset >= stride {
				sum -= chances[offset-stride]
			}
			if offset >= stride-1 && sum < best {
				best, windows[i].offset = sum, int32(offset+1-stride)
			}
			if !useBytes && best < chanceOfShared/2 { // it shares nothing, so none is better
				break
			}
		}
		if !math.IsInf(best, 1) {
			windows[i].chance = float32(max(0, best-noise))
		}
	}
	return windows
}

func isRun(gram []byte) bool {
	last := len(gram) - 1
	return gram[0] == gram[last] && last >= 2 && string(gram[1:]) == string(gram[:last])
}

func (m *textModel) chanceOf(gram []byte) float64 {
	chance := float32(1)
	for _, b := range gram {
		chance *= m.chance[b]
	}
	return float64(chance)
}
