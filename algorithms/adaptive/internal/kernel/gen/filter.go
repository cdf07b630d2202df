package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror package kernel, whose tests hold every kernel to the portable one.
const (
	scanPos = 8 * iota
	scanLast
	scanHot
	scanLen
	scanCounting
	scanCount
	scanCredit
	scanKiller
	scanFound
	scanRoom
	scanWords
	scanProbes = scanWords + wordSize*(maxRoom+blockSize/64)

	blockSize, maxHot, hitCost, maxRoom, wordSize = 256, 4, 4, 32, 16
)

// A block keeps, in vector registers, which of 256 alignments have passed every probe so far.
type block interface {
	broadcast(probe operand.Mem) reg.VecVirtual
	// prefetch asks memory for what lies well after the block at text.
	prefetch(text operand.Mem)
	first(text operand.Mem, p probe)
	narrow(text operand.Mem, p probe)
	// test sets the zero flag if no alignment is left.
	test()
	// mask returns a bit for each of 64 alignments.
	mask(word int) reg.GPVirtual
}

// A probe has its byte in every lane. ignored is nil unless case is, and returns the bits to set in the text's.
type probe struct {
	wanted  reg.VecVirtual
	ignored func() reg.VecVirtual
}

type variant struct {
	far  bool // the text is likely to come from memory
	fold bool
}

type filterCode struct {
	block
	text, scan, pos, last reg.Register
	variant
}

func filter(name string, block block, v variant) {
	asm.TEXT(name, asm.NOSPLIT, "func(text *byte, scan *struct{})")
	f := filterCode{block: block, variant: v, text: param("text"), scan: param("scan"), pos: asm.GP64(), last: asm.GP64()}
	asm.MOVQ(at(f.scan, scanPos), f.pos)
	asm.MOVQ(at(f.scan, scanLast), f.last)
	for hot := maxHot; hot > 1; hot-- {
		asm.CMPQ(at(f.scan, scanHot), operand.Imm(uint64(hot)))
		asm.JE(to(fmt.Sprint("hot", hot)))
	}
	for hot := 1; hot <= maxHot; hot++ {
		f.loops(hot)
	}
	asm.Label("done")
	asm.MOVQ(f.pos, at(f.scan, scanPos))
	leave(nil)
}

// load returns a probe, and the text moved by its offset.
func (f filterCode) load(from operand.Mem) (probe, operand.Mem) {
	moved, p := asm.GP64(), probe{wanted: f.broadcast(from)}
	asm.MOVQ(from, moved)
	if f.fold {
		p.ignored = func() reg.VecVirtual { return f.broadcast(from.Offset(7)) }
		if _, hasRegistersToSpare := f.block.(avx512); hasRegistersToSpare {
			held := p.ignored()
			p.ignored = func() reg.VecVirtual { return held }
		}
		asm.SHLQ(operand.Imm(8), moved)
		asm.SHRQ(operand.Imm(8), moved)
	}
	asm.SHRQ(operand.Imm(8), moved)
	asm.ADDQ(f.text, moved)
	return p, operand.Mem{Base: moved, Index: f.pos, Scale: 1}
}

func (f filterCode) countInto(total operand.Op) {
	for word := range blockSize / 64 {
		mask := f.mask(word)
		asm.POPCNTQ(mask, mask)
		asm.ADDQ(mask, total)
	}
}

func (f filterCode) loops(hot int) {
	label := func(name string) string { return fmt.Sprint(name, hot) }
	asm.Label(label("hot"))
	wanted, windows := make([]probe, hot), make([]operand.Mem, hot)
	for i := range hot {
		wanted[i], windows[i] = f.load(at(f.scan, scanProbes+8*i))
	}
	hotProbes := func() {
		if f.far {
			f.prefetch(operand.Mem{Base: f.text, Index: f.pos, Scale: 1})
		}
		f.first(windows[0], wanted[0])
		for i := 1; i < hot; i++ {
			f.narrow(windows[i], wanted[i])
		}
	}
	asm.CMPQ(f.pos, f.last)
	asm.JG(to("done"))
	asm.CMPQ(at(f.scan, scanLen), operand.Imm(uint64(hot)))
	asm.JNE(to(label("block")))
	asm.CMPQ(at(f.scan, scanCounting), operand.Imm(0))
	asm.JE(to(label("block")))

	asm.Comment("The hot probes are the whole pattern: count with no branch to mispredict.")
	total := asm.GP64()
	asm.XORQ(total, total)
	asm.Label(label("dense"))
	hotProbes()
	f.countInto(total)
	asm.ADDQ(operand.U32(blockSize), f.pos)
	asm.CMPQ(f.pos, f.last)
	asm.JLE(to(label("dense")))
	asm.ADDQ(total, at(f.scan, scanCount))
	asm.JMP(to("done"))

	asm.Label(label("block"))
	hotProbes()
	f.test()
	asm.JNE(to(label("hit")))
	asm.ADDQ(operand.U32(blockSize), f.pos)
	asm.Label(label("resume"))
	asm.CMPQ(f.pos, f.last)
	asm.JLE(to(label("block")))
	asm.JMP(to("done"))

	asm.Comment("Apply further probes for as long as an alignment survives.")
	asm.Label(label("hit"))
	index := asm.GP64()
	asm.MOVQ(operand.U32(hot-1), index)
	asm.Label(label("probe"))
	asm.INCQ(index)
	asm.CMPQ(index, at(f.scan, scanLen))
	asm.JE(to(label("passed")))
	further, window := f.load(operand.Mem{Base: f.scan, Disp: scanProbes, Index: index, Scale: 8})
	f.narrow(window, further)
	f.test()
	asm.JNE(to(label("probe")))

	asm.Label(label("charge"))
	asm.ADDQ(operand.U32(blockSize), f.pos)
	asm.MOVQ(index, at(f.scan, scanKiller))
	asm.ADDQ(operand.U32(hitCost-hot), index)
	asm.SUBQ(index, at(f.scan, scanCredit))
	asm.JGE(to(label("resume")))
	asm.JMP(to("done"))

	asm.Label(label("passed"))
	asm.CMPQ(at(f.scan, scanCounting), operand.Imm(0))
	asm.JE(to(label("report")))
	f.countInto(at(f.scan, scanCount))
	asm.JMP(to(label("charge")))
	asm.Label(label("report"))
	f.listSurvivors()
	asm.JL(to(label("charge")))
	asm.MOVQ(operand.I32(-1), f.last)
	asm.JMP(to(label("charge")))
}

// listSurvivors writes every word, and keeps those that are not zero. It compares Found with Room.
func (f filterCode) listSurvivors() {
	found := asm.GP64()
	asm.MOVQ(at(f.scan, scanFound), found)
	for word := range blockSize / 64 {
		mask, twice, start := f.mask(word), asm.GP64(), asm.GP64()
		place := operand.Mem{Base: f.scan, Disp: scanWords, Index: twice, Scale: wordSize / 2}
		asm.LEAQ(operand.Mem{Base: found, Index: found, Scale: 1}, twice)
		asm.MOVQ(mask, place.Offset(8))
		asm.CMPQ(mask, operand.Imm(1))
		asm.SBBQ(operand.I8(-1), found)
		asm.LEAQ(at(f.pos, 64*word), start)
		asm.MOVQ(start, place)
	}
	asm.MOVQ(found, at(f.scan, scanFound))
	asm.CMPQ(found, at(f.scan, scanRoom))
}
