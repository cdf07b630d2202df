package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const depth = 6

// buckets writes the loops around step, which turns width bytes of text into width bits.
func buckets(name string, width int, step func(text, out operand.Mem, eachGroup func(func(tables operand.Mem)))) {
	asm.TEXT(name, asm.NOSPLIT, "func(text, tables *byte, groups int, out *uint64, words int)")
	text, tables, tablesEnd, out, outEnd := param("text"), param("tables"), param("groups"), param("out"), param("words")
	asm.IMUL3Q(operand.U32(64*depth), tablesEnd, tablesEnd)
	asm.ADDQ(tables, tablesEnd)
	asm.LEAQ(operand.Mem{Base: out, Index: outEnd, Scale: 8}, outEnd)
	asm.Label("step")
	step(at(text, 0), at(out, 0), func(body func(tables operand.Mem)) {
		group := asm.GP64()
		asm.MOVQ(tables, group)
		asm.Label("group")
		body(at(group, 0))
		asm.ADDQ(operand.U32(64*depth), group)
		asm.CMPQ(group, tablesEnd)
		asm.JB(to("group"))
	})
	asm.ADDQ(operand.U32(width), text)
	asm.ADDQ(operand.U32(width/8), out)
	asm.CMPQ(out, outEnd)
	asm.JB(to("step"))
	leave(nil)
}
