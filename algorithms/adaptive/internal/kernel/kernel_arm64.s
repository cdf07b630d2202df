//go:build !purego

// Written by hand, as avo has no arm64.

#include "go_asm.h"
#include "textflag.h"

// V31 gives each of eight bytes its own bit, so that adding them up makes a mask.
#define WEIGHTS \
	MOVD $0x8040201008040201, R10; \
	VDUP R10, V31.D2

// EXACT and FOLDED load the next 64 bytes at R9. FOLDED sets the bits of V23 in each.
#define EXACT \
	VLD1.P 64(R9), [V16.B16, V17.B16, V18.B16, V19.B16]

#define FOLDED \
	EXACT; \
	VORR V23.B16, V16.B16, V16.B16; \
	VORR V23.B16, V17.B16, V17.B16; \
	VORR V23.B16, V18.B16, V18.B16; \
	VORR V23.B16, V19.B16, V19.B16

// FIRST starts, and NEXT narrows, 64 alignments with the byte in every lane of wanted.
#define FIRST(load, wanted, a, b, c, d) \
	load; \
	VCMEQ wanted.B16, V16.B16, a.B16; \
	VCMEQ wanted.B16, V17.B16, b.B16; \
	VCMEQ wanted.B16, V18.B16, c.B16; \
	VCMEQ wanted.B16, V19.B16, d.B16

#define NEXT(load, wanted, a, b, c, d) \
	FIRST(load, wanted, V16, V17, V18, V19); \
	VAND V16.B16, a.B16, a.B16; \
	VAND V17.B16, b.B16, b.B16; \
	VAND V18.B16, c.B16, c.B16; \
	VAND V19.B16, d.B16, d.B16

#define BLOCK(step, load) \
	step(load, V20, V0, V1, V2, V3); \
	step(load, V20, V4, V5, V6, V7); \
	step(load, V20, V8, V9, V10, V11); \
	step(load, V20, V12, V13, V14, V15)

// PROBE readies V20 and R9 for probe number R6, and leaves the bits that it ignores in R10.
#define PROBE \
	MOVD (R5)(R6<<3), R9; \
	VDUP R9, V20.B16; \
	LSR  $const_ignoredShift, R9, R10; \
	UBFX $8, R9, $48, R9; \
	ADD  R0, R9, R9; \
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

// LIST writes word number R12, keeps it unless it is zero, and adds its bits to R11.
#define LIST(a, b, c, d, word) \
	MASK(a, b, c, d); \
	VMOV    a.D[0], R10; \
	ADD     $(64*word), R2, R13; \
	ADD     R12<<4, R1, R14; \
	STP     (R13, R10), Scan_Words(R14); \
	CMP     $0, R10; \
	CINC    NE, R12, R12; \
	VCNT    a.B8, a.B8; \
	VUADDLV a.B8, a; \
	VMOV    a.H[0], R10; \
	ADD     R10, R11, R11

// func filterNEON(text *byte, scan *Scan)
TEXT ·filterNEON(SB), NOSPLIT, $0-16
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
	CMP  R3, R2
	BGT  leave
	MOVD $0, R6
	PROBE
	CBZ  R10, firstExact
	VDUP R10, V23.B16
	BLOCK(FIRST, FOLDED)
	B    probed

firstExact:
	BLOCK(FIRST, EXACT)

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
	CBZ  R10, narrowExact
	VDUP R10, V23.B16
	BLOCK(NEXT, FOLDED)
	B    probed

narrowExact:
	BLOCK(NEXT, EXACT)
	B probed

survivors:
	MOVD Scan_Count(R1), R11
	MOVD Scan_Found(R1), R12
	LIST(V0, V1, V2, V3, 0)
	LIST(V4, V5, V6, V7, 1)
	LIST(V8, V9, V10, V11, 2)
	LIST(V12, V13, V14, V15, 3)
	ADD  $1, R6, R6
	MOVD Scan_Counting(R1), R10
	CBZ  R10, listed
	MOVD R11, Scan_Count(R1)
	B    emptied

listed:
	MOVD R12, Scan_Found(R1)
	MOVD Scan_Room(R1), R10
	CMP  R10, R12
	BLT  emptied
	MOVD $-1, R3

emptied:
	ADD  $const_BlockSize, R2, R2
	SUB  $1, R6, R6
	SUBS R4, R6, R10
	BLT  block
	MOVD R6, Scan_Killer(R1)
	ADD  $const_HitCost, R10, R10
	SUBS R10, R8, R8
	BGE  block

leave:
	MOVD R2, Scan_Pos(R1)
	MOVD R8, Scan_Credit(R1)
	RET

// WANT puts the pattern's byte at an offset in every lane, with the ignored bits set.
#define WANT(offset, lanes) \
	MOVBU (R2)(offset), R9; \
	ORR   R4, R9, R9; \
	VDUP  R9, lanes.B16

// func candidates(text *byte, count int, pattern *byte, m int, ignored uint64) (skipped int, mask uint64)
TEXT ·candidates(SB), NOSPLIT, $0-56
	MOVD text+0(FP), R0
	MOVD count+8(FP), R1
	MOVD pattern+16(FP), R2
	MOVD m+24(FP), R3
	MOVD ignored+32(FP), R4
	VDUP R4, V23.B16
	MOVD $0, R6
	LSR  $1, R3, R5
	SUB  $1, R3, R3
	WANT(R6, V24)
	WANT(R5, V25)
	WANT(R3, V26)
	WEIGHTS

word:
	ADD  R6, R0, R7
	MOVD R7, R9
	FIRST(FOLDED, V24, V0, V1, V2, V3)
	ADD  R5, R7, R9
	NEXT(FOLDED, V25, V0, V1, V2, V3)
	ADD  R3, R7, R9
	NEXT(FOLDED, V26, V0, V1, V2, V3)
	MASK(V0, V1, V2, V3)
	VMOV V0.D[0], R10
	CBNZ R10, done
	ADD  $64, R6, R6
	CMP  R1, R6
	BLT  word

done:
	MOVD R6, skipped+40(FP)
	MOVD R10, mask+48(FP)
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

// NEON cannot gather, so this makes one lookup at a time, with all that it needs in registers.
//
// func lookupsARM64(text *byte, filter *GramFilter, masks, out *uint64, count int)
TEXT ·lookupsARM64(SB), NOSPLIT, $0-40
	MOVD text+0(FP), R0
	MOVD filter+8(FP), R1
	MOVD masks+16(FP), R2
	MOVD out+24(FP), R3
	MOVD count+32(FP), R4
	MOVD (GramFilter_GramHash+GramHash_low)(R1), R5
	MOVD (GramFilter_GramHash+GramHash_high)(R1), R6
	MOVD (GramFilter_GramHash+GramHash_fold)(R1), R7
	MOVD (GramFilter_Bloom+Bloom_words)(R1), R8
	MOVD (GramFilter_Bloom+Bloom_shift)(R1), R9
	MOVD GramFilter_Stride(R1), R10

word:
	MOVD $0, R21
	MOVD $1, R22

lookup:
	LDP  (R0), (R12, R11)
	ADD  R10, R0, R0
	ORR  R7, R12, R12
	ORR  R7, R11, R11
	MUL  R5, R12, R14
	MADD R6, R14, R11, R14
	LSR  R9, R14, R14
	LSR  $const_maskBits, R14, R13
	MOVD (R8)(R13<<3), R13
	AND  $((1<<const_maskBits)-1), R14, R14
	MOVD (R2)(R14<<3), R15
	BIC  R13, R15, R15
	CMP  $0, R15
	CSEL EQ, R22, ZR, R15
	ORR  R15, R21, R21
	SUBS $1, R4, R4
	BEQ  last
	ADDS R22, R22, R22
	BNE  lookup
	MOVD.P R21, 8(R3)
	B    word

last:
	MOVD R21, (R3)
	RET
