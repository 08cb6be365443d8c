//go:build !noasm

#include "textflag.h"

// These kernels take four rows at a time, through R8 to R11. BX walks the slice
// headers, R12 counts the rows left, and AX counts elements up to CX.

// NEXT_ROWS also points R13, R14, R15 and DX at the four rows after these, if there
// are any.
#define NEXT_ROWS \
	MOVQ    (BX), R8;    \
	MOVQ    24(BX), R9;  \
	MOVQ    48(BX), R10; \
	MOVQ    72(BX), R11; \
	CMPQ    R12, $4;     \
	LEAQ    96(BX), AX;  \
	CMOVQGT AX, BX;      \
	MOVQ    (BX), R13;   \
	MOVQ    24(BX), R14; \
	MOVQ    48(BX), R15; \
	MOVQ    72(BX), DX;  \
	XORQ    AX, AX

// PREFETCH asks for those rows, two and two in turn. The processor cannot guess where
// the next rows lie, and would wait for memory at the start of each.
#define PREFETCH \
	PREFETCHT1 (R13)(AX*2); \
	PREFETCHT1 (R14)(AX*2); \
	XCHGQ      R13, R15;    \
	XCHGQ      R14, DX

// WIDEN_FMA adds a row's next elements, times factor, to sum.
#define WIDEN_FMA(row, spare, factor, sum) \
	VPMOVSXWD   (row)(AX*2), spare; \
	VCVTDQ2PS   spare, spare;       \
	VFMADD231PS spare, factor, sum

#define CLEAR_SUMS \
	VXORPS Y0, Y0, Y0; \
	VXORPS Y1, Y1, Y1; \
	VXORPS Y2, Y2, Y2; \
	VXORPS Y3, Y3, Y3

// MULTIPLY adds the four rows times x to a, b, c and d.
#define MULTIPLY(x, spare, a, b, c, d) \
	VMOVUPS (SI)(AX*4), x;       \
	WIDEN_FMA(R8, spare, x, a);  \
	WIDEN_FMA(R9, spare, x, b);  \
	WIDEN_FMA(R10, spare, x, c); \
	WIDEN_FMA(R11, spare, x, d)

#define FOLD(z, y) \
	VEXTRACTF64X4 $1, z, Y8; \
	VADDPS        Y8, y, y

// STORE_SUMS writes the sums of the lanes of Y0 to Y3 to the next four of dst.
#define STORE_SUMS \
	VHADDPS      Y1, Y0, Y0; \
	VHADDPS      Y3, Y2, Y2; \
	VHADDPS      Y2, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPS       X1, X0, X0; \
	VMOVUPS      X0, (DI);   \
	ADDQ         $16, DI

#define NEXT_COEFFICIENTS(a, b, c, d) \
	VBROADCASTSS (SI), a;   \
	VBROADCASTSS 4(SI), b;  \
	VBROADCASTSS 8(SI), c;  \
	VBROADCASTSS 12(SI), d; \
	ADDQ         $16, SI

// COMBINE adds the four rows, times a, b, c and d, to one register of dst.
#define COMBINE(sum, spare, a, b, c, d) \
	VMOVUPS (DI)(AX*4), sum;       \
	WIDEN_FMA(R8, spare, a, sum);  \
	WIDEN_FMA(R9, spare, b, sum);  \
	WIDEN_FMA(R10, spare, c, sum); \
	WIDEN_FMA(R11, spare, d, sum); \
	VMOVUPS sum, (DI)(AX*4)

// func dotsInt16AVX2(dst []float32, rows [][]int16, x []float32)
TEXT ·dotsInt16AVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ x_base+48(FP), SI
	MOVQ x_len+56(FP), CX

rows:
	NEXT_ROWS
	CLEAR_SUMS

elements:
	PREFETCH
	MULTIPLY(Y8, Y9, Y0, Y1, Y2, Y3)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  elements
	STORE_SUMS
	SUBQ $4, R12
	JGT  rows
	VZEROUPPER
	RET

// func dotsInt16AVX512(dst []float32, rows [][]int16, x []float32)
TEXT ·dotsInt16AVX512(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ x_base+48(FP), SI
	MOVQ x_len+56(FP), CX

rows:
	NEXT_ROWS
	CLEAR_SUMS

elements:
	PREFETCH
	MULTIPLY(Z8, Z9, Z0, Z1, Z2, Z3)
	ADDQ $16, AX
	CMPQ AX, CX
	JLT  elements
	FOLD(Z0, Y0)
	FOLD(Z1, Y1)
	FOLD(Z2, Y2)
	FOLD(Z3, Y3)
	STORE_SUMS
	SUBQ $4, R12
	JGT  rows
	VZEROUPPER
	RET

// func addRowsInt16AVX2(dst []float32, rows [][]int16, coef []float32)
TEXT ·addRowsInt16AVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ coef_base+48(FP), SI

rows:
	NEXT_ROWS
	NEXT_COEFFICIENTS(Y0, Y1, Y2, Y3)

elements:
	PREFETCH
	COMBINE(Y8, Y9, Y0, Y1, Y2, Y3)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  elements
	SUBQ $4, R12
	JGT  rows
	VZEROUPPER
	RET

// func addRowsInt16AVX512(dst []float32, rows [][]int16, coef []float32)
TEXT ·addRowsInt16AVX512(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ rows_base+24(FP), BX
	MOVQ rows_len+32(FP), R12
	MOVQ coef_base+48(FP), SI

rows:
	NEXT_ROWS
	NEXT_COEFFICIENTS(Z0, Z1, Z2, Z3)

elements:
	PREFETCH
	COMBINE(Z8, Z9, Z0, Z1, Z2, Z3)
	ADDQ $16, AX
	CMPQ AX, CX
	JLT  elements
	SUBQ $4, R12
	JGT  rows
	VZEROUPPER
	RET

// func largestAVX2(x []float64) float64
TEXT ·largestAVX2(SB), NOSPLIT, $0-32
	MOVQ     x_base+0(FP), SI
	MOVQ     x_len+8(FP), CX
	VPCMPEQQ Y3, Y3, Y3
	VPSRLQ   $1, Y3, Y3 // all but the sign
	VXORPD   Y0, Y0, Y0
	VXORPD   Y1, Y1, Y1

elements:
	VANDPD       (SI), Y3, Y2
	VANDPD       32(SI), Y3, Y4
	VMAXPD       Y2, Y0, Y0
	VMAXPD       Y4, Y1, Y1
	ADDQ         $64, SI
	SUBQ         $8, CX
	JGT          elements
	VMAXPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VMAXPD       X1, X0, X0
	VPERMILPD    $1, X0, X1
	VMAXSD       X1, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+24(FP)
	RET

// func levelsAVX2(levels []int16, x []float64, factor float64)
TEXT ·levelsAVX2(SB), NOSPLIT, $0-56
	MOVQ         levels_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	VBROADCASTSD factor+48(FP), Y3

elements:
	VMULPD     (SI), Y3, Y0
	VMULPD     32(SI), Y3, Y1
	VCVTPD2DQY Y0, X0
	VCVTPD2DQY Y1, X1
	VPACKSSDW  X1, X0, X0
	VMOVDQU    X0, (DI)
	ADDQ       $64, SI
	ADDQ       $16, DI
	SUBQ       $8, CX
	JGT        elements
	VZEROUPPER
	RET
