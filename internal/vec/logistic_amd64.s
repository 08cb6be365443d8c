//go:build !noasm

#include "textflag.h"

// exp(-x) = 2^k exp(r), with k = round(-x / ln 2) and r = -x - k ln 2. As
// |r| <= ln 2 / 2, the Taylor series to r^12 is exact to 2e-16.

DATA reduction<>+0(SB)/8, $700.0 // largest argument
DATA reduction<>+8(SB)/8, $(-700.0)
DATA reduction<>+16(SB)/8, $(-1.4426950408889634) // -1 / ln 2
DATA reduction<>+24(SB)/8, $6755399441055744.0 // 1.5 * 2^52: adding it rounds to an integer
DATA reduction<>+32(SB)/8, $0.6931471803691238 // ln 2, leading 32 bits
DATA reduction<>+40(SB)/8, $1.9082149292705877e-10 // ln 2, the rest
GLOBL reduction<>(SB), RODATA|NOPTR, $48

// 1/12!, 1/11!, ..., 1/2!, 1
DATA taylor<>+0(SB)/8, $2.08767569878681e-09
DATA taylor<>+8(SB)/8, $2.505210838544172e-08
DATA taylor<>+16(SB)/8, $2.755731922398589e-07
DATA taylor<>+24(SB)/8, $2.7557319223985893e-06
DATA taylor<>+32(SB)/8, $2.48015873015873e-05
DATA taylor<>+40(SB)/8, $0.0001984126984126984
DATA taylor<>+48(SB)/8, $0.001388888888888889
DATA taylor<>+56(SB)/8, $0.008333333333333333
DATA taylor<>+64(SB)/8, $0.041666666666666664
DATA taylor<>+72(SB)/8, $0.16666666666666666
DATA taylor<>+80(SB)/8, $0.5
DATA taylor<>+88(SB)/8, $1.0
GLOBL taylor<>(SB), RODATA|NOPTR, $96

// HORNER sets Y3 = Y3 r + the coefficient at the given offset.
#define HORNER(offset) \
	VBROADCASTSD taylor<>+offset(SB), Y4; \
	VFMADD213PD  Y4, Y0, Y3

// func logisticAVX2(dst, x []float64)
TEXT ·logisticAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD reduction<>+0(SB), Y8
	VBROADCASTSD reduction<>+8(SB), Y9
	VBROADCASTSD reduction<>+16(SB), Y10
	VBROADCASTSD reduction<>+24(SB), Y11
	VBROADCASTSD reduction<>+32(SB), Y12
	VBROADCASTSD reduction<>+40(SB), Y13
	VBROADCASTSD taylor<>+88(SB), Y14
	XORQ         AX, AX

loop:
	CMPQ AX, CX
	JGE  done

	// In this order of operands, a NaN passes through.
	VMINPD (SI)(AX*8), Y8, Y0
	VMAXPD Y0, Y9, Y0

	VMOVAPD      Y11, Y1
	VFMADD231PD  Y10, Y0, Y1 // k, in the low bits of Y1
	VSUBPD       Y11, Y1, Y2 // k
	VFNMSUB231PD Y12, Y2, Y0
	VFNMADD231PD Y13, Y2, Y0 // r

	VBROADCASTSD taylor<>+0(SB), Y3
	HORNER(8)
	HORNER(16)
	HORNER(24)
	HORNER(32)
	HORNER(40)
	HORNER(48)
	HORNER(56)
	HORNER(64)
	HORNER(72)
	HORNER(80)
	HORNER(88)
	VFMADD213PD Y14, Y0, Y3 // exp(r)

	VPSLLQ      $52, Y1, Y1
	VPADDQ      Y14, Y1, Y1 // 2^k
	VFMADD213PD Y14, Y1, Y3 // 1 + exp(-x)
	VDIVPD      Y3, Y14, Y3
	VMOVUPD     Y3, (DI)(AX*8)
	ADDQ        $4, AX
	JMP         loop

done:
	VZEROUPPER
	RET
