package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// firstShiftsCode is shiftsCode in one pass, with scalar hashes. It is slower on a
// long text, but has its first answer sooner.
type firstShiftsCode struct {
	text, entries, ignored reg.Register
	stride                 int
	// carried has what the last group said of its own four offsets.
	carried reg.GPVirtual
}

// group returns what four grams say of the four offsets before them, and of their
// own. That is a byte for each, with the buckets that reject it.
func (c firstShiftsCode) group(offset int) reg.GPVirtual {
	rejects := asm.GP64()
	for i := 0; i < gramsInStep; i += c.stride {
		slot := asm.GP64()
		asm.ANDNL(at(c.text, offset+i), c.ignored.(reg.GPVirtual).As32(), slot.As32())
		asm.IMUL3L(operand.U32(shiftMultiplier), slot.As32(), slot.As32())
		asm.SHRL(operand.Imm(32-shiftSlotBits), slot.As32())
		if entry := at(c.entries, -i).Idx(slot, 8); i == 0 {
			asm.MOVQ(entry, rejects)
		} else {
			asm.ORQ(entry, rejects)
		}
	}
	return rejects
}

// eight returns the bytes of eight offsets.
func (c firstShiftsCode) eight(offset int) reg.GPVirtual {
	rejects, later := c.group(offset+gramsInStep), c.group(offset+2*gramsInStep)
	asm.ORQ(c.carried, rejects)
	asm.MOVQ(later, c.carried)
	asm.SHRQ(operand.Imm(32), c.carried)
	asm.SHLQ(operand.Imm(32), later)
	asm.ORQ(later, rejects)
	return rejects
}

// firstShifts stops at the first sixteen offsets of which some are accepted.
func firstShifts() {
	asm.TEXT("firstShiftsAVX2", asm.NOSPLIT,
		"func(text, entries *byte, stride int, kept uint64, size int) (skipped int, mask uint64)")
	c := firstShiftsCode{text: param("text"), entries: param("entries"), ignored: param("kept")}
	size, skipped, mask, allOnes := param("size"), asm.GP64(), asm.GP64(), asm.XMM()
	asm.NOTQ(c.ignored)
	asm.XORL(skipped.As32(), skipped.As32())
	asm.VPCMPEQB(reg.X15, reg.X15, allOnes)
	asm.CMPQ(param("stride"), operand.Imm(2))
	asm.JE(to("stride2"))

	for _, c.stride = range []int{1, 2} {
		asm.Label(fmt.Sprint("stride", c.stride))
		c.carried = c.group(0)
		asm.SHRQ(operand.Imm(32), c.carried)

		step, rejects := fmt.Sprint("step", c.stride), asm.XMM()
		asm.Label(step)
		asm.VMOVQ(c.eight(0), rejects)
		asm.VPINSRQ(operand.Imm(1), c.eight(8), rejects, rejects)
		asm.VPCMPEQB(allOnes, rejects, rejects)
		asm.VPMOVMSKB(rejects, mask.As32())
		asm.XORL(operand.U32(0xffff), mask.As32())
		asm.JNE(to("done"))
		asm.ADDQ(operand.Imm(16), c.text)
		asm.ADDQ(operand.Imm(16), skipped)
		asm.CMPQ(skipped, size)
		asm.JL(to(step))
		asm.JMP(to("done"))
	}
	asm.Label("done")
	asm.Store(skipped, asm.ReturnIndex(0))
	asm.Store(mask, asm.ReturnIndex(1))
	asm.RET()
}
