//go:build !noasm

#include "textflag.h"

// func rotateAVX2(x, y []float64, cos, sin float64)
TEXT ·rotateAVX2(SB), NOSPLIT, $0-64
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	MOVQ         y_base+24(FP), DI
	VBROADCASTSD cos+48(FP), Y0
	VBROADCASTSD sin+56(FP), Y1
	XORQ         AX, AX

step:
	VMOVUPD      (SI)(AX*8), Y2
	VMOVUPD      (DI)(AX*8), Y3
	VMULPD       Y0, Y2, Y4
	VMULPD       Y0, Y3, Y5
	VFNMADD231PD Y1, Y3, Y4     // cos x - sin y
	VFMADD231PD  Y1, Y2, Y5     // sin x + cos y
	VMOVUPD      Y4, (SI)(AX*8)
	VMOVUPD      Y5, (DI)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          step

	VZEROUPPER
	RET
