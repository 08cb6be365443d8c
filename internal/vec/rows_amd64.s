//go:build !noasm

#include "textflag.h"

// The row kernels take four rows at a time, through R8 to R11, so that each
// load of the shared vector serves four products. BX walks the slice headers
// and R12 counts the rows left. DX is the length in bytes that whole registers
// cover, and CX the number of elements after it, which are read under a mask.

// Four set lanes, then four clear ones: a window on it masks an AVX2 tail.
DATA lanes<>+0(SB)/8, $-1
DATA lanes<>+8(SB)/8, $-1
DATA lanes<>+16(SB)/8, $-1
DATA lanes<>+24(SB)/8, $-1
GLOBL lanes<>(SB), RODATA|NOPTR, $64

#define SPLIT(width) \
	MOVQ CX, DX;         \
	ANDQ $-width, DX;    \
	SUBQ DX, CX;         \
	SHLQ $3, DX

#define MASK_AVX2 \
	LEAQ    lanes<>+32(SB), AX; \
	MOVQ    CX, R8;             \
	NEGQ    R8;                 \
	VMOVUPD (AX)(R8*8), Y14

#define MASK_AVX512 \
	MOVL  $1, AX; \
	SHLL  CX, AX; \
	DECL  AX;     \
	KMOVW AX, K1

#define NEXT_ROWS \
	MOVQ (BX), R8;    \
	MOVQ 24(BX), R9;  \
	MOVQ 48(BX), R10; \
	MOVQ 72(BX), R11; \
	ADDQ $96, BX;     \
	XORQ AX, AX

#define CLEAR(a, b, c, d) \
	VXORPD a, a, a; \
	VXORPD b, b, b; \
	VXORPD c, c, c; \
	VXORPD d, d, d

// MULTIPLY adds the four rows times x to a, b, c and d.
#define MULTIPLY(x, a, b, c, d) \
	VMOVUPD     (SI)(AX*1), x;     \
	VFMADD231PD (R8)(AX*1), x, a;  \
	VFMADD231PD (R9)(AX*1), x, b;  \
	VFMADD231PD (R10)(AX*1), x, c; \
	VFMADD231PD (R11)(AX*1), x, d

// STORE_SUMS writes the sums of the lanes of Y0 to Y3 to the next four of dst.
#define STORE_SUMS \
	VHADDPD    Y1, Y0, Y0;        \
	VHADDPD    Y3, Y2, Y2;        \
	VPERM2F128 $0x20, Y2, Y0, Y1; \
	VPERM2F128 $0x31, Y2, Y0, Y3; \
	VADDPD     Y3, Y1, Y1;        \
	VMOVUPD    Y1, (DI);          \
	ADDQ       $32, DI

#define FOLD(z, y) \
	VEXTRACTF64X4 $1, z, Y8; \
	VADDPD        Y8, y, y

#define MASKED_FMA(row, factor, sum) \
	VMASKMOVPD  (row)(AX*1), Y14, Y9; \
	VFMADD231PD Y9, factor, sum

#define NEXT_COEFFICIENTS(a, b, c, d) \
	VBROADCASTSD (SI), a;   \
	VBROADCASTSD 8(SI), b;  \
	VBROADCASTSD 16(SI), c; \
	VBROADCASTSD 24(SI), d; \
	ADDQ         $32, SI

// COMBINE adds the four rows, times a, b, c and d, to one register of dst.
#define COMBINE(sum, a, b, c, d) \
	VMOVUPD     (DI)(AX*1), sum;     \
	VFMADD231PD (R8)(AX*1), a, sum;  \
	VFMADD231PD (R9)(AX*1), b, sum;  \
	VFMADD231PD (R10)(AX*1), c, sum; \
	VFMADD231PD (R11)(AX*1), d, sum; \
	VMOVUPD     sum, (DI)(AX*1)

// func dotsAVX2(dst []float64, rows [][]float64, x []float64)
TEXT ·dotsAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ x_base+48(FP), SI
	MOVQ x_len+56(FP), CX
	SPLIT(4)
	MASK_AVX2

rows:
	NEXT_ROWS
	CLEAR(Y0, Y1, Y2, Y3)
	TESTQ   DX, DX
	JZ      tail
	PCALIGN $32

elements:
	MULTIPLY(Y8, Y0, Y1, Y2, Y3)
	ADDQ $32, AX
	CMPQ AX, DX
	JLT  elements

tail:
	TESTQ      CX, CX
	JZ         store
	VMASKMOVPD (SI)(AX*1), Y14, Y8
	MASKED_FMA(R8, Y8, Y0)
	MASKED_FMA(R9, Y8, Y1)
	MASKED_FMA(R10, Y8, Y2)
	MASKED_FMA(R11, Y8, Y3)

store:
	STORE_SUMS
	SUBQ $4, R12
	JGT  rows
	VZEROUPPER
	RET

// func dotsAVX512(dst []float64, rows [][]float64, x []float64)
TEXT ·dotsAVX512(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ x_base+48(FP), SI
	MOVQ x_len+56(FP), CX
	SPLIT(8)
	MASK_AVX512

rows:
	NEXT_ROWS
	CLEAR(Y0, Y1, Y2, Y3)

whole:
	CMPQ AX, DX
	JGE  tail
	MULTIPLY(Z8, Z0, Z1, Z2, Z3)
	ADDQ $64, AX
	JMP  whole

tail:
	TESTQ       CX, CX
	JZ          store
	VMOVUPD.Z   (SI)(AX*1), K1, Z8
	VFMADD231PD (R8)(AX*1), Z8, K1, Z0
	VFMADD231PD (R9)(AX*1), Z8, K1, Z1
	VFMADD231PD (R10)(AX*1), Z8, K1, Z2
	VFMADD231PD (R11)(AX*1), Z8, K1, Z3

store:
	FOLD(Z0, Y0)
	FOLD(Z1, Y1)
	FOLD(Z2, Y2)
	FOLD(Z3, Y3)
	STORE_SUMS
	SUBQ $4, R12
	JGT  rows
	VZEROUPPER
	RET

// func addRowsAVX2(dst []float64, rows [][]float64, coef []float64)
TEXT ·addRowsAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ coef_base+48(FP), SI
	SPLIT(4)
	MASK_AVX2

	// The tail stays in Y10 until the end: a load stalls on a masked store.
	VMASKMOVPD (DI)(DX*1), Y14, Y10

rows:
	NEXT_ROWS
	NEXT_COEFFICIENTS(Y0, Y1, Y2, Y3)

whole:
	CMPQ AX, DX
	JGE  tail
	COMBINE(Y8, Y0, Y1, Y2, Y3)
	ADDQ $32, AX
	JMP  whole

tail:
	TESTQ CX, CX
	JZ    next
	MASKED_FMA(R8, Y0, Y10)
	MASKED_FMA(R9, Y1, Y10)
	MASKED_FMA(R10, Y2, Y10)
	MASKED_FMA(R11, Y3, Y10)

next:
	SUBQ       $4, R12
	JGT        rows
	VMASKMOVPD Y10, Y14, (DI)(DX*1)
	VZEROUPPER
	RET

// func addRowsAVX512(dst []float64, rows [][]float64, coef []float64)
TEXT ·addRowsAVX512(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ coef_base+48(FP), SI
	SPLIT(8)
	MASK_AVX512
	VMOVUPD.Z (DI)(DX*1), K1, Z9

rows:
	NEXT_ROWS
	NEXT_COEFFICIENTS(Z0, Z1, Z2, Z3)

whole:
	CMPQ AX, DX
	JGE  tail
	COMBINE(Z8, Z0, Z1, Z2, Z3)
	ADDQ $64, AX
	JMP  whole

tail:
	TESTQ       CX, CX
	JZ          next
	VFMADD231PD (R8)(AX*1), Z0, K1, Z9
	VFMADD231PD (R9)(AX*1), Z1, K1, Z9
	VFMADD231PD (R10)(AX*1), Z2, K1, Z9
	VFMADD231PD (R11)(AX*1), Z3, K1, Z9

next:
	SUBQ    $4, R12
	JGT     rows
	VMOVUPD Z9, K1, (DI)(DX*1)
	VZEROUPPER
	RET
