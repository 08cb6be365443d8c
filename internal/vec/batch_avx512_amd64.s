//go:build !noasm

#include "textflag.h"

// The batch kernels hold a register of each of four rows in Z24 to Z27, and use it for every
// vector. Z0 to Z23 are the vectors' sums or coefficients, four to a vector.
//
//	R8 to R11   the rows        AX  bytes into them     SI  interleaved
//	R12 to R15  the next rows   CX  elements left       DI  numbers, or the bytes
//	                                                        of interleaved for each step

#define START \
	MOVQ (BX), R8;     \
	MOVQ 24(BX), R9;   \
	MOVQ 48(BX), R10;  \
	MOVQ 72(BX), R11;  \
	MOVQ 96(BX), R12;  \
	MOVQ 120(BX), R13; \
	MOVQ 144(BX), R14; \
	MOVQ 168(BX), R15; \
	MOVQ 8(BX), CX;    \
	XORQ AX, AX

#define PREFETCH \
	PREFETCHT1 (R12)(AX*1); \
	PREFETCHT1 (R13)(AX*1); \
	PREFETCHT1 (R14)(AX*1); \
	PREFETCHT1 (R15)(AX*1)

// LOAD masks the last elements, and leaves zeros beyond them.
#define LOAD \
	MOVL      $8, DX;                 \
	CMPQ      CX, DX;                 \
	CMOVQLT   CX, DX;                 \
	XORL      BX, BX;                 \
	BTSL      DX, BX;                 \
	DECL      BX;                     \
	KMOVW     BX, K1;                 \
	VMOVUPD.Z (R8)(AX*1), K1, Z24;    \
	VMOVUPD.Z (R9)(AX*1), K1, Z25;    \
	VMOVUPD.Z (R10)(AX*1), K1, Z26;   \
	VMOVUPD.Z (R11)(AX*1), K1, Z27

#define WIDEN(row, z) \
	VPMOVSXWD (row)(AX*1), z; \
	VCVTDQ2PS z, z

#define LOAD_INT16 \
	WIDEN(R8, Z24);  \
	WIDEN(R9, Z25);  \
	WIDEN(R10, Z26); \
	WIDEN(R11, Z27)

// NEXT sets the flags for a jump back.
#define NEXT(elements, bytes) \
	ADDQ DI, SI;     \
	ADDQ $bytes, AX; \
	SUBQ $elements, CX

#define EACH_VECTOR(do) \
	do(0, Z0, Z1, Z2, Z3);     \
	do(1, Z4, Z5, Z6, Z7);     \
	do(2, Z8, Z9, Z10, Z11);   \
	do(3, Z12, Z13, Z14, Z15); \
	do(4, Z16, Z17, Z18, Z19); \
	do(5, Z20, Z21, Z22, Z23)

#define STOP_AT(vectors) \
	CMPQ DI, $(64*vectors); \
	JEQ  next

// USED_VECTORS are at least two.
#define USED_VECTORS(do) \
	do(0, Z0, Z1, Z2, Z3);     \
	do(1, Z4, Z5, Z6, Z7);     \
	STOP_AT(2);                \
	do(2, Z8, Z9, Z10, Z11);   \
	STOP_AT(3);                \
	do(3, Z12, Z13, Z14, Z15); \
	STOP_AT(4);                \
	do(4, Z16, Z17, Z18, Z19); \
	STOP_AT(5);                \
	do(5, Z20, Z21, Z22, Z23)

#define CLEAR(vector, a, b, c, d) \
	VPXORQ a, a, a; \
	VPXORQ b, b, b; \
	VPXORQ c, c, c; \
	VPXORQ d, d, d

#define MULTIPLY(vector, a, b, c, d) \
	VMOVUPS (64*vector)(SI), Z28; \
	FMA     Z24, Z28, a;        \
	FMA     Z25, Z28, b;        \
	FMA     Z26, Z28, c;        \
	FMA     Z27, Z28, d

#define COEFFICIENTS(vector, a, b, c, d) \
	BROADCAST (SIZE*(4*vector))(DI), a;   \
	BROADCAST (SIZE*(4*vector+1))(DI), b; \
	BROADCAST (SIZE*(4*vector+2))(DI), c; \
	BROADCAST (SIZE*(4*vector+3))(DI), d

#define COMBINE(vector, a, b, c, d) \
	VMOVUPS (64*vector)(SI), Z28; \
	FMA     Z24, a, Z28;        \
	FMA     Z25, b, Z28;        \
	FMA     Z26, c, Z28;        \
	FMA     Z27, d, Z28;        \
	VMOVUPS Z28, (64*vector)(SI)

// FOLD adds the halves of a vector's sums into Y0 to Y3, which the first vector has left by then.
// It and STORE add in the order of the kernels for one vector.
#define FOLD_ONE(z, to) \
	VEXTRACTF64X4 $1, z, Y28; \
	ADD           Z28, z, to

#define FOLD(a, b, c, d) \
	FOLD_ONE(a, Z0); \
	FOLD_ONE(b, Z1); \
	FOLD_ONE(c, Z2); \
	FOLD_ONE(d, Z3)

#define FMA VFMADD231PD
#define ADD VADDPD
#define BROADCAST VBROADCASTSD
#define SIZE 8

#define STORE(vector, a, b, c, d) \
	FOLD(a, b, c, d);             \
	VHADDPD    Y1, Y0, Y0;        \
	VHADDPD    Y3, Y2, Y2;        \
	VPERM2F128 $0x20, Y2, Y0, Y1; \
	VPERM2F128 $0x31, Y2, Y0, Y3; \
	VADDPD     Y3, Y1, Y1;        \
	VMOVUPD    Y1, (32*vector)(DI)

// func dotsBatchAVX512(numbers *[MaxBatch][4]float64, rows *[8][]float64, interleaved []float64, stride int)
TEXT ·dotsBatchAVX512(SB), NOSPLIT, $0-48
	MOVQ rows+8(FP), BX
	MOVQ interleaved_base+16(FP), SI
	START
	EACH_VECTOR(CLEAR)
	MOVQ stride+40(FP), DI

elements:
	PREFETCH
	LOAD
	USED_VECTORS(MULTIPLY)

next:
	NEXT(8, 64)
	JGT elements
	MOVQ numbers+0(FP), DI
	EACH_VECTOR(STORE)
	VZEROUPPER
	RET

// func addRowsBatchAVX512(numbers *[MaxBatch][4]float64, rows *[8][]float64, interleaved []float64, stride int)
TEXT ·addRowsBatchAVX512(SB), NOSPLIT, $0-48
	MOVQ numbers+0(FP), DI
	MOVQ rows+8(FP), BX
	MOVQ interleaved_base+16(FP), SI
	START
	EACH_VECTOR(COEFFICIENTS)
	MOVQ stride+40(FP), DI

elements:
	PREFETCH
	LOAD
	USED_VECTORS(COMBINE)

next:
	NEXT(8, 64)
	JGT elements
	VZEROUPPER
	RET

#undef FMA
#undef ADD
#undef BROADCAST
#undef SIZE
#undef STORE
#define FMA VFMADD231PS
#define ADD VADDPS
#define BROADCAST VBROADCASTSS
#define SIZE 4

#define STORE(vector, a, b, c, d) \
	FOLD(a, b, c, d);        \
	VHADDPS      Y1, Y0, Y0; \
	VHADDPS      Y3, Y2, Y2; \
	VHADDPS      Y2, Y0, Y0; \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPS       X1, X0, X0; \
	VMOVUPS      X0, (16*vector)(DI)

// func dotsBatchInt16AVX512(numbers *[MaxBatch][4]float32, rows *[8][]int16, interleaved []float32, stride int)
TEXT ·dotsBatchInt16AVX512(SB), NOSPLIT, $0-48
	MOVQ rows+8(FP), BX
	MOVQ interleaved_base+16(FP), SI
	START
	EACH_VECTOR(CLEAR)
	MOVQ stride+40(FP), DI

elements:
	PREFETCH
	LOAD_INT16
	USED_VECTORS(MULTIPLY)

next:
	NEXT(16, 32)
	JGT elements
	MOVQ numbers+0(FP), DI
	EACH_VECTOR(STORE)
	VZEROUPPER
	RET

// func addRowsBatchInt16AVX512(numbers *[MaxBatch][4]float32, rows *[8][]int16, interleaved []float32, stride int)
TEXT ·addRowsBatchInt16AVX512(SB), NOSPLIT, $0-48
	MOVQ numbers+0(FP), DI
	MOVQ rows+8(FP), BX
	MOVQ interleaved_base+16(FP), SI
	START
	EACH_VECTOR(COEFFICIENTS)
	MOVQ stride+40(FP), DI

elements:
	PREFETCH
	LOAD_INT16
	USED_VECTORS(COMBINE)

next:
	NEXT(16, 32)
	JGT elements
	VZEROUPPER
	RET
