package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror package kernel.
const maxDepth = 6

var depths = []int{3, 4, maxDepth}

// A lookup turns 64 offsets into 64 bits, for one depth. With single, there is
// one group, whose tables it may keep in registers.
type lookup interface {
	prepare(b bucketsCode)
	word(b bucketsCode) reg.GPVirtual
	// lastWord is word for a text that ends within its reach. It returns nil if there is no such code.
	lastWord(b bucketsCode) reg.GPVirtual
}

type bucketsCode struct {
	text, size, tables, tablesEnd reg.Register
	depth                         int
	single                        bool
	labels                        *int
}

func (b bucketsCode) newLabel(name string) string {
	*b.labels++
	return fmt.Sprint(name, *b.labels)
}

// eachGroup writes body once, in a loop if there are several groups.
func (b bucketsCode) eachGroup(body func(tables operand.Mem)) {
	group, loop := asm.GP64(), b.newLabel("group")
	asm.MOVQ(b.tables, group)
	asm.Label(loop)
	body(at(group, 0))
	asm.ADDQ(operand.U32(64*maxDepth), group)
	asm.CMPQ(group, b.tablesEnd)
	asm.JB(to(loop))
}

// buckets returns a bit for each word of out that is not zero.
func buckets(name string, newLookup func() lookup) {
	asm.TEXT(name, asm.NOSPLIT, "func(text *byte, size int, tables *byte, groups, depth int, out *uint64, words int) uint64")
	b := bucketsCode{text: param("text"), size: param("size"), tables: param("tables"), tablesEnd: param("groups"), labels: new(int)}
	depth, out, words := param("depth"), param("out"), param("words")
	summary, bit := newSummary()
	variant := func(depth int, single bool) string { return fmt.Sprint("depth", depth, "single", single) }
	asm.CMPQ(b.tablesEnd, operand.Imm(1))
	asm.JNE(to("several"))
	for _, b.single = range []bool{true, false} {
		if !b.single {
			asm.Label("several")
			asm.IMUL3Q(operand.U32(64*maxDepth), b.tablesEnd, b.tablesEnd)
			asm.ADDQ(b.tables, b.tablesEnd)
		}
		for _, d := range depths[1:] {
			asm.CMPQ(depth, operand.Imm(uint64(d)))
			asm.JE(to(variant(d, b.single)))
		}
		for _, b.depth = range depths {
			asm.Label(variant(b.depth, b.single))
			bucketLoops(b, newLookup(), out, words, summary, bit)
		}
	}
	asm.Label("done")
	leave(summary)
}

func bucketLoops(b bucketsCode, l lookup, out, words, summary, bit reg.Register) {
	keep := func(word reg.GPVirtual, loop string) {
		keepWord(word, out, summary, bit)
		asm.ADDQ(operand.Imm(64), b.text)
		asm.SUBQ(operand.Imm(64), b.size)
		asm.DECQ(words)
		asm.JNE(to(loop))
		asm.JMP(to("done"))
	}
	whole, last := b.newLabel("whole"), b.newLabel("last")
	l.prepare(b)
	asm.Label(whole)
	asm.CMPQ(b.size, operand.Imm(uint64(64+b.depth-1)))
	asm.JL(to(last))
	touchPageAhead(at(b.text, 0))
	keep(l.word(b), whole)
	asm.Label(last)
	if word := l.lastWord(b); word != nil {
		keep(word, last)
	} else {
		asm.JMP(to("done"))
	}
}

// A wideLookup indexes a table of 64 bytes by the low six bits of each byte.
type wideLookup struct{ held []reg.VecVirtual }

func (l *wideLookup) prepare(b bucketsCode) {
	for i := 0; b.single && i < b.depth; i++ {
		l.held = append(l.held, asm.ZMM())
		asm.VMOVDQU8(at(b.tables, 64*i), l.held[i])
	}
}

func (l *wideLookup) word(b bucketsCode) reg.GPVirtual {
	return l.lookUp(b, func(i int, into reg.VecVirtual) {
		if i == 0 {
			loadInHalves(at(b.text, 0), into)
		} else {
			asm.VMOVDQU8(at(b.text, i), into)
		}
	})
}

// lastWord reads zeros in place of what lies past the text.
func (l *wideLookup) lastWord(b bucketsCode) reg.GPVirtual {
	return l.lookUp(b, func(i int, into reg.VecVirtual) { loadWithin(b.text, b.size, i, into) })
}

func (l *wideLookup) lookUp(b bucketsCode, load func(i int, into reg.VecVirtual)) reg.GPVirtual {
	loaded := make([]reg.VecVirtual, b.depth)
	for i := range loaded {
		loaded[i] = asm.ZMM()
		load(i, loaded[i])
	}
	// narrow returns two vectors whose AND is the buckets that accept each offset.
	narrow := func(table func(i int) operand.Op) (first, last reg.VecVirtual) {
		found := make([]reg.VecVirtual, b.depth)
		for i := range found {
			found[i] = asm.ZMM()
			asm.VPERMB(table(i), loaded[i], found[i])
		}
		i := 1
		for ; i+2 < b.depth; i += 2 {
			asm.VPTERNLOGQ(operand.Imm(and3), found[i], found[i+1], found[0])
		}
		if i+1 < b.depth {
			asm.VPANDQ(found[i], found[0], found[0])
		}
		return found[0], found[b.depth-1]
	}
	lanes, word := asm.K(), asm.GP64()
	if b.single {
		first, last := narrow(func(i int) operand.Op { return l.held[i] })
		asm.VPTESTMB(first, last, lanes)
	} else {
		accepted := asm.ZMM()
		asm.VPXORQ(loaded[0], loaded[0], accepted)
		b.eachGroup(func(tables operand.Mem) {
			first, last := narrow(func(i int) operand.Op { return tables.Offset(64 * i) })
			asm.VPTERNLOGQ(operand.Imm(orAnd), first, last, accepted)
		})
		asm.VPTESTMB(accepted, accepted, lanes)
	}
	asm.KMOVQ(lanes, word)
	return word
}

// A halvesLookup looks up the two halves of each byte apart, 32 offsets at a time.
type halvesLookup struct {
	lowHalf operand.Mem
	held    []reg.VecVirtual
}

func (l *halvesLookup) prepare(b bucketsCode) {
	for i := 0; b.single && i < 2*b.depth; i++ {
		l.held = append(l.held, asm.YMM())
		asm.VMOVDQU(at(b.tables, 32*i), l.held[i])
	}
}

func (l *halvesLookup) lastWord(bucketsCode) reg.GPVirtual { return nil }

func (l *halvesLookup) word(b bucketsCode) reg.GPVirtual {
	low, high := l.rejected(b, 0), l.rejected(b, 32)
	asm.SHLQ(operand.Imm(32), high)
	asm.ORQ(high, low)
	asm.NOTQ(low)
	return low
}

// half returns the low halves of the bytes at an offset for an even index, and their high halves for an odd one.
func (l *halvesLookup) half(b bucketsCode, offset, index int) reg.VecVirtual {
	half := asm.YMM()
	asm.VMOVDQU(at(b.text, offset+index/2), half)
	if index%2 == 1 {
		asm.VPSRLW(operand.Imm(4), half, half)
	}
	asm.VPAND(l.lowHalf, half, half)
	return half
}

func (l *halvesLookup) rejected(b bucketsCode, offset int) reg.GPVirtual {
	narrow := func(find func(index int) reg.VecVirtual) reg.VecVirtual {
		all := find(0)
		for i := 1; i < 2*b.depth; i++ {
			asm.VPAND(find(i), all, all)
		}
		return all
	}
	var accepted reg.VecVirtual
	if b.single {
		accepted = narrow(func(i int) reg.VecVirtual {
			found := l.half(b, offset, i)
			asm.VPSHUFB(found, l.held[i], found)
			return found
		})
	} else {
		var halves []reg.VecVirtual
		for i := range 2 * b.depth {
			halves = append(halves, l.half(b, offset, i))
		}
		accepted = asm.YMM()
		asm.VPXOR(halves[0], halves[0], accepted)
		b.eachGroup(func(tables operand.Mem) {
			all := narrow(func(i int) reg.VecVirtual {
				found := asm.YMM()
				asm.VMOVDQU(tables.Offset(32*i), found)
				asm.VPSHUFB(halves[i], found, found)
				return found
			})
			asm.VPOR(all, accepted, accepted)
		})
	}
	zero, lanes := asm.YMM(), asm.GP64()
	asm.VPXOR(accepted, accepted, zero)
	asm.VPCMPEQB(zero, accepted, accepted)
	asm.VPMOVMSKB(accepted, lanes.As32())
	return lanes
}
