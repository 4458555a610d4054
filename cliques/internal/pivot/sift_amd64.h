// The body of both kernels in sift_amd64.s, which differ in COUNT_BITS.

	MOVQ         dst+0(FP), DI
	MOVQ         rows+8(FP), R8
	MOVQ         candidates+16(FP), BX
	MOVQ         inherited_base+32(FP), SI
	MOVQ         inherited_len+40(FP), CX
	VPBROADCASTQ BX, Z0
	VPBROADCASTQ filter+24(FP), Z1
	VPMOVZXBQ    lanes<>(SB), Z5
	MOVQ         $8, AX
	VPBROADCASTQ AX, Z6
	VPXORQ       Z4, Z4, Z4
	KMOVQ        BX, K3
	EIGHT_CANDIDATES(0)
	EIGHT_CANDIDATES(1)
	EIGHT_CANDIDATES(2)
	EIGHT_CANDIDATES(3)
	EIGHT_CANDIDATES(4)
	EIGHT_CANDIDATES(5)
	EIGHT_CANDIDATES(6)
	EIGHT_CANDIDATES(7)

	// A candidate's row counts the candidate itself, so the others get one more.
	// Their indices start at 64.
	MOVQ         $(1<<32), AX
	VPBROADCASTQ AX, Z2
	VPADDQ       Z2, Z5, Z5
	XORL         R9, R9
	MOVQ         SI, R10
	MOVL         $255, R11
	MOVL         $8, R12

excluded:
	CMPQ          CX, R12
	MOVQ          R12, AX
	CMOVQLT       CX, AX
	BZHIQ         AX, R11, AX
	KMOVB         AX, K1
	VMOVDQU64.Z   (R10), K1, Z3
	VPANDQ        Z3, Z0, Z2
	VPTESTMQ      Z3, Z1, K1
	VPTESTMQ      Z2, Z2, K1, K2
	VPCOMPRESSQ.Z Z3, K2, Z3
	VMOVDQU64     Z3, (DI)(R9*8)
	KMOVB         K2, AX
	POPCNTL       AX, AX
	ADDQ          AX, R9
	SCORE(K2)
	ADDQ          $64, R10
	SUBQ          $8, CX
	JG            excluded

	VEXTRACTI64X4 $1, Z4, Y2
	VPMAXUQ       Y2, Y4, Y4
	VEXTRACTI128  $1, Y4, X2
	VPMAXUQ       X2, X4, X4
	VPSHUFD       $0x4e, X4, X2
	VPMAXUQ       X2, X4, X4
	VMOVD         X4, AX
	VZEROUPPER

	// If the pivot is a candidate, it is a branch itself.
	XORL    DX, DX
	XORL    CX, CX
	BTSQ    AX, DX
	SUBQ    $512, SI
	CMPL    AX, $64
	CMOVQCC SI, R8
	CMOVQCC CX, DX
	MOVQ    (R8)(AX*8), AX
	ANDNQ   BX, AX, AX
	ORQ     DX, AX
	MOVQ    R9, kept+56(FP)
	MOVQ    AX, branches+64(FP)
	RET
