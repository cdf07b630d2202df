package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Truth tables for VPTERNLOG.
const (
	orXor = 0xf6 // a | (b ^ c)
	and3  = 0x80 // a & b & c
	orAnd = 0xf8 // a | (b & c)
)

// An avx512 block holds differences: an alignment survives while its byte is zero.
type avx512 [4]reg.VecVirtual

func newAVX512() avx512 { return avx512{asm.ZMM(), asm.ZMM(), asm.ZMM(), asm.ZMM()} }

func (avx512) broadcast(probe operand.Mem) reg.VecVirtual {
	wanted := asm.ZMM()
	asm.VPBROADCASTB(probe, wanted)
	return wanted
}

func (b avx512) first(text operand.Mem, wanted reg.VecVirtual) {
	for i, part := range b {
		asm.VPXORQ(text.Offset(64*i), wanted, part)
	}
}

// loadInHalves meets a cache line with two loads of 32 bytes. AMD's prefetcher
// falls far behind a search whose first loads take a whole line each.
func loadInHalves(text operand.Mem, into reg.VecVirtual) {
	asm.VMOVDQU64(text, into.AsY())
	asm.VINSERTI64X4(operand.Imm(1), text.Offset(32), into, into)
}

// inHalves is a block for a text that comes from memory.
type inHalves struct{ avx512 }

func (b inHalves) first(text operand.Mem, wanted reg.VecVirtual) {
	for i, part := range b.avx512 {
		loadInHalves(text.Offset(64*i), part)
		asm.VPXORQ(wanted, part, part)
	}
}

func (b avx512) narrow(text operand.Mem, wanted reg.VecVirtual) {
	for i, part := range b {
		asm.VPTERNLOGQ(operand.Imm(orXor), text.Offset(64*i), wanted, part)
	}
}

func (b avx512) test() {
	low, high, zeros := asm.ZMM(), asm.ZMM(), asm.K()
	asm.VPMINUB(b[0], b[1], low)
	asm.VPMINUB(b[2], b[3], high)
	asm.VPMINUB(low, high, low)
	asm.VPTESTNMB(low, low, zeros)
	asm.KORTESTQ(zeros, zeros)
}

func (b avx512) mask(word int) reg.GPVirtual {
	zeros, mask := asm.K(), asm.GP64()
	asm.VPTESTNMB(b[word], b[word], zeros)
	asm.KMOVQ(zeros, mask)
	return mask
}

// lowBits returns a mask of the first count lanes, for a count from 0 to 255.
func lowBits(count reg.Register) reg.OpmaskVirtual {
	bits, lanes := asm.GP64(), asm.K()
	asm.MOVQ(operand.I32(-1), bits)
	asm.BZHIQ(count, bits, bits)
	asm.KMOVQ(bits, lanes)
	return lanes
}

// indexShort filters on the first, the middle and the last byte. Masked loads
// keep it inside the text and the pattern, so it has no tail.
func indexShort() {
	asm.TEXT("indexShortAVX512", asm.NOSPLIT, "func(text *byte, n int, pattern *byte, m int) int")
	text, left, pattern, m := param("text"), param("n"), param("pattern"), param("m")
	asm.SUBQ(m, left)
	asm.JL(to("absent"))
	asm.INCQ(left)
	middle, cursor, candidates, start := asm.GP64(), asm.GP64(), asm.GP64(), asm.GP64()
	asm.MOVQ(m, middle)
	asm.SHRQ(operand.Imm(1), middle)
	asm.MOVQ(text, cursor)
	places := func(base reg.Register) [3]operand.Mem {
		return [3]operand.Mem{at(base, 0), {Base: base, Index: middle, Scale: 1}, {Base: base, Index: m, Scale: 1, Disp: -1}}
	}
	// SSE code cannot see registers from 16 up, which saves a VZEROUPPER.
	wanted, differences, loaded, ours := [3]reg.VecPhysical{reg.Z16, reg.Z17, reg.Z18}, reg.Z19, reg.Z20, reg.Z21
	for i, place := range places(pattern) {
		asm.VPBROADCASTB(place, wanted[i])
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
	for i, place := range places(cursor) {
		asm.VMOVDQU8_Z(place, valid, loaded)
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
	asm.Label("candidate")
	asm.TZCNTQ(candidates, start)
	asm.ADDQ(cursor, start)
	asm.VMOVDQU8_Z(at(start, 0), whole, loaded)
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
