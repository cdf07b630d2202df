package hunt

import (
	"fmt"
	"strings"
)

// A kinship says how the patterns of a set are made from the genome's one pattern.
type kinship int

const (
	sharedPrefix kinship = iota
	sharedSuffix
	sharedEnds
	movingFlaw
	nestedPrefixes
	nestedSuffixes
	mixedLengths
	shifted
	unrelated
	kinships // how many there are
)

// An outsider takes the place of a set's last pattern. One short pattern among
// long ones upsets many filters.
type outsider struct {
	length int  // 0 if the set has none
	absent bool // else it is the start of the text
}

// A set is the part of a genome that makes many patterns. Its zero value makes one.
type set struct {
	k        int
	kinship  kinship
	tagBytes int  // how many bytes tell the patterns apart
	wideTags bool // those bytes are mostly foreign to the text
	outsider outsider
}

func (s set) isSet() bool { return s.k > 1 }

// patternCount is k, or 1.
func (s set) patternCount() int { return max(1, s.k) }

// Streams from here up are not used by any shape.
const firstTagStream = 100

func (g genome) tag(length string) string {
	letters := g.letters()
	if g.wideTags {
		letters = "alphabet(26)"
	} else if g.alphabet == 1 || !g.usesAlphabet() {
		letters = `"ab"`
	}
	return fmt.Sprintf("random(%s, %s, %d+i)", letters, length, firstTagStream)
}

// member returns the recipe of pattern i, given that of the one pattern.
func (g genome) member(pattern string) string {
	tag := g.tag(fmt.Sprint(g.tagBytes))
	switch g.kinship {
	case sharedPrefix:
		return fmt.Sprintf("change(%s, m-%d, %s)", pattern, g.tagBytes, tag)
	case sharedSuffix:
		return fmt.Sprintf("change(%s, 0, %s)", pattern, tag)
	case sharedEnds:
		return fmt.Sprintf("change(%s, m/2, %s)", pattern, tag)
	case movingFlaw:
		return fmt.Sprintf("change(%s, i*m/k, %s)", pattern, tag)
	case nestedPrefixes:
		return fmt.Sprintf("slice(%s, 0, m-i*m/k)", pattern)
	case nestedSuffixes:
		return fmt.Sprintf("slice(%s, i*m/k, m)", pattern)
	case mixedLengths: // 37 scatters the lengths over the patterns' numbers
		return fmt.Sprintf("slice(%s, 0, m-i*37%%m) + %s", pattern, tag)
	case shifted:
		return fmt.Sprintf("slice(repeat(%s, 2), i%%m, m)", pattern)
	}
	return g.tag("m")
}

// setRecipe returns the recipe of all the patterns.
func (g genome) setRecipe(pattern string) string {
	member := g.member(pattern)
	if g.outsider.length == 0 {
		return member
	}
	other := g.prefix(fmt.Sprint(g.outsider.length))
	if g.outsider.absent {
		other = fmt.Sprintf("%q", strings.Repeat("~", g.outsider.length))
	}
	// (i+1)/k is 1 for the last pattern, and 0 for the rest.
	return fmt.Sprintf("repeat(%s, 1-(i+1)/k) + repeat(%s, (i+1)/k)", member, other)
}

func (g genome) setWords() string {
	tag := fmt.Sprintf("%d random bytes", g.tagBytes)
	if g.tagBytes == 1 {
		tag = "a random byte"
	}
	words := "The k patterns are " + map[kinship]string{
		sharedPrefix:   "that, each ending in " + tag,
		sharedSuffix:   "that, each starting with " + tag,
		sharedEnds:     "that, each with " + tag + " in the middle",
		movingFlaw:     "that, each with " + tag + " at a place of its own",
		nestedPrefixes: "its prefixes",
		nestedSuffixes: "its suffixes",
		mixedLengths:   "prefixes of it, of mixed lengths, each followed by " + tag,
		shifted:        "its rotations",
		unrelated:      "m random bytes each instead",
	}[g.kinship]
	switch {
	case g.outsider.absent:
		words += fmt.Sprintf(", but the last is %q", strings.Repeat("~", g.outsider.length))
	case g.outsider.length > 0:
		words += fmt.Sprintf(", but the last is the first %d of the unbroken bytes", g.outsider.length)
	}
	return words + "."
}

const (
	searchMaxK = 4 << 10
	// Larger sets take too long to compile, and to check, for a search that tries thousands.
	searchMaxSetBytes = 64 << 10
)

func (b *breeder) patternCount() int { return 1 + b.spread(searchMaxK-1) }

func (b *breeder) outsider() outsider {
	if b.IntN(3) > 0 {
		return outsider{}
	}
	return outsider{length: b.spread(4), absent: b.IntN(2) == 0}
}

// withSet makes a set of a genome.
func (b *breeder) withSet(g genome) genome {
	g.set = set{
		k:        b.patternCount(),
		kinship:  kinship(b.IntN(int(kinships))),
		tagBytes: b.spread(12),
		wideTags: b.IntN(2) == 0,
		outsider: b.outsider(),
	}
	g.m = b.setPatternLength(g)
	return g
}

// setPatternLength leaves room for the tags.
func (b *breeder) setPatternLength(g genome) int {
	return g.tagBytes + b.spread(max(8, min(b.maxM, b.maxSetBytes/g.k)))
}

func (b *breeder) mutateSet(g genome) genome {
	switch b.IntN(7) {
	case 0:
		g.k = b.patternCount()
	case 1:
		g.k = min(2*g.k, searchMaxK)
	case 2:
		g.kinship = kinship(b.IntN(int(kinships)))
	case 3:
		g.tagBytes = b.spread(12)
	case 4:
		g.wideTags = !g.wideTags
	case 5:
		g.outsider = b.outsider()
	default:
		g.m = b.setPatternLength(g)
	}
	return g
}
