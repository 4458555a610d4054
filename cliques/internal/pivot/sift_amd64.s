//go:build !purego

#include "textflag.h"

DATA lanes<>+0(SB)/8, $0x0706050403020100
GLOBL lanes<>(SB), RODATA|NOPTR, $8

// Raises the scores in Z4 to those of the lanes of Z2 that mask selects. A score is
// the number of bits, and below it the index in Z5, which then moves on.
#define SCORE(mask) \
	COUNT_BITS; \
	VPSLLQ   $32, Z2, Z2; \
	VPADDQ   Z5, Z2, Z2; \
	VPMAXUQ  Z2, Z4, mask, Z4; \
	VPADDQ   Z6, Z5, Z5

#define EIGHT_CANDIDATES(i) \
	KSHIFTRQ $(8*i), K3, K1; \
	VPANDQ   (64*i)(R8), Z0, Z2; \
	SCORE(K1)

// COUNT_BITS replaces each lane of Z2 by its number of bits.
#define COUNT_BITS VPOPCNTQ Z2, Z2

// func siftPopcounts(dst *uint64, rows *narrowRows, candidates, filter uint64, inherited []uint64) (kept int, branches uint64)
TEXT ·siftPopcounts(SB), NOSPLIT, $0-72
#include "sift_amd64.h"

DATA bitsOfNibble<>+0(SB)/8, $0x0302020102010100
DATA bitsOfNibble<>+8(SB)/8, $0x0403030203020201
GLOBL bitsOfNibble<>(SB), RODATA|NOPTR, $16

// Without that instruction, each half of a byte is looked up in Z8. Z9 masks a half, and Z10 is zero.
#undef COUNT_BITS
#define COUNT_BITS \
	VPSRLQ  $4, Z2, Z7; \
	VPANDQ  Z9, Z2, Z2; \
	VPANDQ  Z9, Z7, Z7; \
	VPSHUFB Z2, Z8, Z2; \
	VPSHUFB Z7, Z8, Z7; \
	VPADDB  Z7, Z2, Z2; \
	VPSADBW Z10, Z2, Z2

// func siftAVX512(dst *uint64, rows *narrowRows, candidates, filter uint64, inherited []uint64) (kept int, branches uint64)
TEXT ·siftAVX512(SB), NOSPLIT, $0-72
	VBROADCASTI32X4 bitsOfNibble<>(SB), Z8
	MOVL            $15, AX
	VPBROADCASTB    AX, Z9
	VPXORQ          Z10, Z10, Z10
#include "sift_amd64.h"
