package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror kernel.Needle.
const (
	needlePattern = 0
	needleLength  = 8
	needleProbes  = 24
	needleFold    = 48
)

type needleCode struct {
	fold bool
	// cursor is the block's first alignment, and end the one after the text's last.
	needle, cursor, end reg.Register
	// These have 32 copies of a byte each.
	caseBit, toLetters, letters operand.Mem
}

func (c needleCode) label(name string) string { return fmt.Sprint(name, "Fold", c.fold) }

// needle filters 64 alignments at a time on three probes, and compares the survivors itself.
func needle() {
	c := needleCode{
		caseBit: repeated("caseBit", 0x20),
		// Adding the first to a small letter gives a signed byte below the second.
		toLetters: repeated("toLetters", 0x80-'a'), letters: repeated("letters", 0x80+26),
	}
	asm.TEXT("needleAVX2", asm.NOSPLIT, "func(needle *struct{}, text *byte, size int) int")
	c.needle, c.cursor, c.end = param("needle"), param("text"), param("size")
	// No block may start after this, as its last probe would leave the page.
	lastBlock := lastOfPage(c.cursor, c.end)
	asm.SUBQ(at(c.needle, needleLength), c.end)
	asm.JL(to("absent"))
	asm.LEAQ(at(c.cursor, 1).Idx(c.end, 1), c.end)
	asm.SUBQ(at(c.needle, needleLength), lastBlock)
	asm.SUBQ(operand.Imm(62), lastBlock)
	asm.CMPB(at(c.needle, needleFold), operand.Imm(0))
	asm.JNE(to("fold"))
	c.search(lastBlock)
	asm.Label("fold")
	c.fold = true
	c.search(lastBlock)

	asm.Label("absent")
	none := asm.GP64()
	asm.MOVQ(operand.I32(-1), none)
	leave(none)
}

// filter sets up the probes. Its result gives a mask the survivors of a block.
func (c needleCode) filter() func(block reg.Register, mask reg.GPVirtual) {
	var offsets [3]reg.GPVirtual
	var probes [3]probe
	pattern, ignored := asm.GP64(), asm.YMM()
	asm.MOVQ(at(c.needle, needlePattern), pattern)
	if c.fold {
		asm.VMOVDQU(c.caseBit, ignored)
	}
	for i := range probes {
		offsets[i] = asm.GP64()
		asm.MOVQ(at(c.needle, needleProbes+8*i), offsets[i])
		probes[i].wanted = avx2{}.broadcast(at(pattern, 0).Idx(offsets[i], 1))
		if c.fold {
			asm.VPOR(ignored, probes[i].wanted, probes[i].wanted)
			probes[i].ignored = func() reg.VecVirtual { return ignored }
		}
	}
	return func(block reg.Register, mask reg.GPVirtual) {
		joinLanes(mask, func(half int) reg.VecVirtual {
			all := asm.YMM()
			probes[0].comparer()(at(block, half).Idx(offsets[0], 1), all)
			for i := 1; i < len(probes); i++ {
				equal := asm.YMM()
				probes[i].comparer()(at(block, half).Idx(offsets[i], 1), equal)
				asm.VPAND(equal, all, all)
			}
			return all
		})
	}
}

func (c needleCode) search(lastBlock reg.GPVirtual) {
	survivors, mask, left := c.filter(), asm.GP64(), asm.GP64()
	asm.Label(c.label("block"))
	asm.CMPQ(c.cursor, lastBlock)
	asm.JA(to(c.label("pageEnd")))
	survivors(c.cursor, mask)
	asm.Label(c.label("filtered"))
	asm.MOVQ(c.end, left)
	asm.SUBQ(c.cursor, left)
	keepFirst(mask, left)
	asm.JNE(to(c.label("survivor")))
	asm.Label(c.label("next"))
	asm.ADDQ(operand.Imm(64), c.cursor)
	asm.CMPQ(c.cursor, c.end)
	asm.JB(to(c.label("block")))
	asm.JMP(to("absent"))

	asm.Comment("The block steps back, to bytes that are on the same page if they are not the text's.")
	asm.Label(c.label("pageEnd"))
	survivors(lastBlock, mask)
	asm.MOVQ(c.cursor, left)
	asm.SUBQ(lastBlock, left)
	asm.SHRXQ(left, mask, mask)
	asm.JMP(to(c.label("filtered")))

	asm.Label(c.label("survivor"))
	start := asm.GP64()
	asm.TZCNTQ(mask, start)
	asm.ADDQ(c.cursor, start)
	c.compare(start)
	asm.Label(c.label("differs"))
	asm.BLSRQ(mask, mask)
	asm.JNE(to(c.label("survivor")))
	asm.JMP(to(c.label("next")))
	asm.Label(c.label("equal"))
	asm.SUBQ(param("text"), start)
	leave(start)
}

// compare takes the widest loads that fit the pattern, from its end down. The last may overlap the one before.
func (c needleCode) compare(start reg.Register) {
	pattern, offset := asm.GP64(), asm.GP64()
	asm.MOVQ(at(c.needle, needlePattern), pattern)
	asm.MOVQ(at(c.needle, needleLength), offset)
	widths := []int{1, 4, 8, 16}
	for i, width := range widths {
		piece, wider := c.label(fmt.Sprint("piece", width)), c.label(fmt.Sprint("wider", width))
		if i+1 < len(widths) {
			asm.CMPQ(offset, operand.Imm(uint64(widths[i+1])))
			asm.JGE(to(wider))
		}
		asm.Label(piece)
		zero := asm.GP64()
		asm.XORL(zero.As32(), zero.As32())
		asm.SUBQ(operand.Imm(uint64(width)), offset)
		asm.CMOVQLT(zero, offset)
		c.testEqual(loadBytes(at(start, 0).Idx(offset, 1), width), loadBytes(at(pattern, 0).Idx(offset, 1), width))
		asm.JNE(to(c.label("differs")))
		asm.TESTQ(offset, offset)
		asm.JNE(to(piece))
		asm.JMP(to(c.label("equal")))
		if i+1 < len(widths) {
			asm.Label(wider)
		}
	}
}

func loadBytes(from operand.Mem, width int) reg.VecVirtual {
	loaded := asm.XMM()
	switch width {
	case 1:
		asm.VPBROADCASTB(from, loaded)
	case 4:
		asm.VMOVD(from, loaded)
	case 8:
		asm.VMOVQ(from, loaded)
	default:
		asm.VMOVDQU(from, loaded)
	}
	return loaded
}

// testEqual sets the zero flag if they are. To ignore case, it passes over the case bit of the pattern's letters.
func (c needleCode) testEqual(text, pattern reg.VecVirtual) {
	asm.VPXOR(pattern, text, text)
	if c.fold {
		ignored := asm.XMM()
		asm.VPOR(c.caseBit, pattern, pattern)
		asm.VPADDB(c.toLetters, pattern, pattern)
		asm.VMOVDQU(c.letters, ignored)
		asm.VPCMPGTB(pattern, ignored, ignored)
		asm.VPAND(c.caseBit, ignored, ignored)
		asm.VPANDN(text, ignored, text)
	}
	asm.VPTEST(text, text)
}
