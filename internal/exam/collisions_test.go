package exam

import (
	"math/big"
	"slices"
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
