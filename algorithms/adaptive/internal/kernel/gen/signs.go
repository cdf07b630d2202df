package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This mirrors kernel.Signs.
const signsByHalf = 0

// signs reads only aligned blocks that hold some of the text, so it never leaves the text's pages.
func signs(lowHalf operand.Mem) {
	const block = 128
	asm.TEXT("signsAVX2", asm.NOSPLIT, "func(signs *struct{}, text *byte, size int) int")
	own, text, size := param("signs"), param("text"), param("size")
	asm.TESTQ(size, size)
	asm.JE(to("done"))
	cursor, end, mask := asm.GP64(), asm.GP64(), asm.GP64()
	asm.LEAQ(at(text, 0).Idx(size, 1), end)
	asm.MOVQ(text, cursor)
	asm.ANDQ(operand.I32(-block), cursor)
	nextBlock := func(loop string) {
		asm.ADDQ(operand.U32(block), cursor)
		asm.CMPQ(cursor, end)
		asm.JB(to(loop))
	}

	asm.Comment("No sign is ASCII, so the top bits rule out the first blocks more quickly.")
	asm.Label("ascii")
	topBits := asm.YMM()
	asm.VMOVDQA(at(cursor, 0), topBits)
	for offset := 32; offset < block; offset += 32 {
		asm.VPOR(at(cursor, offset), topBits, topBits)
	}
	asm.VPMOVMSKB(topBits, mask.As32())
	asm.TESTL(mask.As32(), mask.As32())
	asm.JNE(to("lookUp"))
	nextBlock("ascii")
	leave(size)

	asm.Label("lookUp")
	table, halves := asm.YMM(), asm.YMM()
	asm.VBROADCASTI128(at(own, signsByHalf), table)
	asm.VMOVDQU(lowHalf, halves)
	found := func(bytes operand.Mem) reg.VecVirtual {
		loaded, wanted := asm.YMM(), asm.YMM()
		asm.VMOVDQA(bytes, loaded)
		asm.VPAND(loaded, halves, wanted)
		asm.VPSHUFB(wanted, table, wanted)
		asm.VPCMPEQB(loaded, wanted, wanted)
		return wanted
	}

	asm.Label("block")
	some := found(at(cursor, 0))
	for offset := 32; offset < block; offset += 32 {
		asm.VPOR(found(at(cursor, offset)), some, some)
	}
	asm.VPMOVMSKB(some, mask.As32())
	asm.TESTL(mask.As32(), mask.As32())
	asm.JNE(to("some"))
	asm.Label("next")
	nextBlock("block")
	asm.Label("done")
	leave(size)

	asm.Comment("Those before the text do not count.")
	asm.Label("some")
	first := asm.GP64()
	for offset := 0; offset < block; offset += 64 {
		joinLanes(mask, func(half int) reg.VecVirtual { return found(at(cursor, offset+half)) })
		before, early := asm.GP64(), asm.GP64()
		asm.LEAQ(at(cursor, offset), first)
		asm.SUBQ(text, first)
		asm.XORL(early.As32(), early.As32())
		asm.MOVQ(first, before)
		asm.NEGQ(before)
		asm.CMOVQLT(early, before)
		asm.BZHIQ(before, mask, early)
		asm.XORQ(early, mask)
		asm.JNE(to("found"))
	}
	asm.JMP(to("next"))

	asm.Label("found")
	asm.TZCNTQ(mask, mask)
	asm.ADDQ(mask, first)
	asm.CMPQ(first, size)
	asm.CMOVQLT(first, size)
	asm.JMP(to("done"))
}
