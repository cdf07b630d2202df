package recipe

import "sync"

// rollingMultiplier is the fixed base of the hash in strings.Index.
const rollingMultiplier = 16777619

// collision writes a's, with the last eight changed so that the hash in
// strings.Index stays that of all a's. With less room it ends in a b.
func collision(out []byte) {
	for i := range out {
		out[i] = 'a'
	}
	if len(out) >= 8 {
		copy(out[len(out)-8:], collidingTail())
	} else if len(out) > 0 {
		out[len(out)-1] = 'b'
	}
}

// collidingTail meets in the middle: it looks for four letters whose difference
// from aaaa, moved up four places, cancels that of four others modulo 2³².
var collidingTail = sync.OnceValue(func() []byte {
	const halves = 26 * 26 * 26 * 26
	half := func(number int) (letters [4]byte, difference uint32) {
		for i := range letters {
			letters[i] = byte('a' + number%26)
			difference = difference*rollingMultiplier + uint32(number%26)
			number /= 26
		}
		return letters, difference
	}
	lows := make(map[uint32][4]byte, halves/8)
	for number := range halves / 8 {
		letters, difference := half(number)
		lows[difference] = letters
	}
	for number := 1; number < halves; number++ {
		high, difference := half(number)
		for range 4 {
			difference *= rollingMultiplier
		}
		if low, found := lows[-difference]; found {
			return append(high[:], low[:]...)
		}
	}
	panic("recipe: the search space holds a collision, as a test shows")
})
