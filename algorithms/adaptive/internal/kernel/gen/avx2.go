package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An avx2 block holds comparisons: an alignment survives while its byte is all ones.
type avx2 [8]reg.VecVirtual

func newAVX2() block {
	var b avx2
	for i := range b {
		b[i] = asm.YMM()
	}
	return b
}

func (avx2) broadcast(probe operand.Mem) reg.VecVirtual {
	wanted := asm.YMM()
	asm.VPBROADCASTB(probe, wanted)
	return wanted
}

// prefetch takes every line. On Zen 3, touching only a page ahead is slower than no prefetch at all.
func (avx2) prefetch(text operand.Mem) {
	for line := 0; line < blockSize; line += 64 {
		asm.PREFETCHT0(text.Offset(prefetchDistance + line))
	}
}

func (p probe) comparer() func(text operand.Mem, equal reg.VecVirtual) {
	if p.ignored == nil {
		return func(text operand.Mem, equal reg.VecVirtual) { asm.VPCMPEQB(text, p.wanted, equal) }
	}
	ignored := p.ignored()
	return func(text operand.Mem, equal reg.VecVirtual) {
		asm.VPOR(text, ignored, equal)
		asm.VPCMPEQB(equal, p.wanted, equal)
	}
}

func (b avx2) first(text operand.Mem, p probe) {
	compare := p.comparer()
	for i, part := range b {
		compare(text.Offset(32*i), part)
	}
}

func (b avx2) narrow(text operand.Mem, p probe) {
	compare := p.comparer()
	for i, part := range b {
		equal := asm.YMM()
		compare(text.Offset(32*i), equal)
		asm.VPAND(equal, part, part)
	}
}

func (b avx2) test() {
	low, high, lanes := asm.YMM(), asm.YMM(), asm.GP32()
	asm.VPOR(b[0], b[1], low)
	asm.VPOR(b[4], b[5], high)
	for i := 2; i < 4; i++ {
		asm.VPOR(b[i], low, low)
		asm.VPOR(b[4+i], high, high)
	}
	asm.VPOR(low, high, low)
	asm.VPMOVMSKB(low, lanes)
	asm.TESTL(lanes, lanes)
}

func (b avx2) mask(word int) reg.GPVirtual {
	low, high := asm.GP64(), asm.GP64()
	asm.VPMOVMSKB(b[2*word], low.As32())
	asm.VPMOVMSKB(b[2*word+1], high.As32())
	asm.SHLQ(operand.Imm(32), high)
	asm.ORQ(high, low)
	return low
}
