package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These mirror kernel.Few and kernel.FewScan.
const (
	maxFew, maxGroups, maxFewProbes, headSize = 64, 4, 6, 32

	fewTables   = 0
	fewPatterns = fewTables + maxGroups*maxFewProbes*16
	fewOffsets  = fewPatterns + maxFewProbes*16*8
	fewLengths  = fewOffsets + maxFewProbes*8
	fewShape    = fewLengths + maxFew*4
	fewHeads    = fewShape + 8

	fewReach                      = 64 + headSize
	survivorCost, headCompareCost = 24, 3
)

const (
	fewFrom = 8 * iota
	fewTo
	fewCredit
	fewRoom
	fewFound
	fewHits
)

// A fewCode writes the loop for one shape: so many probes, and so many groups of eight buckets.
type fewCode struct {
	probes, groups int
	// cursor is the block's first start, and end the one after the last that is wanted.
	few, cursor, end reg.Register
	lowHalf          reg.VecVirtual
	// onlyFirst returns the first hit, and has no FewScan.
	onlyFirst bool
}

var fewShapes = []fewCode{{probes: 4, groups: 1}, {probes: 6, groups: 1}, {probes: 6, groups: 2}, {probes: 6, groups: 4}}

func (c fewCode) label(name string) string { return fmt.Sprint(name, c.probes, "x", c.groups) }

// start searches from cursor up to end, or as far as is safe, and goes on at "finished".
func (c fewCode) start(lowHalf operand.Mem) {
	c.few, c.lowHalf = param("few"), asm.YMM()
	safeEnd := lastOfPage(param("text"), param("size"))
	asm.SUBQ(operand.Imm(fewReach), safeEnd)
	asm.CMPQ(c.end, safeEnd)
	asm.CMOVQHI(safeEnd, c.end)
	asm.CMPQ(c.cursor, c.end)
	asm.JAE(to("stop"))
	asm.VMOVDQU(lowHalf, c.lowHalf)
	for i, shape := range fewShapes {
		c.probes, c.groups = shape.probes, shape.groups
		asm.CMPQ(at(c.few, fewShape), operand.Imm(uint64(i)))
		asm.JNE(to(c.label("after")))
		c.search()
		asm.Label(c.label("after"))
	}
	asm.Label("finished")
	asm.MOVQ(c.end, c.cursor)
	asm.Label("stop")
	asm.SUBQ(param("text"), c.cursor)
}

func few(lowHalf operand.Mem) {
	asm.TEXT("fewAVX2", asm.NOSPLIT, "func(few *struct{}, text *byte, size int, scan *struct{})")
	c, scan := fewCode{cursor: param("text"), end: param("text")}, param("scan")
	asm.ADDQ(at(scan, fewFrom), c.cursor)
	asm.ADDQ(at(scan, fewTo), c.end)
	c.start(lowHalf)
	asm.MOVQ(c.cursor, at(param("scan"), fewFrom))
	leave(nil)

	asm.TEXT("firstOfFewAVX2", asm.NOSPLIT, "func(few *struct{}, text *byte, size int) (int, uint64)")
	c = fewCode{cursor: param("text"), end: param("size"), onlyFirst: true}
	asm.ADDQ(c.cursor, c.end)
	c.start(lowHalf)
	none := asm.GP64()
	asm.XORL(none.As32(), none.As32())
	asm.Store(none, asm.ReturnIndex(1))
	leave(c.cursor)
}

func (c fewCode) table(group, probe int) reg.VecVirtual {
	table := asm.YMM()
	asm.VBROADCASTI128(at(c.few, fewTables+16*(maxFewProbes*group+probe)), table)
	return table
}

// rejected returns all ones for each of 32 starts that no bucket accepts. The first group's tables are held.
func (c fewCode) rejected(starts operand.Mem, offsets []reg.GPVirtual, held []reg.VecVirtual) reg.VecVirtual {
	accepted := make([]reg.VecVirtual, c.groups)
	for probe, offset := range offsets {
		halves := asm.YMM()
		asm.VPAND(starts.Idx(offset, 1), c.lowHalf, halves)
		for group := range accepted {
			table, buckets := held[probe], asm.YMM()
			if group > 0 {
				table = c.table(group, probe)
			}
			asm.VPSHUFB(halves, table, buckets)
			if probe == 0 {
				accepted[group] = buckets
			} else {
				asm.VPAND(buckets, accepted[group], accepted[group])
			}
		}
	}
	for _, more := range accepted[1:] {
		asm.VPOR(more, accepted[0], accepted[0])
	}
	zero := asm.YMM()
	asm.VPXOR(c.lowHalf, c.lowHalf, zero)
	asm.VPCMPEQB(zero, accepted[0], zero)
	return zero
}

func (c fewCode) search() {
	offsets, held := make([]reg.GPVirtual, c.probes), make([]reg.VecVirtual, c.probes)
	for i := range held {
		offsets[i], held[i] = asm.GP64(), c.table(0, i)
	}
	asm.Comment("The offsets are loaded again after a survivor, which needs their registers.")
	asm.Label(c.label("resume"))
	for i, offset := range offsets {
		asm.MOVQ(at(c.few, fewOffsets+8*i), offset)
	}

	asm.Label(c.label("block"))
	mask, left := asm.GP64(), asm.GP64()
	joinLanes(mask, func(half int) reg.VecVirtual { return c.rejected(at(c.cursor, half), offsets, held) })
	asm.NOTQ(mask)
	asm.MOVQ(c.end, left)
	asm.SUBQ(c.cursor, left)
	keepFirst(mask, left)
	asm.JNE(to(c.label("survivor")))
	c.nextBlock("block")

	asm.Label(c.label("survivor"))
	start := asm.GP64()
	asm.TZCNTQ(mask, start)
	asm.ADDQ(c.cursor, start)
	c.confirm(start)
	asm.BLSRQ(mask, mask)
	asm.JNE(to(c.label("survivor")))
	c.nextBlock("resume")

	if !c.onlyFirst {
		asm.Label(c.label("enough"))
		asm.LEAQ(at(start, 1), c.cursor)
		asm.JMP(to("stop"))
	}
}

func (c fewCode) nextBlock(label string) {
	asm.ADDQ(operand.Imm(64), c.cursor)
	asm.CMPQ(c.cursor, c.end)
	asm.JB(to(c.label(label)))
	asm.JMP(to("finished"))
}

// suspects returns a bit for each pattern that passes every probe at a start.
func (c fewCode) suspects(start reg.Register) reg.GPVirtual {
	patterns := asm.GP64()
	for i := range c.probes {
		half := asm.GP64()
		asm.MOVQ(at(c.few, fewOffsets+8*i), half)
		asm.MOVBLZX(at(start, 0).Idx(half, 1), half.As32())
		asm.ANDL(operand.Imm(15), half.As32())
		if passing := at(c.few, fewPatterns+16*8*i).Idx(half, 8); i == 0 {
			asm.MOVQ(passing, patterns)
		} else {
			asm.ANDQ(passing, patterns)
		}
	}
	return patterns
}

// confirm lists the start if some head matches there. It goes to "enough" if the room or the credit is used up.
func (c fewCode) confirm(start reg.GPVirtual) {
	matching := asm.GP64()
	asm.XORL(matching.As32(), matching.As32())
	suspects := c.suspects(start)
	asm.JE(to(c.label("charge")))

	asm.Label(c.label("suspect"))
	number, scratch, equal := asm.GP64(), asm.GP64(), asm.YMM()
	if !c.onlyFirst {
		asm.SUBQ(operand.Imm(headCompareCost), at(param("scan"), fewCredit))
	}
	asm.TZCNTQ(suspects, number)
	asm.IMUL3Q(operand.Imm(2*headSize), number, scratch)
	asm.ADDQ(at(c.few, fewHeads), scratch)
	asm.VMOVDQU(at(start, 0), equal)
	asm.VPOR(at(scratch, headSize), equal, equal)
	asm.VPCMPEQB(at(scratch, 0), equal, equal)
	asm.VPMOVMSKB(equal, scratch.As32())
	asm.INCL(scratch.As32())
	asm.JNE(to(c.label("cleared")))
	asm.MOVL(at(c.few, fewLengths).Idx(number, 4), scratch.As32())
	asm.ADDQ(start, scratch)
	asm.SUBQ(param("text"), scratch)
	asm.CMPQ(scratch, param("size"))
	asm.JG(to(c.label("cleared")))
	asm.BTSQ(number, matching)
	asm.Label(c.label("cleared"))
	asm.BLSRQ(suspects, suspects)
	asm.JNE(to(c.label("suspect")))

	asm.TESTQ(matching, matching)
	asm.JE(to(c.label("charge")))
	if c.onlyFirst {
		asm.SUBQ(param("text"), start)
		asm.Store(matching, asm.ReturnIndex(1))
		leave(start)
		asm.Label(c.label("charge"))
		return
	}
	c.list(param("scan"), start, matching)
	asm.Label(c.label("charge"))
	asm.SUBQ(operand.Imm(survivorCost), at(param("scan"), fewCredit))
	asm.JL(to(c.label("enough")))
}

func (c fewCode) list(scan reg.Register, start, matching reg.GPVirtual) {
	found, hit, offset := asm.GP64(), asm.GP64(), asm.GP64()
	asm.MOVQ(at(scan, fewFound), found)
	asm.LEAQ(at(found, 0).Idx(found, 1), hit)
	asm.MOVQ(matching, at(scan, fewHits+8).Idx(hit, 8))
	asm.MOVQ(start, offset)
	asm.SUBQ(param("text"), offset)
	asm.MOVQ(offset, at(scan, fewHits).Idx(hit, 8))
	asm.INCQ(found)
	asm.MOVQ(found, at(scan, fewFound))
	asm.CMPQ(found, at(scan, fewRoom))
	asm.JGE(to(c.label("enough")))
}
