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
	candidates()
	shifts()
	firstShifts()
	buckets("bucketsAVX512", func() lookup { return new(wideLookup) })
	buckets("bucketsAVX2", halvesLookups())
	lookupsAVX512()
	lookupsBMI2()
	asm.Generate()
}

// prefetchDistance is about what memory delivers in the time of one miss.
const prefetchDistance = 2048

func param(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }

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
	const pageSize, pagesAhead = 4096, 2
	page := asm.GP64()
	asm.LEAQ(text, page)
	asm.ANDQ(operand.I32(-pageSize), page)
	asm.PREFETCHT0(at(page, pagesAhead*pageSize))
}
