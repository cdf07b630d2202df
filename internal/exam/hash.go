package exam

import (
	"slices"
	"strings"
)

// A Hash is a polynomial one that some matcher may use. A Modulus of 0 stands for 2^64.
type Hash struct{ Base, Modulus uint64 }

// signs is like cancellingSigns, but returns as few as it can, or none if the hash resists.
func (h Hash) signs() []int8 {
	for length := 2; length <= 2*wideLength; length += 1 + length/4 {
		if signs := treeAttack(h.Base, h.Modulus, length); signs != nil {
			return signs
		}
	}
	return nil
}

// Tails returns words with the hash of as many n's: one for each end that the powers may start from.
func (h Hash) Tails() []string {
	var tail []byte
	for _, sign := range h.signs() {
		tail = append(tail, byte('n'+sign))
	}
	if word := strings.TrimRight(string(tail), "n"); word != "" {
		return []string{reversed(word), word}
	}
	return nil
}

// pair returns two words with one hash, in which the first letter has the highest power, or "".
func (h Hash) pair() (first, second string) {
	if h.Modulus > 0 && h.Modulus <= 1<<32 {
		return shortCollision(h.Base%h.Modulus, h.Modulus)
	}
	for _, tail := range h.Tails() {
		return "x" + tail + "y", "x" + strings.Repeat("n", len(tail)) + "y"
	}
	return "", ""
}

// longestBlock keeps the words that with makes to a few thousand letters.
const longestBlock = 20

// with takes a pair that collides in another hash for two letters, and returns words of those that collide in h too.
func (h Hash) with(u, v string) (first, second string) {
	ofBlocks := Hash{Base: 1, Modulus: h.Modulus}
	for range len(u) {
		ofBlocks.Base = product(ofBlocks.Base, h.Base, h.Modulus)
	}
	for _, sign := range ofBlocks.signs() {
		blocks := map[int8][2]string{1: {u, v}, -1: {v, u}, 0: {u, u}}[sign]
		first, second = blocks[0]+first, blocks[1]+second
	}
	return first, second
}

// Collisions returns trials for a search that trusts one of the hashes, or two of them together.
func Collisions(hashes []Hash) (all []Trial) {
	const mostPaired = 10
	add := func(pattern, text string) {
		if pattern != "" {
			all = append(all, colliding(pattern, text)[0], colliding(reversed(pattern), reversed(text))[0])
		}
	}
	for _, h := range hashes {
		add(h.pair())
	}
	paired := hashes[:min(len(hashes), mostPaired)]
	for i, h := range paired {
		for _, other := range paired[i+1:] {
			if u, v := h.pair(); u != "" && len(u) <= longestBlock {
				add(other.with(u, v))
			}
		}
	}
	return all
}

// FalsePalindromes are no palindromes, but each has the hash of its own reversal: in one of the hashes, or modulo 2^32 or 2^64.
func FalsePalindromes(hashes []Hash) []string {
	all := []string{thueMorse(512, "ac"), thueMorse(2048, "ac")}
	for _, h := range hashes {
		if u, v := h.pair(); u != "" && len(u) <= longestBlock {
			first, second := h.with(reversed(u), reversed(v)) // these collide from either end
			all = append(all, first+reversed(second))
		}
	}
	return slices.DeleteFunc(all, func(word string) bool { return word == "" })
}
