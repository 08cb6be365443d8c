//go:build !noasm

#include "textflag.h"

// func factorsAVX2(v, steps []float64, weight float64)
// The length is a positive multiple of 4.
TEXT ·factorsAVX2(SB), NOSPLIT, $0-56
	MOVQ         v_base+0(FP), DI
	MOVQ         v_len+8(FP), CX
	MOVQ         steps_base+24(FP), SI
	VBROADCASTSD weight+48(FP), Y3
	VXORPD       Y4, Y4, Y4
	VPCMPEQQ     Y5, Y5, Y5
	VPSRLQ       $54, Y5, Y5
	VPSLLQ       $52, Y5, Y5 // 1.0
	XORQ         AX, AX

loop:
	VSUBPD  (DI)(AX*8), Y4, Y0
	VSQRTPD Y0, Y0             // length
	VMULPD  (SI)(AX*8), Y3, Y1 // threshold
	VCMPPD  $2, Y1, Y0, Y2     // length <= threshold
	VDIVPD  Y0, Y1, Y0
	VSUBPD  Y0, Y5, Y0
	VANDNPD Y0, Y2, Y0
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET
