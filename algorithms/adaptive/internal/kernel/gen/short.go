package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// indexShort filters on the first, the middle and the last byte. Masked loads
// keep it inside the text and the pattern, so it has no tail.
func indexShort(name string, fold bool) {
	asm.TEXT(name, asm.NOSPLIT, "func(text *byte, n int, pattern *byte, m int) int")
	text, left, pattern, m := param("text"), param("n"), param("pattern"), param("m")
	asm.SUBQ(m, left)
	asm.JL(to("absent"))
	asm.INCQ(left)
	middle, cursor, candidates, start := asm.GP64(), asm.GP64(), asm.GP64(), asm.GP64()
	asm.MOVQ(m, middle)
	asm.SHRQ(operand.Imm(1), middle)
	asm.MOVQ(text, cursor)
	// SSE code cannot see registers from 16 up, which saves a VZEROUPPER.
	wanted, differences, loaded, ours := [3]reg.VecPhysical{reg.Z16, reg.Z17, reg.Z18}, reg.Z19, reg.Z20, reg.Z21
	for i, place := range threePlaces(pattern, middle, m) {
		asm.VPBROADCASTB(place, wanted[i])
	}
	// To ignore case, the filter sets every byte's case bit, and the comparison only that of letters.
	caseBit, smallA, letters, scratch := reg.Z22, reg.Z23, reg.Z24, reg.Z25
	if fold {
		fill(caseBit, 0x20)
		for _, probe := range wanted {
			asm.VPORQ(caseBit, probe, probe)
		}
	}
	finish := func() {
		asm.Store(start, asm.ReturnIndex(0))
		asm.RET()
	}

	asm.Label("block")
	width := asm.GP64()
	asm.MOVQ(operand.U32(64), width)
	asm.CMPQ(left, width)
	asm.CMOVQLT(left, width)
	valid, passed := lowBits(width), asm.K()
	for i, place := range threePlaces(cursor, middle, m) {
		asm.VMOVDQU8_Z(place, valid, loaded)
		if fold {
			asm.VPORQ(caseBit, loaded, loaded)
		}
		if i == 0 {
			asm.VPXORQ(loaded, wanted[i], differences)
		} else {
			asm.VPTERNLOGQ(operand.Imm(orXor), loaded, wanted[i], differences)
		}
	}
	asm.VPTESTNMB(differences, differences, valid, passed)
	asm.KMOVQ(passed, candidates)
	asm.TESTQ(candidates, candidates)
	asm.JNE(to("verify"))
	asm.Label("next")
	asm.ADDQ(operand.Imm(64), cursor)
	asm.SUBQ(operand.Imm(64), left)
	asm.JG(to("block"))
	asm.Label("absent")
	asm.MOVQ(operand.I32(-1), start)
	finish()

	asm.Label("verify")
	whole, unequal := lowBits(m), asm.K()
	asm.VMOVDQU8_Z(at(pattern, 0), whole, ours)
	ignored := reg.Z26
	if fold {
		const lessThan = 1
		isLetter := asm.K()
		fill(smallA, 'a')
		fill(letters, 26)
		asm.VPORQ(caseBit, ours, scratch)
		asm.VPSUBB(smallA, scratch, scratch)
		asm.VPCMPUB(operand.Imm(lessThan), letters, scratch, isLetter)
		asm.VMOVDQU8_Z(caseBit, isLetter, ignored)
		asm.VPORQ(ignored, ours, ours)
	}
	asm.Label("candidate")
	asm.TZCNTQ(candidates, start)
	asm.ADDQ(cursor, start)
	asm.VMOVDQU8_Z(at(start, 0), whole, loaded)
	if fold {
		asm.VPORQ(ignored, loaded, loaded)
	}
	asm.VPCMPB(operand.Imm(4), ours, loaded, unequal)
	asm.KORTESTQ(unequal, unequal)
	asm.JE(to("found"))
	asm.BLSRQ(candidates, candidates)
	asm.JNE(to("candidate"))
	asm.JMP(to("next"))
	asm.Label("found")
	asm.SUBQ(text, start)
	finish()
}

func fill(lanes reg.VecPhysical, value uint32) {
	scalar := asm.GP32()
	asm.MOVL(operand.U32(value), scalar)
	asm.VPBROADCASTB(scalar, lanes)
}

func threePlaces(base, middle, m reg.Register) [3]operand.Mem {
	return [3]operand.Mem{at(base, 0), {Base: base, Index: middle, Scale: 1}, {Base: base, Index: m, Scale: 1, Disp: -1}}
}
