package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror kernel.GramFilter.
const (
	gramLength = 8 * iota
	gramLow
	gramHigh
	gramFold
	bloomWords
	_
	_
	bloomShift
	gramStride

	maskBits = 10
)

// keepWord stores a word of proposals, and notes in summary whether it is zero.
func keepWord(word, out, summary, bit reg.Register) {
	asm.MOVQ(word, at(out, 0))
	asm.TESTQ(word, word)
	asm.CMOVQNE(bit, word)
	asm.ORQ(word, summary)
	asm.ADDQ(bit, bit)
	asm.ADDQ(operand.Imm(8), out)
}

func newSummary() (summary, bit reg.GPVirtual) {
	summary, bit = asm.GP64(), asm.GP64()
	asm.XORL(summary.As32(), summary.As32())
	asm.MOVL(operand.U32(1), bit.As32())
	return summary, bit
}

// loadWithin loads 64 bytes at an offset, with zeros for those from size on.
func loadWithin(text, size reg.Register, offset int, into reg.VecVirtual) {
	left, bound := asm.GP64(), asm.GP64()
	asm.XORL(bound.As32(), bound.As32())
	asm.MOVQ(size, left)
	asm.SUBQ(operand.Imm(uint64(offset)), left)
	asm.CMOVQLT(bound, left)
	asm.VMOVDQU8_Z(at(text, offset), lowBits(left), into)
}

type gramKind string

const (
	oneWord  gramKind = "oneWord"
	twoWords gramKind = "twoWords"
)

var gramKinds = []gramKind{oneWord, twoWords}

// branchByKind goes on for oneWord.
func branchByKind(filter reg.Register) {
	asm.CMPQ(at(filter, gramLength), operand.Imm(8))
	asm.JG(to(string(twoWords)))
}

type gatherCode struct {
	text, size, words              reg.Register
	low, high, fold, shift, spread reg.VecVirtual
	shapes                         [2]reg.VecVirtual
	kind                           gramKind
	longStride                     bool // spans two vectors
}

// lookupsAVX512 makes eight lookups at a time, so it may make a few more than count.
func lookupsAVX512() {
	asm.TEXT("lookupsAVX512", asm.NOSPLIT, "func(text *byte, size int, filter *struct{}, spread *byte, shapes, out *uint64, count int) uint64")
	g := gatherCode{text: param("text"), size: param("size"), words: asm.GP64(), spread: asm.ZMM()}
	filter, shapes, step := param("filter"), param("shapes"), asm.GP64()
	broadcast := func(field int) reg.VecVirtual {
		lanes := asm.ZMM()
		asm.VPBROADCASTQ(at(filter, field), lanes)
		return lanes
	}
	g.low, g.high, g.fold, g.shift = broadcast(gramLow), broadcast(gramHigh), broadcast(gramFold), broadcast(bloomShift)
	asm.VMOVDQU8(at(param("spread"), 0), g.spread)
	for i := range g.shapes {
		g.shapes[i] = asm.ZMM()
		asm.VMOVDQU8(at(shapes, 64*i), g.shapes[i])
	}
	asm.MOVQ(at(filter, bloomWords), g.words)
	asm.MOVQ(at(filter, gramStride), step)
	asm.SHLQ(operand.Imm(3), step)
	out, count := param("out"), param("count")
	summary, bit := newSummary()
	branchByKind(filter)
	for _, g.kind = range gramKinds {
		asm.Label(string(g.kind))
		asm.CMPQ(step, operand.Imm(64))
		asm.JG(to(fmt.Sprint("word", g.kind, true)))
		for _, g.longStride = range []bool{false, true} {
			label := func(name string) string { return fmt.Sprint(name, g.kind, g.longStride) }
			word, filled := asm.GP64(), asm.GP64()
			asm.Label(label("word"))
			asm.XORL(word.As32(), word.As32())
			asm.XORL(filled.As32(), filled.As32())
			asm.Label(label("eight"))
			found := g.eight(label)
			asm.SHLXQ(filled, found, found)
			asm.ORQ(found, word)
			asm.ADDQ(step, g.text)
			asm.SUBQ(step, g.size)
			asm.SUBQ(operand.Imm(8), count)
			asm.JLE(to(label("last")))
			asm.ADDQ(operand.Imm(8), filled)
			asm.CMPQ(filled, operand.Imm(64))
			asm.JNE(to(label("eight")))
			keepWord(word, out, summary, bit)
			asm.JMP(to(label("word")))
			asm.Label(label("last"))
			keepWord(word, out, summary, bit)
			leave(summary)
		}
	}
}

// eight returns a bit for each of the next eight lookups.
func (g gatherCode) eight(label func(string) string) reg.GPVirtual {
	offsets := []int{0}
	if g.longStride {
		offsets = append(offsets, 64)
	}
	vectors := len(offsets)
	for i := 0; g.kind == twoWords && i < vectors; i++ {
		offsets = append(offsets, offsets[i]+8)
	}
	loaded := make([]reg.VecVirtual, len(offsets))
	asm.CMPQ(g.size, operand.U32(offsets[len(offsets)-1]+64))
	asm.JGE(to(label("whole")))
	for i, offset := range offsets {
		loaded[i] = asm.ZMM()
		loadWithin(g.text, g.size, offset, loaded[i])
	}
	asm.JMP(to(label("loaded")))
	asm.Label(label("whole"))
	for i, offset := range offsets {
		asm.VMOVDQU8(at(g.text, offset), loaded[i])
		if i < vectors {
			asm.PREFETCHT0(at(g.text, offset+prefetchDistance))
		}
	}
	asm.Label(label("loaded"))

	grams := func(from []reg.VecVirtual) reg.VecVirtual {
		if g.longStride {
			asm.VPERMT2B(from[1], g.spread, from[0])
		} else {
			asm.VPERMB(from[0], g.spread, from[0])
		}
		asm.VPORQ(g.fold, from[0], from[0])
		return from[0]
	}
	heads := grams(loaded)
	key := product(heads, g.low)
	if g.kind == twoWords {
		asm.VPADDQ(product(grams(loaded[vectors:]), g.high), key, key)
	}
	index, gathered, lanes, found := asm.ZMM(), asm.ZMM(), asm.K(), asm.GP64()
	asm.VPSRLVQ(g.shift, key, key)
	asm.VPSRLQ(operand.Imm(maskBits), key, index)
	asm.KXNORB(reg.K0, reg.K0, lanes)
	asm.VPXORQ(index, index, gathered)
	asm.VPGATHERQQ(operand.Mem{Base: g.words, Index: index, Scale: 8}, lanes, gathered)
	missing := g.missingBits(key, gathered)
	asm.VPTESTNMQ(missing, missing, lanes)
	asm.KMOVB(lanes, found.As32())
	return found
}

// product multiplies in place. Some Intel processors otherwise wait for what the result's register held.
func product(a, b reg.VecVirtual) reg.VecVirtual {
	result := asm.ZMM()
	asm.VMOVDQA64(a, result)
	asm.VPMULLQ(b, result, result)
	return result
}

// missingBits returns the bits of each key's mask that its word lacks.
func (g gatherCode) missingBits(key, words reg.VecVirtual) reg.VecVirtual {
	mask := asm.ZMM()
	asm.VPSRLQ(operand.Imm(6), key, mask)
	asm.VPERMI2Q(g.shapes[1], g.shapes[0], mask)
	asm.VPROLVQ(key, mask, mask)
	asm.VPANDNQ(mask, words, mask)
	return mask
}

// lookupsBMI2 makes one lookup at a time. Each word has its first lookup in the highest bit that it uses.
func lookupsBMI2() {
	asm.TEXT("lookupsBMI2", asm.NOSPLIT, "func(text *byte, filter *struct{}, masks, out *uint64, count int) uint64")
	text, filter, masks, out, count := param("text"), param("filter"), param("masks"), param("out"), param("count")
	words, shift := asm.GP64(), asm.GP64()
	asm.MOVQ(at(filter, bloomWords), words)
	asm.MOVQ(at(filter, bloomShift), shift)
	summary, bit := newSummary()
	branchByKind(filter)
	for _, kind := range gramKinds {
		word, left, key, scratch := asm.GP64(), asm.GP64(), asm.GP64(), asm.GP64()
		hash := func(offset, multiplier int, into reg.GPVirtual) {
			asm.MOVQ(at(text, offset), into)
			asm.ORQ(at(filter, gramFold), into)
			asm.IMULQ(at(filter, multiplier), into)
		}
		mask := operand.Mem{Base: masks, Index: scratch, Scale: 8}
		asm.Label(string(kind))
		asm.XORL(word.As32(), word.As32())
		asm.MOVL(operand.U32(64), left.As32())
		asm.CMPQ(count, left)
		asm.CMOVQLT(count, left)
		asm.Label(fmt.Sprint("lookup", kind))
		hash(0, gramLow, key)
		if kind == twoWords {
			hash(8, gramHigh, scratch)
			asm.ADDQ(scratch, key)
		}
		asm.SHRXQ(shift, key, key)
		asm.MOVL(key.As32(), scratch.As32())
		asm.ANDL(operand.U32(1<<maskBits-1), scratch.As32())
		asm.SHRQ(operand.Imm(maskBits), key)
		asm.MOVQ(operand.Mem{Base: words, Index: key, Scale: 8}, key)
		missing := asm.GP64()
		asm.ANDNQ(mask, key, missing)
		asm.ADDQ(at(filter, gramStride), text)
		asm.CMPQ(missing, operand.Imm(1))
		asm.ADCQ(word, word)
		asm.DECL(left.As32())
		asm.JNE(to(fmt.Sprint("lookup", kind)))
		keepWord(word, out, summary, bit)
		asm.SUBQ(operand.Imm(64), count)
		asm.JG(to(string(kind)))
		asm.Store(summary, asm.ReturnIndex(0))
		asm.RET()
	}
}
