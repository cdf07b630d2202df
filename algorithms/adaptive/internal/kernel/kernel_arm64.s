//go:build !purego

// Written by hand, as avo has no arm64.

#include "go_asm.h"
#include "textflag.h"

// V31 gives each of eight bytes its own bit, so that adding them up makes a mask.
#define WEIGHTS \
	MOVD $0x8040201008040201, R10; \
	VDUP R10, V31.D2

// FIRST starts, and NEXT narrows, 64 alignments with the byte in V20 and the text at R9.
#define FIRST(a, b, c, d) \
	VLD1.P 64(R9), [V16.B16, V17.B16, V18.B16, V19.B16]; \
	VCMEQ  V20.B16, V16.B16, a.B16; \
	VCMEQ  V20.B16, V17.B16, b.B16; \
	VCMEQ  V20.B16, V18.B16, c.B16; \
	VCMEQ  V20.B16, V19.B16, d.B16

#define NEXT(a, b, c, d) \
	FIRST(V16, V17, V18, V19); \
	VAND V16.B16, a.B16, a.B16; \
	VAND V17.B16, b.B16, b.B16; \
	VAND V18.B16, c.B16, c.B16; \
	VAND V19.B16, d.B16, d.B16

// PROBE readies V20 and R9 for probe number R6.
#define PROBE \
	MOVD (R5)(R6<<3), R9; \
	VDUP R9, V20.B16; \
	ADD  R9>>8, R0, R9; \
	ADD  R2, R9, R9

#define UNION(a, b, c, d, out) \
	VORR a.B16, b.B16, V21.B16; \
	VORR c.B16, d.B16, out.B16; \
	VORR V21.B16, out.B16, out.B16

// MASK leaves a bit for each of 64 alignments in the low half of a.
#define MASK(a, b, c, d) \
	VAND  V31.B16, a.B16, a.B16; \
	VAND  V31.B16, b.B16, b.B16; \
	VAND  V31.B16, c.B16, c.B16; \
	VAND  V31.B16, d.B16, d.B16; \
	VADDP b.B16, a.B16, a.B16; \
	VADDP d.B16, c.B16, c.B16; \
	VADDP c.B16, a.B16, a.B16; \
	VADDP a.B16, a.B16, a.B16

#define STORE(a, b, c, d, word) \
	MASK(a, b, c, d); \
	VMOV    a.D[0], R10; \
	MOVD    R10, (Scan_Masks+8*word)(R1); \
	VCNT    a.B8, a.B8; \
	VUADDLV a.B8, a; \
	VMOV    a.H[0], R10; \
	ADD     R10, R11, R11

// func filterNEON(text *byte, scan *Scan) int
TEXT ·filterNEON(SB), NOSPLIT, $0-24
	MOVD text+0(FP), R0
	MOVD scan+8(FP), R1
	MOVD Scan_Pos(R1), R2
	MOVD Scan_Last(R1), R3
	MOVD Scan_Hot(R1), R4
	ADD  $Scan_Probes, R1, R5
	MOVD Scan_Len(R1), R7
	MOVD Scan_Credit(R1), R8
	WEIGHTS

block:
	MOVD $const_Done, R12
	CMP  R3, R2
	BGT  leave
	MOVD $0, R6
	PROBE
	FIRST(V0, V1, V2, V3)
	FIRST(V4, V5, V6, V7)
	FIRST(V8, V9, V10, V11)
	FIRST(V12, V13, V14, V15)

probed:
	ADD  $1, R6, R6
	CMP  R4, R6
	BLT  narrow
	UNION(V0, V1, V2, V3, V16)
	UNION(V4, V5, V6, V7, V17)
	UNION(V8, V9, V10, V11, V18)
	UNION(V12, V13, V14, V15, V19)
	UNION(V16, V17, V18, V19, V22)
	VMOV V22.D[0], R10
	VMOV V22.D[1], R11
	ORR  R11, R10, R10
	CBZ  R10, emptied
	CMP  R7, R6
	BEQ  survivors

narrow:
	PROBE
	NEXT(V0, V1, V2, V3)
	NEXT(V4, V5, V6, V7)
	NEXT(V8, V9, V10, V11)
	NEXT(V12, V13, V14, V15)
	B probed

survivors:
	MOVD Scan_Count(R1), R11
	STORE(V0, V1, V2, V3, 0)
	STORE(V4, V5, V6, V7, 1)
	STORE(V8, V9, V10, V11, 2)
	STORE(V12, V13, V14, V15, 3)
	MOVD $const_Survivors, R12
	MOVD Scan_Counting(R1), R10
	CBZ  R10, leave
	MOVD R11, Scan_Count(R1)
	ADD  $1, R6, R6

emptied:
	ADD  $const_BlockSize, R2, R2
	SUB  $1, R6, R6
	SUBS R4, R6, R10
	BLT  block
	MOVD R6, Scan_Killer(R1)
	ADD  $const_HitCost, R10, R10
	SUBS R10, R8, R8
	BGE  block
	MOVD $const_Spent, R12

leave:
	MOVD R2, Scan_Pos(R1)
	MOVD R8, Scan_Credit(R1)
	MOVD R12, ret+16(FP)
	RET

// LOOKUP narrows the buckets in acc by the two halves of each byte of text.
#define LOOKUP(text, acc) \
	VUSHR $4, text.B16, V24.B16; \
	VAND  V30.B16, text.B16, text.B16; \
	VTBL  text.B16, [V20.B16], text.B16; \
	VTBL  V24.B16, [V22.B16], V24.B16; \
	VAND  text.B16, acc.B16, acc.B16; \
	VAND  V24.B16, acc.B16, acc.B16

#define EACH(op, operand, a, b, c, d) \
	op operand, a.B16; \
	op operand, b.B16; \
	op operand, c.B16; \
	op operand, d.B16

// func bucketsNEON(text, tables *byte, groups int, out *uint64, words int)
TEXT ·bucketsNEON(SB), NOSPLIT, $0-40
	MOVD  text+0(FP), R0
	MOVD  out+24(FP), R3
	MOVD  words+32(FP), R4
	VMOVI $15, V30.B16
	WEIGHTS

word:
	MOVD tables+8(FP), R1
	MOVD groups+16(FP), R2
	EACH(VMOVI, $0, V0, V1, V2, V3)

group:
	EACH(VMOVI, $255, V4, V5, V6, V7)
	MOVD $0, R6

offset:
	ADD    R6, R0, R9
	VLD1   (R9), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1.P 64(R1), [V20.B16, V21.B16, V22.B16, V23.B16]
	LOOKUP(V16, V4)
	LOOKUP(V17, V5)
	LOOKUP(V18, V6)
	LOOKUP(V19, V7)
	ADD    $1, R6, R6
	CMP    $const_MaxDepth, R6
	BLT    offset
	VORR   V4.B16, V0.B16, V0.B16
	VORR   V5.B16, V1.B16, V1.B16
	VORR   V6.B16, V2.B16, V2.B16
	VORR   V7.B16, V3.B16, V3.B16
	SUBS   $1, R2, R2
	BNE    group
	VCMTST V0.B16, V0.B16, V0.B16
	VCMTST V1.B16, V1.B16, V1.B16
	VCMTST V2.B16, V2.B16, V2.B16
	VCMTST V3.B16, V3.B16, V3.B16
	MASK(V0, V1, V2, V3)
	VMOV   V0.D[0], R10
	MOVD.P R10, 8(R3)
	ADD    $64, R0, R0
	SUBS   $1, R4, R4
	BNE    word
	RET
