package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Truth tables for VPTERNLOG.
const (
	orXor   = 0xf6 // a | (b ^ c)
	xorOfOr = 0x56 // (a | b) ^ c
	and3    = 0x80 // a & b & c
	orAnd   = 0xf8 // a | (b & c)
)

// An avx512 block holds differences: an alignment survives while its byte is zero.
type avx512 struct {
	parts    [4]reg.VecVirtual
	inHalves bool
}

func newAVX512(inHalves bool) avx512 {
	return avx512{parts: [4]reg.VecVirtual{asm.ZMM(), asm.ZMM(), asm.ZMM(), asm.ZMM()}, inHalves: inHalves}
}

func (avx512) broadcast(probe operand.Mem) reg.VecVirtual {
	wanted := asm.ZMM()
	asm.VPBROADCASTB(probe, wanted)
	return wanted
}

func (b avx512) first(text operand.Mem, p probe) {
	for i, part := range b.parts {
		var source operand.Op = text.Offset(64 * i)
		if b.inHalves {
			loadInHalves(text.Offset(64*i), part)
			source = part
		}
		if p.ignored == nil {
			asm.VPXORQ(source, p.wanted, part)
			continue
		}
		if !b.inHalves {
			asm.VMOVDQU64(source, part)
		}
		asm.VPTERNLOGQ(operand.Imm(xorOfOr), p.wanted, p.ignored(), part)
	}
}

// loadInHalves meets a cache line with two loads of 32 bytes. AMD's prefetcher
// falls far behind a search whose first loads take a whole line each.
func loadInHalves(text operand.Mem, into reg.VecVirtual) {
	asm.VMOVDQU64(text, into.AsY())
	asm.VINSERTI64X4(operand.Imm(1), text.Offset(32), into, into)
}

func (b avx512) narrow(text operand.Mem, p probe) {
	for i, part := range b.parts {
		var source operand.Op = text.Offset(64 * i)
		if p.ignored != nil {
			folded := asm.ZMM()
			asm.VPORQ(source, p.ignored(), folded)
			source = folded
		}
		asm.VPTERNLOGQ(operand.Imm(orXor), source, p.wanted, part)
	}
}

func (b avx512) test() {
	low, high, zeros := asm.ZMM(), asm.ZMM(), asm.K()
	asm.VPMINUB(b.parts[0], b.parts[1], low)
	asm.VPMINUB(b.parts[2], b.parts[3], high)
	asm.VPMINUB(low, high, low)
	asm.VPTESTNMB(low, low, zeros)
	asm.KORTESTQ(zeros, zeros)
}

func (b avx512) mask(word int) reg.GPVirtual {
	zeros, mask := asm.K(), asm.GP64()
	asm.VPTESTNMB(b.parts[word], b.parts[word], zeros)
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

func (avx512) prefetch(text operand.Mem) { touchPageAhead(text) }
