package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A shiftsCode writes the loop for one stride. Vectors pack each block's grams into slots, while the
// block before is looked up. That leaves a byte on the stack for each offset, with the buckets that
// reject it. They become bits afterwards, as a wide load would wait for the narrow stores.
type shiftsCode struct {
	text, entries, offset reg.GPVirtual
	// These make a slot of each four bytes.
	lowHalf, byteWeights, pairWeights reg.VecVirtual
	// slots has room for those of two blocks.
	slots, rejects operand.Mem
	stride         int
}

const (
	shiftBlock = 32
	// slotsRoom holds four bytes for each offset of a block.
	slotsRoom = 4 * shiftBlock
)

func shifts(lowHalf operand.Mem) {
	const mostOffsets = 64 * 64
	asm.TEXT("shiftsAVX2", 0, "func(text, entries *byte, stride int, out *uint64, size int) uint64")
	c := shiftsCode{
		text: param("text"), entries: param("entries"), offset: asm.GP64(),
		lowHalf: asm.YMM(), byteWeights: inEachFour(0x10011001), pairWeights: inEachFour(0x01000001),
		rejects: asm.AllocLocal(mostOffsets),
	}
	size, aligned := param("size"), asm.GP64()
	asm.VMOVDQU(lowHalf, c.lowHalf)
	asm.LEAQ(asm.AllocLocal(2*slotsRoom+32).Offset(31), aligned)
	asm.ANDQ(operand.I8(-32), aligned)
	c.slots = at(aligned, 0)
	asm.XORL(c.offset.As32(), c.offset.As32())
	for _, c.stride = range []int{1, 2, 4} {
		other := fmt.Sprint("notStride", c.stride)
		asm.CMPQ(param("stride"), operand.Imm(uint64(c.stride)))
		asm.JNE(to(other))
		c.reject(size)
		asm.Label(other)
	}
	asm.Label("accept")
	leave(accept(c.rejects, size, param("out")))
}

func inEachFour(value uint32) reg.VecVirtual {
	scalar, lanes := asm.GP32(), asm.YMM()
	asm.MOVL(operand.U32(value), scalar)
	asm.VMOVD(scalar, lanes.AsX())
	asm.VPBROADCASTD(lanes.AsX(), lanes)
	return lanes
}

// pack stores the slots of a block's grams. Those that start i bytes past a multiple of four get the i'th vector.
func (c shiftsCode) pack(grams, slots operand.Mem) {
	for i := 0; i < 4; i += c.stride {
		packed := asm.YMM()
		asm.VPAND(grams.Offset(i), c.lowHalf, packed)
		asm.VPMADDUBSW(c.byteWeights, packed, packed)
		asm.VPMADDWD(c.pairWeights, packed, packed)
		asm.VMOVDQU(packed, slots.Offset(32*i))
	}
}

// lookUp returns what the grams that start in four bytes say of the four offsets before them, and of their own.
func (c shiftsCode) lookUp(slots operand.Mem) reg.GPVirtual {
	rejects := asm.GP64()
	for i := 0; i < 4; i += c.stride {
		slot := asm.GP64()
		asm.MOVL(slots.Offset(32*i), slot.As32())
		if entry := at(c.entries, -i).Idx(slot, 8); i == 0 {
			asm.MOVQ(entry, rejects)
		} else {
			asm.ORQ(entry, rejects)
		}
	}
	return rejects
}

func (c shiftsCode) reject(size reg.Register) {
	rooms, loop := [2]operand.Mem{c.slots, c.slots.Offset(slotsRoom)}, fmt.Sprint("stride", c.stride)
	c.pack(at(c.text, 0), rooms[1])
	c.pack(at(c.text, 4), rooms[0])
	carried := c.lookUp(rooms[1])
	asm.SHRQ(operand.Imm(32), carried)

	asm.Label(loop)
	for turn, slots := range rooms {
		c.pack(at(c.text, 4+shiftBlock).Idx(c.offset, 1), rooms[1-turn])
		for eight := 0; eight < shiftBlock; eight += 8 {
			first, second := c.lookUp(slots.Offset(eight)), c.lookUp(slots.Offset(eight+4))
			asm.ORQ(carried, first)
			asm.MOVQ(second, carried)
			asm.SHRQ(operand.Imm(32), carried)
			asm.SHLQ(operand.Imm(32), second)
			asm.ORQ(second, first)
			asm.MOVQ(first, c.rejects.Offset(eight).Idx(c.offset, 1))
		}
		asm.ADDQ(operand.Imm(shiftBlock), c.offset)
		asm.CMPQ(c.offset, size)
		asm.JAE(to("accept"))
	}
	asm.JMP(to(loop))
}

func accept(room operand.Mem, size, out reg.GPVirtual) (summary reg.GPVirtual) {
	all, rejects, word, left := asm.YMM(), asm.GP64(), asm.GP64(), asm.GP64()
	summary, bit := newSummary()
	asm.VPCMPEQB(reg.Y0, reg.Y0, all)
	asm.LEAQ(room, rejects)
	asm.Label("word")
	joinLanes(word, func(half int) reg.VecVirtual {
		equal := asm.YMM()
		asm.VPCMPEQB(at(rejects, half), all, equal)
		return equal
	})
	asm.NOTQ(word)
	asm.MOVQ(size, left)
	keepFirst(word, left)
	keepWord(word, out, summary, bit)
	asm.ADDQ(operand.Imm(64), rejects)
	asm.SUBQ(operand.Imm(64), size)
	asm.JG(to("word"))
	return summary
}
