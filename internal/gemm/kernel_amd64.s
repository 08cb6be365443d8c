//go:build !noasm

#include "textflag.h"

// Both kernels keep a row of the tile in two vector registers.
//
//	CX  steps left     SI  rows 0 to 2 of a   R8   rowStride, in bytes
//	BX  b              DI  rows 3 to 5        R9   colStride
//	DX  c              AX  rows 6 and 7       R10  cStride

// START_ROW clears a row of the tile, and fetches that of c for the end.
#define START_ROW(xor, lo, hi) \
	xor        lo, lo, lo; \
	xor        hi, hi, hi; \
	PREFETCHT0 (R11);      \
	PREFETCHT0 64(R11);    \
	ADDQ       R10, R11

// STEP_ROW adds an entry of a, times the row (b0, b1) of b, to a row of the tile.
#define STEP_ROW(entry, spare, b0, b1, lo, hi) \
	VBROADCASTSD entry, spare;  \
	VFMADD231PD  b0, spare, lo; \
	VFMADD231PD  b1, spare, hi

// END_ROW adds alpha times a row of the tile to c, and moves to the next row.
#define END_ROW(alpha, bytes, lo, hi) \
	VFMADD213PD (DX), alpha, lo;      \
	VFMADD213PD bytes(DX), alpha, hi; \
	VMOVUPD     lo, (DX);             \
	VMOVUPD     hi, bytes(DX);        \
	ADDQ        R10, DX

// func tileAVX512(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int)
TEXT ·tileAVX512(SB), NOSPLIT, $0-112
	MOVQ depth+0(FP), CX
	MOVQ a_base+16(FP), SI
	MOVQ rowStride+40(FP), R8
	MOVQ colStride+48(FP), R9
	MOVQ b_base+56(FP), BX
	MOVQ c_base+80(FP), DX
	MOVQ cStride+104(FP), R10
	SHLQ $3, R8
	SHLQ $3, R9
	SHLQ $3, R10
	LEAQ (R8)(R8*2), R11
	LEAQ (SI)(R11*1), DI
	LEAQ (SI)(R11*2), AX
	MOVQ DX, R11
	START_ROW(VPXORQ, Z0, Z1)
	START_ROW(VPXORQ, Z2, Z3)
	START_ROW(VPXORQ, Z4, Z5)
	START_ROW(VPXORQ, Z6, Z7)
	START_ROW(VPXORQ, Z8, Z9)
	START_ROW(VPXORQ, Z10, Z11)
	START_ROW(VPXORQ, Z12, Z13)
	START_ROW(VPXORQ, Z14, Z15)
	PCALIGN $32

step:
	VMOVUPD (BX), Z16
	VMOVUPD 64(BX), Z17
	STEP_ROW((SI), Z18, Z16, Z17, Z0, Z1)
	STEP_ROW((SI)(R8*1), Z19, Z16, Z17, Z2, Z3)
	STEP_ROW((SI)(R8*2), Z18, Z16, Z17, Z4, Z5)
	STEP_ROW((DI), Z19, Z16, Z17, Z6, Z7)
	STEP_ROW((DI)(R8*1), Z18, Z16, Z17, Z8, Z9)
	STEP_ROW((DI)(R8*2), Z19, Z16, Z17, Z10, Z11)
	STEP_ROW((AX), Z18, Z16, Z17, Z12, Z13)
	STEP_ROW((AX)(R8*1), Z19, Z16, Z17, Z14, Z15)
	ADDQ R9, SI
	ADDQ R9, DI
	ADDQ R9, AX
	ADDQ $128, BX
	DECQ CX
	JNZ  step

	VBROADCASTSD alpha+8(FP), Z16
	END_ROW(Z16, 64, Z0, Z1)
	END_ROW(Z16, 64, Z2, Z3)
	END_ROW(Z16, 64, Z4, Z5)
	END_ROW(Z16, 64, Z6, Z7)
	END_ROW(Z16, 64, Z8, Z9)
	END_ROW(Z16, 64, Z10, Z11)
	END_ROW(Z16, 64, Z12, Z13)
	END_ROW(Z16, 64, Z14, Z15)
	VZEROUPPER
	RET

// func tileAVX2(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int)
TEXT ·tileAVX2(SB), NOSPLIT, $0-112
	MOVQ depth+0(FP), CX
	MOVQ a_base+16(FP), SI
	MOVQ rowStride+40(FP), R8
	MOVQ colStride+48(FP), R9
	MOVQ b_base+56(FP), BX
	MOVQ c_base+80(FP), DX
	MOVQ cStride+104(FP), R10
	SHLQ $3, R8
	SHLQ $3, R9
	SHLQ $3, R10
	LEAQ (R8)(R8*2), R11
	LEAQ (SI)(R11*1), DI
	MOVQ DX, R11
	START_ROW(VXORPD, Y0, Y1)
	START_ROW(VXORPD, Y2, Y3)
	START_ROW(VXORPD, Y4, Y5)
	START_ROW(VXORPD, Y6, Y7)
	START_ROW(VXORPD, Y8, Y9)
	START_ROW(VXORPD, Y10, Y11)
	PCALIGN $32

step:
	VMOVUPD (BX), Y12
	VMOVUPD 32(BX), Y13
	STEP_ROW((SI), Y14, Y12, Y13, Y0, Y1)
	STEP_ROW((SI)(R8*1), Y15, Y12, Y13, Y2, Y3)
	STEP_ROW((SI)(R8*2), Y14, Y12, Y13, Y4, Y5)
	STEP_ROW((DI), Y15, Y12, Y13, Y6, Y7)
	STEP_ROW((DI)(R8*1), Y14, Y12, Y13, Y8, Y9)
	STEP_ROW((DI)(R8*2), Y15, Y12, Y13, Y10, Y11)
	ADDQ R9, SI
	ADDQ R9, DI
	ADDQ $64, BX
	DECQ CX
	JNZ  step

	VBROADCASTSD alpha+8(FP), Y12
	END_ROW(Y12, 32, Y0, Y1)
	END_ROW(Y12, 32, Y2, Y3)
	END_ROW(Y12, 32, Y4, Y5)
	END_ROW(Y12, 32, Y6, Y7)
	END_ROW(Y12, 32, Y8, Y9)
	END_ROW(Y12, 32, Y10, Y11)
	VZEROUPPER
	RET
