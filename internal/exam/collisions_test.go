package exam

import (
	"math/big"
	"slices"
	"strings"
	"testing"
)

func TestEachCommonHashHasACollision(t *testing.T) {
	t.Parallel()
	hash := func(s string, base, modulus uint64) uint64 {
		sum, multiplier, limit := new(big.Int), new(big.Int).SetUint64(base), new(big.Int).SetUint64(modulus)
		for _, b := range []byte(s) {
			sum.Mod(sum.Add(sum.Mul(sum, multiplier), big.NewInt(int64(b))), limit)
		}
		return sum.Uint64()
	}
	for _, base := range commonBases {
		for _, modulus := range narrowModuli {
			if a, b := shortCollision(base, modulus); a == b || hash(a, base, modulus) != hash(b, base, modulus) {
				t.Errorf("%q and %q do not collide in base %d modulo %d", a, b, base, modulus)
			}
		}
		for _, modulus := range wideModuli {
			signs := cancellingSigns(base, modulus, wideLength)
			up, down := make([]byte, wideLength), make([]byte, wideLength)
			for i, sign := range signs {
				up[wideLength-1-i], down[wideLength-1-i] = byte(max(0, sign)), byte(max(0, -sign))
			}
			if slices.Equal(up, down) || hash(string(up), base, modulus) != hash(string(down), base, modulus) {
				t.Errorf("no collision in base %d modulo %d", base, modulus)
			}
		}
	}
}

func TestAnyHashHasCollisions(t *testing.T) {
	hash := func(s string, h Hash) (sum uint64) {
		for _, b := range []byte(s) {
			if sum = product(sum, h.Base, h.Modulus) + uint64(b); h.Modulus > 0 {
				sum %= h.Modulus
			}
		}
		return sum
	}
	hashes := []Hash{{53, 1_000_033}, {256, 101}, {911_382_323, 972_663_749}, {131, 1<<61 - 1}, {13331, 0}, {256, 1 << 32}}
	trials := Collisions(hashes)
	for i, h := range hashes {
		if tail := h.Tails()[0]; hash(tail, h) != hash(strings.Repeat("n", len(tail)), h) {
			t.Errorf("%v: %q does not collide", h, tail)
		}
		for _, other := range hashes[:min(i+1, 3)] {
			collides := func(t Trial) bool {
				text, pattern := t.Texts[0], t.Patterns[0]
				return text != pattern && hash(text, h) == hash(pattern, h) && hash(text, other) == hash(pattern, other)
			}
			if !slices.ContainsFunc(trials, collides) {
				t.Errorf("nothing collides in %v and %v", h, other)
			}
		}
	}
}
