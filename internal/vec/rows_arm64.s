//go:build !noasm

#include "textflag.h"

// These kernels take four rows at a time, so that each load of the shared vector
// serves four products. The two halves of a step have sums of their own, so that
// neither waits for the other.
//
//	R0  dst, or coef        R3  the shared vector   R6         elements left
//	R1  the rows' headers   R4  its length          R8 to R11  the four rows
//	R2  rows left           R5  our place in it

// Go's assembler lacks these instructions. They take the numbers of vector registers,
// with the destination last.
#define VFADDP_D2(m, n, d) WORD $(0x6e60d400 | m<<16 | n<<5 | d) // sums of n's pair, then of m's
#define VFADDP_S4(m, n, d) WORD $(0x6e20d400 | m<<16 | n<<5 | d) // sums of n's pairs, then of m's
#define VSXTL_H4(n, d)     WORD $(0x0f10a400 | n<<5 | d)         // the low four int16 as int32
#define VSXTL2_H8(n, d)    WORD $(0x4f10a400 | n<<5 | d)         // the high four
#define VSCVTF_S4(n, d)    WORD $(0x4e21d800 | n<<5 | d)         // int32 as float32

#define NEXT_ROWS \
	MOVD.P 24(R1), R8;  \
	MOVD.P 24(R1), R9;  \
	MOVD.P 24(R1), R10; \
	MOVD.P 24(R1), R11; \
	MOVD   R3, R5

#define CLEAR_SUMS \
	VMOVI $0, V0.B16; \
	VMOVI $0, V1.B16; \
	VMOVI $0, V2.B16; \
	VMOVI $0, V3.B16; \
	VMOVI $0, V4.B16; \
	VMOVI $0, V5.B16; \
	VMOVI $0, V6.B16; \
	VMOVI $0, V7.B16

// FMA adds a row's next four elements, times (a, b), to (lo, hi).
#define FMA(row, a, b, lo, hi) \
	VLD1.P 32(row), [V18.D2, V19.D2]; \
	VFMLA  V18.D2, a.D2, lo.D2;       \
	VFMLA  V19.D2, b.D2, hi.D2

// WIDEN_FMA is FMA for the next eight elements of a 16-bit row.
#define WIDEN_FMA(row, a, b, lo, hi) \
	VLD1.P 16(row), [V19.H8];   \
	VSXTL_H4(19, 18);           \
	VSXTL2_H8(19, 19);          \
	VSCVTF_S4(18, 18);          \
	VSCVTF_S4(19, 19);          \
	VFMLA  V18.S4, a.S4, lo.S4; \
	VFMLA  V19.S4, b.S4, hi.S4

// func dotsByFour(dst []float64, rows [][]float64, x []float64)
TEXT ·dotsByFour(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD rows_base+24(FP), R1
	MOVD rows_len+32(FP), R2
	MOVD x_base+48(FP), R3
	MOVD x_len+56(FP), R4

rows:
	NEXT_ROWS
	CLEAR_SUMS
	ANDS $~3, R4, R6
	BEQ  fold

fours:
	VLD1.P 32(R5), [V16.D2, V17.D2]
	FMA(R8, V16, V17, V0, V1)
	FMA(R9, V16, V17, V2, V3)
	FMA(R10, V16, V17, V4, V5)
	FMA(R11, V16, V17, V6, V7)
	SUBS   $4, R6
	BNE    fours

	// After this, the lanes of V0 and V1 hold the four rows' sums.
fold:
	VFADDP_D2(1, 0, 0)
	VFADDP_D2(3, 2, 2)
	VFADDP_D2(5, 4, 4)
	VFADDP_D2(7, 6, 6)
	VFADDP_D2(2, 0, 0)
	VFADDP_D2(6, 4, 1)
	ANDS $3, R4, R6
	BEQ  store

ones:
	VLD1R.P 8(R5), [V16.D2]
	VLD1.P  8(R8), V18.D[0]
	VLD1.P  8(R9), V18.D[1]
	VLD1.P  8(R10), V19.D[0]
	VLD1.P  8(R11), V19.D[1]
	VFMLA   V18.D2, V16.D2, V0.D2
	VFMLA   V19.D2, V16.D2, V1.D2
	SUBS    $1, R6
	BNE     ones

store:
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUBS   $4, R2
	BGT    rows
	RET

// FMA_ONE adds a row's next element, times a, to F16.
#define FMA_ONE(row, a) \
	FMOVD.P 8(row), F18; \
	FMADDD  F18, F16, a, F16

// func addRowsByFour(dst []float64, rows [][]float64, coef []float64)
TEXT ·addRowsByFour(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R3
	MOVD dst_len+8(FP), R4
	MOVD rows_base+24(FP), R1
	MOVD rows_len+32(FP), R2
	MOVD coef_base+48(FP), R0

rows:
	NEXT_ROWS
	VLD4R.P 32(R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	ANDS    $~3, R4, R6
	BEQ     tail

fours:
	VLD1   (R5), [V16.D2, V17.D2]
	FMA(R8, V0, V0, V16, V17)
	FMA(R9, V1, V1, V16, V17)
	FMA(R10, V2, V2, V16, V17)
	FMA(R11, V3, V3, V16, V17)
	VST1.P [V16.D2, V17.D2], 32(R5)
	SUBS   $4, R6
	BNE    fours

tail:
	ANDS $3, R4, R6
	BEQ  next

ones:
	FMOVD   (R5), F16
	FMA_ONE(R8, F0)
	FMA_ONE(R9, F1)
	FMA_ONE(R10, F2)
	FMA_ONE(R11, F3)
	FMOVD.P F16, 8(R5)
	SUBS    $1, R6
	BNE     ones

next:
	SUBS $4, R2
	BGT  rows
	RET

// func dotsInt16ByFour(dst []float32, rows [][]int16, x []float32)
TEXT ·dotsInt16ByFour(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD rows_base+24(FP), R1
	MOVD rows_len+32(FP), R2
	MOVD x_base+48(FP), R3
	MOVD x_len+56(FP), R4

rows:
	NEXT_ROWS
	CLEAR_SUMS
	MOVD R4, R6

eights:
	VLD1.P 32(R5), [V16.S4, V17.S4]
	WIDEN_FMA(R8, V16, V17, V0, V1)
	WIDEN_FMA(R9, V16, V17, V2, V3)
	WIDEN_FMA(R10, V16, V17, V4, V5)
	WIDEN_FMA(R11, V16, V17, V6, V7)
	SUBS   $8, R6
	BGT    eights

	// After this, the lanes of V0 hold the four rows' sums.
	VFADDP_S4(1, 0, 0)
	VFADDP_S4(3, 2, 2)
	VFADDP_S4(5, 4, 4)
	VFADDP_S4(7, 6, 6)
	VFADDP_S4(2, 0, 0)
	VFADDP_S4(6, 4, 4)
	VFADDP_S4(4, 0, 0)
	VST1.P [V0.S4], 16(R0)
	SUBS   $4, R2
	BGT    rows
	RET

// func addRowsInt16ByFour(dst []float32, rows [][]int16, coef []float32)
TEXT ·addRowsInt16ByFour(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R3
	MOVD dst_len+8(FP), R4
	MOVD rows_base+24(FP), R1
	MOVD rows_len+32(FP), R2
	MOVD coef_base+48(FP), R0

rows:
	NEXT_ROWS
	VLD4R.P 16(R0), [V0.S4, V1.S4, V2.S4, V3.S4]
	MOVD    R4, R6

eights:
	VLD1   (R5), [V16.S4, V17.S4]
	WIDEN_FMA(R8, V0, V0, V16, V17)
	WIDEN_FMA(R9, V1, V1, V16, V17)
	WIDEN_FMA(R10, V2, V2, V16, V17)
	WIDEN_FMA(R11, V3, V3, V16, V17)
	VST1.P [V16.S4, V17.S4], 32(R5)
	SUBS   $8, R6
	BGT    eights
	SUBS   $4, R2
	BGT    rows
	RET
