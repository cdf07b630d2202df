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
func buckets() {
	asm.TEXT("bucketsAVX512", asm.NOSPLIT, "func(text *byte, size int, tables *byte, groups, depth int, out *uint64, words int) uint64")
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
			bucketLoops(b, new(wideLookup), out, words, summary, bit)
		}
	}
	asm.Label("done")
	leave(summary)
}

func bucketLoops(b bucketsCode, l *wideLookup, out, words, summary, bit reg.Register) {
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
	keep(l.lastWord(b), last)
}

// A wideLookup indexes a table of 64 bytes by the low six bits of each byte, which turns 64 offsets into 64 bits.
// With a single group, it holds the tables in registers.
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
