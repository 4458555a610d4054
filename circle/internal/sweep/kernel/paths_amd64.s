//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The four path kernels share their registers and the walk over a Pass.
//
//   R8  the next vertex     R9  Slot        R10 Start     R11 Inputs
//   R12 Carries             R15 the next vertex's two entries of Start
//   SI  the rows to read    DX  64 × the vertex's slot
//   BX  its next four       CX  how many of those are left
//
// The walk takes longer than the arithmetic, because the number of a vertex's fours cannot be
// predicted. So that number is loaded one vertex early, and a wrong guess is soon found out.

#define END end-8(SP)             // of Vertices
#define FOURS fours-16(SP)        // read so far
#define FETCH_END fetchEnd-24(SP) // of the Vertices for which FETCH_AHEAD works

#define LOOK_AHEAD \
	MOVL (R8), R13; \
	MOVQ (R10)(R13*4), R15

// LOAD_PASS takes the Pass in AX.
#define LOAD_PASS \
	MOVQ Pass_Vertices(AX), R8; \
	MOVQ Pass_Vertices+8(AX), R13; \
	LEAQ (R8)(R13*4), R13; \
	MOVQ R13, END; \
	MOVQ Pass_Slot(AX), R9; \
	MOVQ Pass_Start(AX), R10; \
	MOVQ Pass_Inputs(AX), R11; \
	MOVQ Pass_Carries(AX), R12; \
	MOVQ $0, FOURS; \
	LOOK_AHEAD

// BEGIN_VERTEX leaves the vertex in AX.
#define BEGIN_VERTEX \
	PCALIGN $32; \
vertex: \
	MOVL (R8), AX; \
	MOVL R15, BX; \
	MOVQ R15, CX; \
	ADDQ $4, R8; \
	CMPQ R8, END; \
	JEQ  last; \
	LOOK_AHEAD; \
last: \
	SHRQ $32, CX; \
	SUBQ BX, CX; \
	ADDQ CX, FOURS; \
	SHLQ $4, BX; \
	ADDQ R11, BX; \
	MOVL (R9)(AX*4), DX; \
	SHLQ $6, DX

// FETCH_AHEAD asks the cache for a later vertex's inputs, carry, and row in DI.
#define FETCH_AHEAD \
	CMPQ       R8, FETCH_END; \
	JAE        fetched; \
	MOVL       (4*const_fetchDistance)(R8), AX; \
	MOVL       (R10)(AX*4), R13; \
	SHLQ       $4, R13; \
	PREFETCHT0 (R11)(R13*1); \
	PREFETCHT0 32(R11)(R13*1); \
	MOVL       (R9)(AX*4), AX; \
	SHLQ       $6, AX; \
	PREFETCHT0 (R12)(AX*1); \
	PREFETCHT0 (DI)(AX*2); \
	PREFETCHT0 64(DI)(AX*2); \
fetched:

// TWO_INPUTS leaves the offsets of the rows of two inputs in AX and R13.
#define TWO_INPUTS(at) \
	MOVQ at(BX), R13; \
	MOVL R13, AX; \
	SHRQ $32, R13; \
	MOVL (R9)(AX*4), AX; \
	MOVL (R9)(R13*4), R13; \
	SHLQ $7, AX; \
	SHLQ $7, R13

#define FOLD512(op, offset) \
	op (SI)(offset*1), Z0, Z0; \
	op 64(SI)(offset*1), Z1, Z1

// Four plain addresses are cheaper than four with an index.
#define FOLD256(op, offset) \
	ADDQ SI, offset; \
	op   (offset), Y0, Y0; \
	op   32(offset), Y1, Y1; \
	op   64(offset), Y2, Y2; \
	op   96(offset), Y3, Y3

#define FOLD_INPUTS(fold, op) \
	TESTQ CX, CX; \
	JEQ   folded; \
four: \
	TWO_INPUTS(0); \
	fold(op, AX); \
	fold(op, R13); \
	TWO_INPUTS(8); \
	fold(op, AX); \
	fold(op, R13); \
	ADDQ $16, BX; \
	DECQ CX; \
	JNE  four; \
folded:

// END_VERTEX leaves the number of fours in AX, after the last vertex.
#define END_VERTEX \
	CMPQ R8, END; \
	JNE  vertex; \
	MOVQ FOURS, AX

// UNPACK spreads the carry over the sums. Register 15 holds the low halves' mask.
#define UNPACK512 \
	VMOVDQU64 (R12)(DX*1), Z1; \
	VPANDQ    Z15, Z1, Z0; \
	VPSRLQ    $32, Z1, Z1

#define UNPACK256 \
	VMOVDQU (R12)(DX*1), Y2; \
	VMOVDQU 32(R12)(DX*1), Y3; \
	VPAND   Y15, Y2, Y0; \
	VPAND   Y15, Y3, Y1; \
	VPSRLQ  $32, Y2, Y2; \
	VPSRLQ  $32, Y3, Y3

#define STORE512(rows) \
	VMOVDQU64 Z0, (rows)(DX*2); \
	VMOVDQU64 Z1, 64(rows)(DX*2)

#define STORE256(rows) \
	VMOVDQU Y0, (rows)(DX*2); \
	VMOVDQU Y1, 32(rows)(DX*2); \
	VMOVDQU Y2, 64(rows)(DX*2); \
	VMOVDQU Y3, 96(rows)(DX*2)

// func addPathsAVX512(pass *Pass, dst, src *Row, bits uint, carried *byte, fetches int) int
TEXT ·addPathsAVX512(SB), NOSPLIT, $24-56
	MOVQ pass+0(FP), AX
	LOAD_PASS
	MOVQ fetches+40(FP), AX
	LEAQ (R8)(AX*4), AX
	MOVQ AX, FETCH_END
	MOVQ dst+8(FP), DI
	MOVQ src+16(FP), SI
	MOVQ carried+32(FP), R14
	MOVQ bits+24(FP), AX
	VPBROADCASTQ AX, Z13
	VPTERNLOGQ   $0xFF, Z12, Z12, Z12
	VPSRLQ       $32, Z12, Z15
	VPSLLVQ      Z13, Z12, Z14          // the bits above a limb

	BEGIN_VERTEX
	FETCH_AHEAD
	UNPACK512
	FOLD_INPUTS(FOLD512, VPADDQ)
	VPSRLVQ   Z13, Z0, Z4
	VPSRLVQ   Z13, Z1, Z5
	VPANDNQ   Z0, Z14, Z0
	VPANDNQ   Z1, Z14, Z1
	STORE512(DI)
	VPSLLQ    $32, Z5, Z5
	VPORQ     Z5, Z4, Z4
	VMOVDQU64 Z4, (R12)(DX*1)
	VPTESTMQ  Z4, Z4, K1
	KORTESTB  K1, K1
	SETNE     (R14)
	INCQ      R14
	END_VERTEX
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET

// func addPathsAVX2(pass *Pass, dst, src *Row, bits uint, carried *byte, fetches int) int
TEXT ·addPathsAVX2(SB), NOSPLIT, $24-56
	MOVQ pass+0(FP), AX
	LOAD_PASS
	MOVQ fetches+40(FP), AX
	LEAQ (R8)(AX*4), AX
	MOVQ AX, FETCH_END
	MOVQ dst+8(FP), DI
	MOVQ src+16(FP), SI
	MOVQ carried+32(FP), R14
	MOVQ bits+24(FP), AX
	VMOVQ        AX, X13
	VPBROADCASTQ X13, Y13
	VPCMPEQQ     Y12, Y12, Y12
	VPSRLQ       $32, Y12, Y15
	VPSLLVQ      Y13, Y12, Y14          // the bits above a limb

	BEGIN_VERTEX
	FETCH_AHEAD
	UNPACK256
	FOLD_INPUTS(FOLD256, VPADDQ)
	VPSRLVQ Y13, Y0, Y4
	VPSRLVQ Y13, Y1, Y5
	VPSRLVQ Y13, Y2, Y6
	VPSRLVQ Y13, Y3, Y7
	VPANDN  Y0, Y14, Y0
	VPANDN  Y1, Y14, Y1
	VPANDN  Y2, Y14, Y2
	VPANDN  Y3, Y14, Y3
	STORE256(DI)
	VPSLLQ  $32, Y6, Y6
	VPSLLQ  $32, Y7, Y7
	VPOR    Y6, Y4, Y4
	VPOR    Y7, Y5, Y5
	VMOVDQU Y4, (R12)(DX*1)
	VMOVDQU Y5, 32(R12)(DX*1)
	VPOR    Y5, Y4, Y4
	VPTEST  Y4, Y4
	SETNE   (R14)
	INCQ    R14
	END_VERTEX
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET

// func maxPathsAVX512(pass *Pass, rows *Row, weights *float64) int
TEXT ·maxPathsAVX512(SB), NOSPLIT, $16-32
	MOVQ pass+0(FP), AX
	LOAD_PASS
	MOVQ rows+8(FP), SI
	MOVQ weights+16(FP), DI
	VPTERNLOGQ $0xFF, Z12, Z12, Z12
	VPSRLQ     $32, Z12, Z15
	VPSLLQ     $52, Z12, Z14            // NoPath

	BEGIN_VERTEX
	VBROADCASTSD (DI)(AX*8), Z4
	UNPACK512
	VPADDQ Z12, Z0, Z0                  // (carry - 1) & NoPath
	VPADDQ Z12, Z1, Z1
	VPANDQ Z14, Z0, Z0
	VPANDQ Z14, Z1, Z1
	FOLD_INPUTS(FOLD512, VMAXPD)
	VADDPD Z4, Z0, Z0
	VADDPD Z4, Z1, Z1
	STORE512(SI)
	END_VERTEX
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET

// func maxPathsAVX2(pass *Pass, rows *Row, weights *float64) int
TEXT ·maxPathsAVX2(SB), NOSPLIT, $16-32
	MOVQ pass+0(FP), AX
	LOAD_PASS
	MOVQ rows+8(FP), SI
	MOVQ weights+16(FP), DI
	VPCMPEQQ Y12, Y12, Y12
	VPSRLQ   $32, Y12, Y15
	VPSLLQ   $52, Y12, Y14              // NoPath

	BEGIN_VERTEX
	VBROADCASTSD (DI)(AX*8), Y4
	UNPACK256
	VPADDQ Y12, Y0, Y0                  // (carry - 1) & NoPath
	VPADDQ Y12, Y1, Y1
	VPADDQ Y12, Y2, Y2
	VPADDQ Y12, Y3, Y3
	VPAND  Y14, Y0, Y0
	VPAND  Y14, Y1, Y1
	VPAND  Y14, Y2, Y2
	VPAND  Y14, Y3, Y3
	FOLD_INPUTS(FOLD256, VMAXPD)
	VADDPD Y4, Y0, Y0
	VADDPD Y4, Y1, Y1
	VADDPD Y4, Y2, Y2
	VADDPD Y4, Y3, Y3
	STORE256(SI)
	END_VERTEX
	MOVQ AX, ret+24(FP)
	VZEROUPPER
	RET
