// Gen writes the amd64 kernels. It is a module of its own, so that the project does not depend on avo.
package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	asm.ConstraintExpr("!purego")
	filter("filterAVX512", newAVX512(false), variant{})
	filter("filterFoldAVX512", newAVX512(false), variant{fold: true})
	filter("filterFarAVX512", newAVX512(true), variant{far: true})
	filter("filterFarFoldAVX512", newAVX512(true), variant{far: true, fold: true})
	filter("filterAVX2", newAVX2(), variant{})
	filter("filterFarAVX2", newAVX2(), variant{far: true})
	filter("filterFoldAVX2", newAVX2(), variant{far: true, fold: true})
	indexShort("indexShortAVX512", false)
	indexShort("indexShortFoldAVX512", true)
	lowHalf := repeated("lowHalf", 0x0f)
	needle()
	few(lowHalf)
	signs(lowHalf)
	shifts(lowHalf)
	buckets()
	lookupsAVX512()
	lookupsBMI2()
	asm.Generate()
}

// prefetchDistance is about what memory delivers in the time of one miss.
const prefetchDistance = 2048

// pageSize is the least that any system uses.
const pageSize = 4096

func param(name string) reg.GPVirtual {
	value := asm.GP64()
	asm.Load(asm.Param(name), value)
	return value
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func to(label string) operand.LabelRef { return operand.LabelRef(label) }

// leave returns result. Dirty upper halves would slow the SSE code that Go compiles to.
func leave(result reg.Register) {
	asm.VZEROUPPER()
	if result != nil {
		asm.Store(result, asm.ReturnIndex(0))
	}
	asm.RET()
}

// touchPageAhead starts the processor's own prefetcher on a page before the
// search gets there. That stops at each page's end, and is slow to start again.
func touchPageAhead(text operand.Mem) {
	const pagesAhead = 2
	page := asm.GP64()
	asm.LEAQ(text, page)
	asm.ANDQ(operand.I32(-pageSize), page)
	asm.PREFETCHT0(at(page, pagesAhead*pageSize))
}

// lastOfPage returns the last address on the page of a text's last byte. Reading up to there cannot fault.
func lastOfPage(text, size reg.Register) reg.GPVirtual {
	last := asm.GP64()
	asm.LEAQ(at(text, -1).Idx(size, 1), last)
	asm.ORQ(operand.U32(pageSize-1), last)
	return last
}

// joinLanes sets mask to a bit for each of 64 offsets, from the top bits of the vectors that half gives for 32.
func joinLanes(mask reg.GPVirtual, half func(offset int) reg.VecVirtual) {
	high := asm.GP64()
	asm.VPMOVMSKB(half(0), mask.As32())
	asm.VPMOVMSKB(half(32), high.As32())
	asm.SHLQ(operand.Imm(32), high)
	asm.ORQ(high, mask)
}

// keepFirst clears all but so many of a mask's low bits, and sets the zero flag if none is left. It spoils count.
func keepFirst(mask, count reg.GPVirtual) {
	all := asm.GP64()
	asm.MOVL(operand.U32(64), all.As32())
	asm.CMPQ(count, all)
	asm.CMOVQGT(all, count)
	asm.BZHIQ(count, mask, mask)
}

// repeated returns 32 copies of a byte, in read-only memory.
func repeated(name string, b uint64) operand.Mem {
	data := asm.GLOBL(name, asm.RODATA|asm.NOPTR)
	for i := range 4 {
		asm.DATA(8*i, operand.U64(b*0x0101010101010101))
	}
	return data
}
