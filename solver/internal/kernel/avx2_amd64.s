//go:build !purego

#include "textflag.h"

// In every loop AX is the index and CX the length. Go's operand order is Intel's reversed:
// VSUBPD b, a, r is r = a - b, and VMAXPD a, b, r is r = larger(a, b).

#define GREATER $0x1E
#define UNEQUAL $0x04

// SIGNBITS fills Y15 with the sign bit of a float64.
#define SIGNBITS \
	VPCMPEQQ Y15, Y15, Y15; \
	VPSLLQ   $63, Y15, Y15

// GAIN sets r to gain(d, state) for the four states at address s. It spoils Y13 and Y14.
// A negative d needs bit 0 and a positive d bit 1: shift the right one into the sign's place.
#define GAIN(d, s, r) \
	VPMOVZXBQ s, Y13;           \
	VPSLLQ    $63, Y13, Y14;    \
	VPSLLQ    $62, Y13, Y13;    \
	VBLENDVPD d, Y14, Y13, Y13; \
	VANDNPD   d, Y15, r;        \
	VXORPD    Y14, Y14, Y14;    \
	VBLENDVPD Y13, r, Y14, r

// EMIT appends to the list at DI, of length BX, the indices of the lanes set in masks Y0 and Y1.
// It then takes the loop on by 8 elements.
#define EMIT \
	VMOVMSKPD Y0, R10;        \
	VMOVMSKPD Y1, R11;        \
	SHLL      $4, R11;        \
	ORL       R11, R10;       \
	JZ        next;           \
emit:                         \
	TZCNTL    R10, R11;       \
	ADDL      AX, R11;        \
	MOVL      R11, (DI)(BX*4); \
	INCQ      BX;             \
	BLSRL     R10, R10;       \
	JNZ       emit;           \
next:                         \
	ADDQ      $8, AX;         \
	CMPQ      AX, CX;         \
	JLT       loop

// BEGINPACK readies PACK: R12 is the table, Y10 holds the index in each lane, and Y11 its step.
#define BEGINPACK \
	LEAQ         ·setBits(SB), R12; \
	MOVQ         $8, AX;            \
	VMOVQ        AX, X11;           \
	VPBROADCASTD X11, Y11;          \
	VPXOR        Y10, Y10, Y10;     \
	XORQ         AX, AX;            \
	XORQ         BX, BX

// PACK is EMIT with no branch on the data, for lists that take a good share of the indices.
#define PACK \
	VMOVMSKPD Y0, R10;             \
	VMOVMSKPD Y1, R11;             \
	SHLL      $4, R11;             \
	ORL       R11, R10;            \
	VPMOVZXBD (R12)(R10*8), Y0;    \
	VPADDD    Y10, Y0, Y0;         \
	VMOVDQU   Y0, (DI)(BX*4);      \
	POPCNTL   R10, R10;            \
	ADDQ      R10, BX;             \
	VPADDD    Y11, Y10, Y10;       \
	ADDQ      $8, AX;              \
	CMPQ      AX, CX;              \
	JLT       loop

// LARGEST leaves the largest lane of Y0 in X0.
#define LARGEST \
	VEXTRACTF128 $1, Y0, X1; \
	VMAXPD       X1, X0, X0; \
	VUNPCKHPD    X0, X0, X1; \
	VMAXSD       X1, X0, X0; \
	VZEROUPPER

TEXT ·axpyAVX2(SB), NOSPLIT, $0-32
	MOVQ         y+0(FP), DI
	MOVQ         x+8(FP), SI
	VBROADCASTSD a+16(FP), Y2
	MOVQ         n+24(FP), CX
	XORQ         AX, AX

loop:
	VMULPD  (SI)(AX*8), Y2, Y0
	VMULPD  32(SI)(AX*8), Y2, Y1
	VADDPD  (DI)(AX*8), Y0, Y0
	VADDPD  32(DI)(AX*8), Y1, Y1
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

TEXT ·subtractFromAVX2(SB), NOSPLIT, $0-24
	MOVQ y+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	XORQ AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y0
	VMOVUPD 32(SI)(AX*8), Y1
	VSUBPD  (DI)(AX*8), Y0, Y0
	VSUBPD  32(DI)(AX*8), Y1, Y1
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

// v - v has no bit set if v is finite.
TEXT ·scaleAVX2(SB), NOSPLIT, $0-33
	MOVQ   y+0(FP), DI
	MOVQ   x+8(FP), SI
	MOVQ   unit+16(FP), DX
	MOVQ   n+24(FP), CX
	XORQ   AX, AX
	VXORPD Y2, Y2, Y2

loop:
	VMOVUPD (SI)(AX*8), Y0
	VMOVUPD 32(SI)(AX*8), Y1
	VMULPD  (DX)(AX*8), Y0, Y0
	VMULPD  32(DX)(AX*8), Y1, Y1
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	VSUBPD  Y0, Y0, Y0
	VSUBPD  Y1, Y1, Y1
	VORPD   Y0, Y1, Y0
	VORPD   Y0, Y2, Y2
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VPTEST  Y2, Y2
	SETEQ   ret+32(FP)
	VZEROUPPER
	RET

TEXT ·dotAVX2(SB), NOSPLIT, $0-32
	MOVQ   x+0(FP), SI
	MOVQ   y+8(FP), DX
	MOVQ   lanes+16(FP), DI
	MOVQ   n+24(FP), CX
	XORQ   AX, AX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

loop:
	VMOVUPD (SI)(AX*8), Y2
	VMOVUPD 32(SI)(AX*8), Y3
	VMULPD  (DX)(AX*8), Y2, Y2
	VMULPD  32(DX)(AX*8), Y3, Y3
	VADDPD  Y2, Y0, Y0
	VADDPD  Y3, Y1, Y1
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VZEROUPPER
	RET

#define OUTSIDE(offset, r) \
	VMOVUPD offset(SI)(AX*8), Y2;     \
	VMOVUPD offset(R8)(AX*8), Y3;     \
	VSUBPD  Y2, Y3, Y3;               \
	VSUBPD  offset(R9)(AX*8), Y2, Y2; \
	VMAXPD  Y2, Y3, Y2;               \
	VCMPPD  GREATER, Y4, Y2, r

TEXT ·outsideAVX2(SB), NOSPLIT, $0-56
	MOVQ         found+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         lower+16(FP), R8
	MOVQ         upper+24(FP), R9
	VBROADCASTSD tolerance+32(FP), Y4
	MOVQ         n+40(FP), CX
	XORQ         AX, AX
	XORQ         BX, BX

loop:
	OUTSIDE(0, Y0)
	OUTSIDE(32, Y1)
	EMIT
	VZEROUPPER
	MOVQ BX, ret+48(FP)
	RET

TEXT ·attractiveAVX2(SB), NOSPLIT, $0-48
	MOVQ         found+0(FP), DI
	MOVQ         d+8(FP), SI
	MOVQ         state+16(FP), DX
	VBROADCASTSD tolerance+24(FP), Y4
	MOVQ         n+32(FP), CX
	XORQ         AX, AX
	XORQ         BX, BX
	SIGNBITS

loop:
	VMOVUPD (SI)(AX*8), Y2
	VMOVUPD 32(SI)(AX*8), Y3
	GAIN(Y2, (DX)(AX*1), Y0)
	GAIN(Y3, 4(DX)(AX*1), Y1)
	VCMPPD  GREATER, Y4, Y0, Y0
	VCMPPD  GREATER, Y4, Y1, Y1
	EMIT
	VZEROUPPER
	MOVQ    BX, ret+40(FP)
	RET

TEXT ·changedAVX2(SB), NOSPLIT, $0-48
	MOVQ found+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ unit+16(FP), R8
	MOVQ old+24(FP), R9
	MOVQ n+32(FP), CX
	BEGINPACK

loop:
	VMOVUPD (SI)(AX*8), Y0
	VMOVUPD 32(SI)(AX*8), Y1
	VMULPD  (R8)(AX*8), Y0, Y0
	VMULPD  32(R8)(AX*8), Y1, Y1
	VCMPPD  UNEQUAL, (R9)(AX*8), Y0, Y0
	VCMPPD  UNEQUAL, 32(R9)(AX*8), Y1, Y1
	PACK
	VZEROUPPER
	MOVQ    BX, ret+40(FP)
	RET

TEXT ·nonzeroAVX2(SB), NOSPLIT, $0-32
	MOVQ   found+0(FP), DI
	MOVQ   x+8(FP), SI
	MOVQ   n+16(FP), CX
	VXORPD Y2, Y2, Y2
	BEGINPACK

loop:
	VCMPPD UNEQUAL, (SI)(AX*8), Y2, Y0
	VCMPPD UNEQUAL, 32(SI)(AX*8), Y2, Y1
	PACK
	VZEROUPPER
	MOVQ   BX, ret+24(FP)
	RET

// LOWEST stores the index of R10's lowest set bit, or junk if it has none, and clears that bit.
#define LOWEST(offset) \
	TZCNTQ R10, R11;        \
	ADDL   AX, R11;         \
	MOVL   R11, offset(R8); \
	BLSRQ  R10, R10

// Four bits are taken at a time, whether or not they are there: few words need a second round,
// so the branch is predicted.
TEXT ·drainAVX2(SB), NOSPLIT, $0-32
	MOVQ found+0(FP), DI
	MOVQ marks+8(FP), SI
	MOVQ n+16(FP), CX
	XORQ AX, AX
	XORQ BX, BX

word:
	MOVQ    (SI), R10
	MOVQ    $0, (SI)
	LEAQ    (DI)(BX*4), R8
	POPCNTQ R10, R9
	ADDQ    R9, BX

four:
	LOWEST(0)
	LOWEST(4)
	LOWEST(8)
	LOWEST(12)
	LEAQ 16(R8), R8
	JNZ  four
	ADDQ $8, SI
	ADDQ $64, AX
	DECQ CX
	JNZ  word
	MOVQ BX, ret+24(FP)
	RET

TEXT ·primalViolationAVX2(SB), NOSPLIT, $0-48
	MOVQ         x+0(FP), SI
	MOVQ         lower+8(FP), R8
	MOVQ         upper+16(FP), R9
	MOVQ         state+24(FP), DX
	MOVQ         n+32(FP), CX
	MOVQ         $0x3FF0000000000000, AX
	VMOVQ        AX, X12
	VBROADCASTSD X12, Y12                // 1
	XORQ         AX, AX
	VXORPD       Y0, Y0, Y0
	SIGNBITS

loop:
	VMOVUPD   (SI)(AX*8), Y1
	VMOVUPD   (R8)(AX*8), Y2
	VSUBPD    Y1, Y2, Y2         // below
	VSUBPD    (R9)(AX*8), Y1, Y3 // above
	VPMOVZXBQ (DX)(AX*1), Y4
	VPSLLQ    $62, Y4, Y5
	VPSLLQ    $63, Y4, Y4
	VANDNPD   Y15, Y5, Y5        // the sign bit unless it may fall
	VANDNPD   Y15, Y4, Y4        // the sign bit unless it may rise
	VANDNPD   Y2, Y5, Y2
	VANDNPD   Y3, Y4, Y3
	VMAXPD    Y2, Y3, Y2
	VANDNPD   Y1, Y15, Y1
	VADDPD    Y12, Y1, Y1
	VDIVPD    Y1, Y2, Y2
	VMAXPD    Y0, Y2, Y0
	ADDQ      $4, AX
	CMPQ      AX, CX
	JLT       loop
	LARGEST
	MOVSD     X0, ret+40(FP)
	RET

TEXT ·dualViolationAVX2(SB), NOSPLIT, $0-48
	MOVQ         d+0(FP), SI
	MOVQ         cost+8(FP), R8
	MOVQ         state+16(FP), DX
	VBROADCASTSD floor+24(FP), Y12
	MOVQ         n+32(FP), CX
	XORQ         AX, AX
	VXORPD       Y0, Y0, Y0
	SIGNBITS

loop:
	VMOVUPD (SI)(AX*8), Y1
	GAIN(Y1, (DX)(AX*1), Y2)
	VANDNPD (R8)(AX*8), Y15, Y3
	VADDPD  Y12, Y3, Y3
	VDIVPD  Y3, Y2, Y2
	VMAXPD  Y0, Y2, Y0
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	LARGEST
	MOVSD   X0, ret+40(FP)
	RET

TEXT ·primalClosingAVX2(SB), NOSPLIT, $0-80
	MOVQ         x+0(FP), SI
	MOVQ         lower+8(FP), R8
	MOVQ         upper+16(FP), R9
	MOVQ         dx+24(FP), DI
	MOVQ         dLower+32(FP), R10
	MOVQ         dUpper+40(FP), R11
	VBROADCASTSD sign+48(FP), Y11
	VBROADCASTSD tolerance+56(FP), Y12
	MOVQ         n+64(FP), CX
	XORQ         AX, AX
	VXORPD       Y0, Y0, Y0
	VXORPD       Y7, Y7, Y7

loop:
	VMOVUPD (SI)(AX*8), Y1
	VMOVUPD (DI)(AX*8), Y2
	VMOVUPD (R10)(AX*8), Y3
	VSUBPD  Y2, Y3, Y3
	VMULPD  Y11, Y3, Y3
	VSUBPD  (R8)(AX*8), Y1, Y4
	VADDPD  Y12, Y4, Y4
	VDIVPD  Y4, Y3, Y3
	VMAXPD  Y0, Y3, Y0
	VSUBPD  (R11)(AX*8), Y2, Y5
	VMULPD  Y11, Y5, Y5
	VMOVUPD (R9)(AX*8), Y6
	VSUBPD  Y1, Y6, Y6
	VADDPD  Y12, Y6, Y6
	VDIVPD  Y6, Y5, Y5
	VMAXPD  Y7, Y5, Y7
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	VMAXPD  Y0, Y7, Y0
	LARGEST
	MOVSD   X0, ret+72(FP)
	RET

TEXT ·dualClosingAVX2(SB), NOSPLIT, $0-56
	MOVQ         d+0(FP), SI
	MOVQ         dd+8(FP), DI
	MOVQ         state+16(FP), DX
	VBROADCASTSD sign+24(FP), Y11
	VBROADCASTSD tolerance+32(FP), Y12
	MOVQ         n+40(FP), CX
	XORQ         AX, AX
	VXORPD       Y0, Y0, Y0
	SIGNBITS

loop:
	VMULPD  (DI)(AX*8), Y11, Y1 // change
	GAIN(Y1, (DX)(AX*1), Y2)
	VANDNPD Y15, Y1, Y3         // the sign bit unless the change is negative
	VXORPD  (SI)(AX*8), Y3, Y3  // gap
	VADDPD  Y12, Y3, Y3
	VDIVPD  Y3, Y2, Y2
	VMAXPD  Y0, Y2, Y0
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	LARGEST
	MOVSD   X0, ret+48(FP)
	RET
