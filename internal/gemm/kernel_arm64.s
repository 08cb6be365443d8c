//go:build !noasm

#include "textflag.h"

// The kernel keeps a row of the tile in four vector registers, V0 to V23 in all.
// V24 to V27 hold a row of b or of c, and V28 an entry of a or alpha.
//
//	R0  steps left   R3  rowStride, in bytes   R8 to R13  the six rows of a
//	R1  b            R4  colStride
//	R2  c            R5  cStride

#define START_ROW(s0, s1, s2, s3) \
	VMOVI $0, s0.B16; \
	VMOVI $0, s1.B16; \
	VMOVI $0, s2.B16; \
	VMOVI $0, s3.B16

// STEP_ROW adds the next entry of a row of a, times the row of b, to a row of the tile.
#define STEP_ROW(row, s0, s1, s2, s3) \
	VLD1R.P (row)(R4), [V28.D2];   \
	VFMLA   V24.D2, V28.D2, s0.D2; \
	VFMLA   V25.D2, V28.D2, s1.D2; \
	VFMLA   V26.D2, V28.D2, s2.D2; \
	VFMLA   V27.D2, V28.D2, s3.D2

// END_ROW adds alpha times a row of the tile to c, and moves to the next row.
#define END_ROW(s0, s1, s2, s3) \
	VLD1   (R2), [V24.D2, V25.D2, V26.D2, V27.D2]; \
	VFMLA  s0.D2, V28.D2, V24.D2;                  \
	VFMLA  s1.D2, V28.D2, V25.D2;                  \
	VFMLA  s2.D2, V28.D2, V26.D2;                  \
	VFMLA  s3.D2, V28.D2, V27.D2;                  \
	VST1.P [V24.D2, V25.D2, V26.D2, V27.D2], (R2)(R5)

// func tileNEON(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int)
TEXT ·tileNEON(SB), NOSPLIT, $0-112
	MOVD depth+0(FP), R0
	MOVD a_base+16(FP), R8
	MOVD rowStride+40(FP), R3
	MOVD colStride+48(FP), R4
	MOVD b_base+56(FP), R1
	MOVD c_base+80(FP), R2
	MOVD cStride+104(FP), R5
	LSL  $3, R3
	LSL  $3, R4
	LSL  $3, R5
	ADD  R3, R8, R9
	ADD  R3, R9, R10
	ADD  R3, R10, R11
	ADD  R3, R11, R12
	ADD  R3, R12, R13
	START_ROW(V0, V1, V2, V3)
	START_ROW(V4, V5, V6, V7)
	START_ROW(V8, V9, V10, V11)
	START_ROW(V12, V13, V14, V15)
	START_ROW(V16, V17, V18, V19)
	START_ROW(V20, V21, V22, V23)

step:
	VLD1.P 64(R1), [V24.D2, V25.D2, V26.D2, V27.D2]
	STEP_ROW(R8, V0, V1, V2, V3)
	STEP_ROW(R9, V4, V5, V6, V7)
	STEP_ROW(R10, V8, V9, V10, V11)
	STEP_ROW(R11, V12, V13, V14, V15)
	STEP_ROW(R12, V16, V17, V18, V19)
	STEP_ROW(R13, V20, V21, V22, V23)
	SUBS   $1, R0
	BGT    step

	FMOVD alpha+8(FP), F28
	VDUP  V28.D[0], V28.D2
	END_ROW(V0, V1, V2, V3)
	END_ROW(V4, V5, V6, V7)
	END_ROW(V8, V9, V10, V11)
	END_ROW(V12, V13, V14, V15)
	END_ROW(V16, V17, V18, V19)
	END_ROW(V20, V21, V22, V23)
	RET
