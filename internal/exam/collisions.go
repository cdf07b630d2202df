package exam

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
)

// A search that trusts a rolling hash finds a pattern in any text with the same hash.
// These are such texts, for the polynomial hashes that people write.

var (
	// commonBases are the sizes of alphabets, and the multipliers of textbooks and libraries.
	commonBases = []uint64{
		2, 3, 5, 7, 10, 11, 13, 17, 19, 23, 26, 27, 29, 31, 33, 37, 41, 53, 97, 101, 113, 127, 128, 131, 137,
		233, 251, 255, 256, 257, 263, 311, 997, 1009, 1313, 10007, 13331, 65536, 65599, 1000003, 16777619,
	}
	// narrowModuli are small enough to find a collision by trying words.
	narrowModuli = []uint64{
		101, 997, 1009, 10007, 65521, 65537, 100003, 1000003, 10000019, 16777619, 100000007,
		998244353, 1000000007, 1000000009, 1<<31 - 1, 1 << 32,
	}
	// wideModuli end with a hash that is taken modulo two primes at once.
	wideModuli = []uint64{1<<61 - 1, 1_000_000_000_000_000_003, 1000000007 * 1000000009, 1000000007 * 998244353}
)

func reversed(s string) string {
	backwards := []byte(s)
	slices.Reverse(backwards)
	return string(backwards)
}

// colliding also has the two as a set, of which a table by hash would keep one.
func colliding(pattern, text string) []Trial {
	return []Trial{
		{Patterns: []string{pattern}, Texts: []string{text, text + "-" + pattern}, NeverStopped: true},
		{Patterns: []string{pattern, text}, Texts: []string{text + "-" + pattern}, NeverStopped: true},
	}
}

var collisions = sync.OnceValue(func() (all []Trial) {
	for _, modulus := range narrowModuli {
		for _, base := range commonBases {
			pattern, text := shortCollision(base, modulus)
			// Some hashes give the first byte the highest power, and some the lowest.
			all = append(all, colliding(pattern, text)[0], colliding(reversed(pattern), reversed(text))[0])
			if base == 31 || base == 256 {
				all = append(all, colliding(pattern, text)[1])
			}
		}
	}
	// A Thue-Morse word and its complement collide in any odd base: modulo 2^32 from 128 bytes on, and
	// modulo 2^64 from 1,024. In an even base, only the last 64 bytes count, or the first.
	for _, length := range []int{128, 1024} {
		word, complement := thueMorse(length, "ac"), thueMorse(length, "ca")
		all = append(all, colliding(word, complement)...)
		all = append(all, colliding(edge+word+edge, edge+complement+edge)[0])
	}
	return append(all, wideCollisions())
})

// edge is at both ends of a pattern and its text, as a search may compare a few bytes there.
const edge = "xyzw"

func thueMorse(length int, letters string) string {
	word := make([]byte, length)
	for i := range word {
		word[i] = letters[bits.OnesCount(uint(i))%2]
	}
	return string(word)
}

// shortCollision tries random words until two have one hash, which takes about the root of the modulus.
// Their first and last letters are the same. They have no letter that withSpaces changes.
func shortCollision(base, modulus uint64) (first, second string) {
	const length, firstLetter, bitsInLetter = 10, 'h', 4
	letterOf := func(word uint64, at int) uint64 { return word >> (bitsInLetter * at) % (1 << bitsInLetter) }
	spell := func(word uint64) string {
		letters := make([]byte, length)
		for at := range letters {
			letters[at] = firstLetter + byte(letterOf(word, at))
		}
		return "x" + string(letters) + "y"
	}
	var powers [length]uint64
	for at, power := length-1, uint64(1); at >= 0; at-- {
		powers[at], power = power, power*base%modulus
	}

	// A word takes the place of any other in its slot. That loses a few, and is several times as quick as a map.
	type entry struct{ word, hash uint64 }
	seen := make([]entry, min(modulus, 1<<15))
	for random := rand.NewPCG(base, modulus); ; {
		next := entry{word: random.Uint64() % (1 << (bitsInLetter * length))}
		for at, power := range powers {
			next.hash += letterOf(next.word, at) * power
		}
		next.hash %= modulus
		slot := &seen[uint32(next.hash*0x9e3779b97f4a7c15>>32)%uint32(len(seen))]
		if slot.hash == next.hash && slot.word != next.word {
			return spell(slot.word), spell(next.word)
		}
		*slot = next
	}
}

// wideLength gives the tree attack enough rounds for 61 bits.
const wideLength = 4096

// wideCollisions has one pattern, and for each hash a text that is a letter up or down from it in many places.
func wideCollisions() Trial {
	const length = wideLength
	inner := generator{rand.New(rand.NewPCG(3, 4))}.random("ijklmnopqrstuvwxy", length)
	t := Trial{Patterns: []string{edge + inner + edge}, NeverStopped: true}
	for _, modulus := range wideModuli {
		for _, base := range commonBases {
			forwards, backwards := []byte(inner), []byte(inner)
			for i, sign := range cancellingSigns(base, modulus, length) {
				forwards[i] += byte(sign)
				backwards[length-1-i] += byte(sign)
			}
			t.Texts = append(t.Texts, edge+string(forwards)+edge, edge+string(backwards)+edge)
		}
	}
	return t
}

// cancellingSigns gives the first powers of the base a sign of -1, 0 or 1 each, so that they add up to a
// multiple of the modulus. One attack in twenty fails, and with a power fewer the next pairs them otherwise.
func cancellingSigns(base, modulus uint64, most int) (signs []int8) {
	for length := most; signs == nil; length-- {
		signs = treeAttack(base, modulus, length)
	}
	return signs
}

// product takes a modulus of 0 for 2^64.
func product(a, b, modulus uint64) uint64 {
	high, low := bits.Mul64(a, b)
	if modulus == 0 {
		return low
	}
	return bits.Rem64(high, low, modulus)
}

// treeAttack returns such signs, or nil. Neighbours in sorted order differ by little, so each
// round of taking differences halves the count of the numbers, and divides their size by about that count.
func treeAttack(base, modulus uint64, length int) []int8 {
	// A difference is plus less minus, or if those are nil, one power.
	type difference struct {
		value       uint64
		plus, minus *difference
		power       int
	}
	level := make([]*difference, length)
	for i, value := 0, uint64(1); i < length; i++ {
		level[i] = &difference{value: value, power: i}
		value = product(value, base, modulus)
	}

	byValue := func(a, b *difference) int { return cmp.Compare(a.value, b.value) }
	slices.SortFunc(level, byValue)
	for len(level) > 1 && level[0].value != 0 {
		var next []*difference
		for i := 0; i+1 < len(level); i += 2 {
			next = append(next, &difference{
				value: level[i+1].value - level[i].value, plus: level[i+1], minus: level[i],
			})
		}
		slices.SortFunc(next, byValue)
		level = next
	}
	if level[0].value != 0 {
		return nil
	}

	signs := make([]int8, length)
	var assign func(d *difference, sign int8)
	assign = func(d *difference, sign int8) {
		if d.plus == nil {
			signs[d.power] = sign
			return
		}
		assign(d.plus, sign)
		assign(d.minus, -sign)
	}
	assign(level[0], 1)
	return signs
}
