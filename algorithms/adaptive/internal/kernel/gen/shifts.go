package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror package kernel.
const (
	shiftMultiplier = 0x9e377900
	shiftSlotBits   = 12
)

const (
	// Four lookups settle four offsets, and the first four settle none.
	gramsInStep = 4
	// The slots of the even grams take so many bytes, and those of the odd ones follow.
	slotsRoom = 64*64 + 96
)

// shiftsCode makes three passes over room on the stack, as a load would wait for a store that was
// just made. Vectors hash the grams to slots. One load for each, which is quicker than a gather,
// then gives a byte for each offset with the buckets that reject it. Last, those become bits.
type shiftsCode struct {
	room   operand.Mem
	size   reg.Register
	stride int
}

func shifts() {
	asm.TEXT("shiftsAVX2", 0, "func(text, entries *byte, stride int, kept uint64, out *uint64, words int) uint64")
	c := shiftsCode{room: asm.AllocLocal(2 * slotsRoom), size: param("words")}
	asm.SHLQ(operand.Imm(6), c.size)
	asm.CMPQ(param("stride"), operand.Imm(2))
	asm.JE(to("stride2"))

	for _, c.stride = range []int{1, 2} {
		asm.Label(fmt.Sprint("stride", c.stride))
		c.hash(param("text"))
		c.lookUp(param("entries"))
		asm.JMP(to("rejected"))
	}
	asm.Label("rejected")
	leave(c.accept(param("out")))
}

// pass writes a loop whose body takes so many offsets, from the register's on.
func (c shiftsCode) pass(name string, offsets uint64, body func(offset reg.Register, room operand.Mem)) {
	offset, loop := asm.GP64(), fmt.Sprint(name, c.stride)
	asm.XORL(offset.As32(), offset.As32())
	asm.Label(loop)
	body(offset, c.room.Idx(offset, 1))
	asm.ADDQ(operand.Imm(offsets), offset)
	asm.CMPQ(offset, c.size)
	asm.JB(to(loop))
}

func (c shiftsCode) hash(text reg.Register) {
	// The top half of a product of 32 bits is the sum of three products of 16.
	kept := inEachPair(param("kept").(reg.GPVirtual))
	low, high := constantPairs(shiftMultiplier&0xffff), constantPairs(shiftMultiplier>>16)
	hash32 := func(grams, slots operand.Mem) {
		for odd := range 2 / c.stride {
			front, back, sum := asm.YMM(), asm.YMM(), asm.YMM()
			asm.VPAND(grams.Offset(odd), kept, front)
			asm.VPAND(grams.Offset(odd+2), kept, back)
			asm.VPMULHUW(low, front, sum)
			asm.VPMULLW(high, front, front)
			asm.VPMULLW(low, back, back)
			asm.VPADDW(front, sum, sum)
			asm.VPADDW(back, sum, sum)
			asm.VPSRLW(operand.Imm(16-shiftSlotBits), sum, sum)
			asm.VMOVDQU(sum, slots.Offset(odd*slotsRoom))
		}
	}

	hash32(at(text, 0), c.room)
	c.pass("hash", 32, func(offset reg.Register, room operand.Mem) {
		hash32(at(text, gramsInStep).Idx(offset, 1), room.Offset(32))
	})
}

func constantPairs(value uint32) reg.VecVirtual {
	scalar := asm.GP32()
	asm.MOVL(operand.U32(value), scalar)
	return inEachPair(scalar)
}

func inEachPair(scalar reg.GPVirtual) reg.VecVirtual {
	lanes := asm.YMM()
	asm.VMOVD(scalar.As32(), lanes.AsX())
	asm.VPBROADCASTW(lanes.AsX(), lanes)
	return lanes
}

// lookUp writes its bytes over the slots that it has used.
func (c shiftsCode) lookUp(entries reg.Register) {
	// step returns what four grams say of the four offsets before them, and of their own.
	step := func(slots operand.Mem) reg.GPVirtual {
		rejects := asm.GP64()
		for i := 0; i < gramsInStep; i += c.stride {
			slot := asm.GP64()
			asm.MOVWLZX(slots.Offset(i%2*slotsRoom+i&^1), slot.As32())
			entry := at(entries, -i).Idx(slot, 8)
			if i == 0 {
				asm.MOVQ(entry, rejects)
			} else {
				asm.ORQ(entry, rejects)
			}
		}
		return rejects
	}

	carried := step(c.room)
	c.pass("lookUp", 32, func(_ reg.Register, room operand.Mem) {
		before := carried
		for offset := 0; offset < 32; offset += gramsInStep {
			rejects := step(room.Offset(32 + offset))
			asm.SHRQ(operand.Imm(8*gramsInStep), before)
			asm.ORL(rejects.As32(), before.As32())
			asm.MOVL(before.As32(), room.Offset(offset))
			before = rejects
		}
		asm.MOVQ(before, carried)
	})
}

func (c shiftsCode) accept(out reg.Register) (summary reg.GPVirtual) {
	all, equal, low, high := asm.YMM(), asm.YMM(), asm.GP64(), asm.GP64()
	summary, bit := newSummary()
	asm.VPCMPEQB(all, all, all)
	c.pass("accept", 64, func(_ reg.Register, room operand.Mem) {
		for half, lanes := range []reg.GPVirtual{low, high} {
			asm.VPCMPEQB(room.Offset(32*half), all, equal)
			asm.VPMOVMSKB(equal, lanes.As32())
		}
		asm.SHLQ(operand.Imm(32), high)
		asm.ORQ(high, low)
		asm.NOTQ(low)
		keepWord(low, out, summary, bit)
	})
	return summary
}
