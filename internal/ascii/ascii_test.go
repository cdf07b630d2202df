package ascii

import (
	"bytes"
	"testing"
)

func lowered(text []byte) []byte {
	out := bytes.Clone(text)
	for i, b := range out {
		if b >= 'A' && b <= 'Z' {
			out[i] = b - 'A' + 'a'
		}
	}
	return out
}

// A carry out of one byte of a word would change its neighbour, so try every pair.
func TestEveryPairOfBytes(t *testing.T) {
	for pair := range 1 << 16 {
		a, b := byte(pair), byte(pair>>8)
		text := []byte{a, b, a, a, b, b, a, b, a, b} // a word and a tail
		if got, want := AppendLower([]byte("X"), text), append([]byte("X"), lowered(text)...); !bytes.Equal(got, want) {
			t.Fatalf("AppendLower(%q) = %q, want %q", text, got, want)
		}
		same := bytes.Equal(lowered([]byte{a}), lowered([]byte{b}))
		for _, at := range []int{3, 8} {
			other := bytes.Clone(text)
			other[at] = b
			if EqualFold(text, other) != same {
				t.Fatalf("EqualFold(%q, %q) = %v", text, other, !same)
			}
		}
	}
}
