//go:build !noasm

#include "textflag.h"

// The batch kernels hold two registers of the rows in Y12 and Y13, and use them for every vector.
// Y0 to Y11 are the vectors' sums, two to a vector.
//
//	BX to CX  the rows' headers     SI to DX  interleaved     DI   numbers
//	AX        bytes into the rows   R10       stride    R11  walks interleaved or the headers

#define STOP_AT(vectors, label) \
	CMPQ R10, $(64*vectors); \
	JEQ  label

// USED_VECTORS are at least two.
#define USED_VECTORS(do, done) \
	do(0, Y0, Y1);    \
	do(1, Y2, Y3);    \
	STOP_AT(2, done); \
	do(2, Y4, Y5);    \
	STOP_AT(3, done); \
	do(3, Y6, Y7);    \
	STOP_AT(4, done); \
	do(4, Y8, Y9);    \
	STOP_AT(5, done); \
	do(5, Y10, Y11);  \
done:

// ENDS turns the lengths in CX and DX into ends, and the elements in AX into bytes.
#define ENDS \
	LEAQ  (CX)(CX*2), CX;    \
	LEAQ  (BX)(CX*8), CX;    \
	LEAQ  (SI)(DX*SIZE), DX; \
	IMULQ $(ROW_LINE*SIZE/64), AX

#define LOAD_SUMS(vector, a, b) \
	VMOVUPS (32*vector)(DI), a; \
	VMOVUPS (32*(6+vector))(DI), b

#define STORE_SUMS(vector, a, b) \
	VMOVUPS a, (32*vector)(DI); \
	VMOVUPS b, (32*(6+vector))(DI)

#define MULTIPLY(offset, a, b) \
	VMOVUPS (offset)(R11), Y14; \
	FMA     Y12, Y14, a;        \
	FMA     Y13, Y14, b

#define MULTIPLY_FRONT(vector, a, b) MULTIPLY(64*vector, a, b)
#define MULTIPLY_BACK(vector, a, b) MULTIPLY(64*vector+32, a, b)

// DOTS takes the rows in pairs, through R8 and R9, and asks for their next tile.
#define DOTS \
	ENDS;                              \
pair:                                  \
	MOVQ (BX), R8;                     \
	MOVQ 24(BX), R9;                   \
	ADDQ AX, R8;                       \
	ADDQ AX, R9;                       \
	MOVQ SI, R11;                      \
	USED_VECTORS(LOAD_SUMS, line);       \
	PREFETCHT1 (12*ROW_LINE)(R8);      \
	PREFETCHT1 (12*ROW_LINE)(R9);      \
	LOAD((R8), Y12);                   \
	LOAD((R9), Y13);                   \
	USED_VECTORS(MULTIPLY_FRONT, front); \
	LOAD((ROW_LINE/2)(R8), Y12);       \
	LOAD((ROW_LINE/2)(R9), Y13);       \
	USED_VECTORS(MULTIPLY_BACK, back);   \
	ADDQ $ROW_LINE, R8;                \
	ADDQ $ROW_LINE, R9;                \
	ADDQ R10, R11;                     \
	CMPQ R11, DX;                      \
	JCS  line;                         \
	USED_VECTORS(STORE_SUMS, stored);    \
	ADDQ $(32*12), DI;                 \
	ADDQ $48, BX;                      \
	CMPQ BX, CX;                       \
	JCS  pair;                         \
	VZEROUPPER

#define LOAD_LINE(vector, a, b) \
	VMOVUPS (64*vector)(SI), a; \
	VMOVUPS (64*vector+32)(SI), b

#define STORE_LINE(vector, a, b) \
	VMOVUPS a, (64*vector)(SI); \
	VMOVUPS b, (64*vector+32)(SI)

#define COMBINE(vector, a, b) \
	BROADCAST (SIZE*vector)(R9), Y14; \
	FMA       Y12, Y14, a;          \
	FMA       Y13, Y14, b

// ADD_ROWS adds every row to a line of each vector. R8 is the row, and R9 has its coefficients.
#define ADD_ROWS \
	ENDS;                              \
line:                                  \
	MOVQ BX, R11;                      \
	MOVQ DI, R9;                       \
	USED_VECTORS(LOAD_LINE, row);        \
	MOVQ (R11), R8;                    \
	PREFETCHT0 (8*ROW_LINE)(R8)(AX*1); \
	LOAD((R8)(AX*1), Y12);             \
	LOAD((ROW_LINE/2)(R8)(AX*1), Y13); \
	USED_VECTORS(COMBINE, added);        \
	ADDQ $(6*SIZE), R9;                \
	ADDQ $24, R11;                     \
	CMPQ R11, CX;                      \
	JCS  row;                          \
	USED_VECTORS(STORE_LINE, stored);    \
	ADDQ $ROW_LINE, AX;                \
	ADDQ R10, SI;                      \
	CMPQ SI, DX;                       \
	JCS  line;                         \
	VZEROUPPER

#define ARGUMENTS \
	MOVQ numbers+0(FP), DI;     \
	MOVQ rows_base+8(FP), BX;   \
	MOVQ rows_len+16(FP), CX;   \
	MOVQ from+32(FP), AX;       \
	MOVQ interleaved_base+40(FP), SI; \
	MOVQ interleaved_len+48(FP), DX;  \
	MOVQ stride+64(FP), R10

// SIZE is that of a vector's element, and ROW_LINE the bytes of a row that go with a line of them.
#define SIZE 8
#define ROW_LINE 64
#define FMA VFMADD231PD
#define BROADCAST VBROADCASTSD
#define LOAD(address, y) VMOVUPD address, y

// func dotsBatchAVX2(numbers *float64, rows [][]float64, from int, interleaved []float64, stride int)
TEXT ·dotsBatchAVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	DOTS
	RET

// func addRowsBatchAVX2(numbers *float64, rows [][]float64, from int, interleaved []float64, stride int)
TEXT ·addRowsBatchAVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	ADD_ROWS
	RET

#undef SIZE
#undef ROW_LINE
#undef FMA
#undef BROADCAST
#undef LOAD
#define SIZE 4
#define ROW_LINE 32
#define FMA VFMADD231PS
#define BROADCAST VBROADCASTSS
#define LOAD(address, y) \
	VPMOVSXWD address, y; \
	VCVTDQ2PS y, y

// func dotsBatchInt16AVX2(numbers *float32, rows [][]int16, from int, interleaved []float32, stride int)
TEXT ·dotsBatchInt16AVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	DOTS
	RET

// func addRowsBatchInt16AVX2(numbers *float32, rows [][]int16, from int, interleaved []float32, stride int)
TEXT ·addRowsBatchInt16AVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	ADD_ROWS
	RET
