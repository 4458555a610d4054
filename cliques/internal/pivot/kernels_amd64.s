//go:build !purego

#include "textflag.h"

// func cpuSignature() uint32
TEXT ·cpuSignature(SB), NOSPLIT, $0-4
	MOVL $1, AX
	XORL CX, CX
	CPUID
	MOVL AX, ret+0(FP)
	RET

// Rules out, in Y0, the subsets that disagree with the lowest candidate in DX,
// which is number i, and drops that candidate.
#define CANDIDATE(i) \
	TZCNTQ  DX, AX; \
	BLSRQ   DX, DX; \
	MOVQ    (SI)(AX*8), AX; \
	PEXTQ   BX, AX, AX; \
	SHLQ    $5, AX; \
	VMOVDQU (R8)(AX*1), Y1; \
	VPXOR   (32*i)(R9), Y1, Y1; \
	VPOR    Y1, Y0, Y0

// func solveTableAVX2(maximal *table, rows *narrowRows, candidates, filter uint64, inherited []uint64) int
TEXT ·solveTableAVX2(SB), NOSPLIT, $0-64
	MOVQ  rows+8(FP), SI
	MOVQ  candidates+16(FP), BX
	LEAQ  ·subsetsOf(SB), R8
	LEAQ  ·supersetsOf(SB), R9
	MOVQ  BX, DX
	VPXOR Y0, Y0, Y0
	CANDIDATE(0)
	CANDIDATE(1)
	CANDIDATE(2)
	CANDIDATE(3)
	CANDIDATE(4)
	CANDIDATE(5)
	CANDIDATE(6)
	CANDIDATE(7)

	MOVQ  filter+24(FP), R10
	MOVQ  inherited_base+32(FP), SI
	MOVQ  inherited_len+40(FP), CX
	TESTQ CX, CX
	JZ    count

excluded:
	// A row that misses the filter is read as empty.
	MOVQ    -8(SI)(CX*8), DX
	PEXTQ   BX, DX, AX
	SHLQ    $5, AX
	ANDQ    R10, DX
	CMOVQEQ DX, AX
	VPOR    (R8)(AX*1), Y0, Y0
	DECQ    CX
	JNZ     excluded

count:
	MOVQ     maximal+0(FP), DI
	VPCMPEQQ Y1, Y1, Y1
	VPXOR    Y1, Y0, Y0
	VMOVDQU  Y0, (DI)
	VZEROUPPER
	POPCNTQ  (DI), AX
	POPCNTQ  8(DI), BX
	POPCNTQ  16(DI), CX
	POPCNTQ  24(DI), DX
	ADDQ     BX, AX
	ADDQ     DX, CX
	ADDQ     CX, AX
	MOVQ     AX, ret+56(FP)
	RET

// func squeezeBMI2(dst, cells []uint64, rows []int32, columns []uint64)
TEXT ·squeezeBMI2(SB), NOSPLIT, $0-96
	MOVQ  dst_base+0(FP), DI
	MOVQ  cells_base+24(FP), SI
	MOVQ  rows_base+48(FP), R8
	MOVQ  rows_len+56(FP), R9
	MOVQ  columns_base+72(FP), R10
	MOVQ  columns_len+80(FP), R11
	TESTQ R9, R9
	JZ    done
	XORL  R12, R12 // the word
	XORL  R13, R13 // the columns before it
	XORL  R14, R14 // what to keep of dst: at first nothing

word:
	MOVQ  (R10)(R12*8), BX
	TESTQ BX, BX
	JZ    next
	LEAQ  (SI)(R12*8), DX
	XORL  CX, CX

row:
	MOVL  (R8)(CX*4), AX
	IMULQ R11, AX
	MOVQ  (DX)(AX*8), AX
	PEXTQ BX, AX, AX
	SHLXQ R13, AX, AX
	ANDQ  R14, (DI)(CX*8)
	ORQ   AX, (DI)(CX*8)
	INCQ  CX
	CMPQ  CX, R9
	JLT   row

	POPCNTQ BX, BX
	ADDQ    BX, R13
	MOVQ    $-1, R14

next:
	INCQ R12
	CMPQ R12, R11
	JLT  word

done:
	RET

// func uncolouredBMI(rows *narrowRows, candidates uint64, colours int) uint64
//
// Each step waits for the one before, and a conditional move shortens that wait by a third.
TEXT ·uncolouredBMI(SB), NOSPLIT, $0-32
	MOVQ    rows+0(FP), SI
	MOVQ    candidates+8(FP), DI
	MOVQ    colours+16(FP), CX
	MOVQ    DI, BX // free
	POPCNTQ DI, DX // left

vertex:
	CMPQ    DX, CX
	JLE     allFit
	TZCNTQ  BX, AX
	BLSIQ   BX, R8
	XORQ    R8, DI
	DECQ    DX
	LEAQ    -1(CX), R9
	MOVQ    (SI)(AX*8), AX
	ANDNQ   BX, AX, BX
	CMOVQEQ DI, BX // the next class begins
	CMOVQEQ R9, CX
	TESTQ   CX, CX
	JNZ     vertex
	MOVQ    DI, ret+24(FP)
	RET

allFit:
	MOVQ $0, ret+24(FP)
	RET

// func prefetch(start []int, entries, soon, later []int32)
TEXT ·prefetch(SB), NOSPLIT, $0-96
	MOVQ start_base+0(FP), SI
	MOVQ entries_base+24(FP), DI
	MOVQ soon_base+48(FP), R8
	MOVQ soon_len+56(FP), CX

row:
	DECQ       CX
	JL         starts
	MOVL       (R8)(CX*4), AX
	MOVQ       (SI)(AX*8), BX
	MOVQ       8(SI)(AX*8), DX
	PREFETCHT0 (DI)(BX*4)
	PREFETCHT0 -4(DI)(DX*4)
	JMP        row

starts:
	MOVQ later_base+72(FP), R8
	MOVQ later_len+80(FP), CX

start:
	DECQ       CX
	JL         done
	MOVL       (R8)(CX*4), AX
	PREFETCHT0 (SI)(AX*8)
	JMP        start

done:
	RET
