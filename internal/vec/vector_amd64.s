//go:build !noasm

#include "textflag.h"

// In each kernel AX is the index of the next element and CX the length. The
// wide loop runs while AX < DX, and a scalar loop finishes.

// BEGIN starts a loop that takes width elements a turn.
#define BEGIN(width) \
	XORQ AX, AX; \
	MOVQ CX, DX; \
	ANDQ $-width, DX

// SUM leaves the sum of Y0's four lanes in X0.
#define SUM \
	VEXTRACTF128 $1, Y0, X1; \
	VADDPD       X1, X0, X0; \
	VHADDPD      X0, X0, X0

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	BEGIN(16)
	JZ     narrow

wide:
	VMOVUPD     (SI)(AX*8), Y4
	VMOVUPD     32(SI)(AX*8), Y5
	VMOVUPD     64(SI)(AX*8), Y6
	VMOVUPD     96(SI)(AX*8), Y7
	VFMADD231PD (DI)(AX*8), Y4, Y0
	VFMADD231PD 32(DI)(AX*8), Y5, Y1
	VFMADD231PD 64(DI)(AX*8), Y6, Y2
	VFMADD231PD 96(DI)(AX*8), Y7, Y3
	ADDQ        $16, AX
	CMPQ        AX, DX
	JLT         wide
	VADDPD      Y1, Y0, Y0
	VADDPD      Y3, Y2, Y2
	VADDPD      Y2, Y0, Y0

narrow:
	LEAQ        4(AX), DX
	CMPQ        DX, CX
	JGT         reduce
	VMOVUPD     (SI)(AX*8), Y4
	VFMADD231PD (DI)(AX*8), Y4, Y0
	MOVQ        DX, AX
	JMP         narrow

reduce:
	SUM

scalar:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (SI)(AX*8), X4
	VFMADD231SD (DI)(AX*8), X4, X0
	INCQ        AX
	JMP         scalar

done:
	VZEROUPPER
	MOVSD X0, ret+48(FP)
	RET

// func spreadAVX2(x, w []float64, centre float64) float64
TEXT ·spreadAVX2(SB), NOSPLIT, $0-64
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	MOVQ         w_base+24(FP), DI
	VBROADCASTSD centre+48(FP), Y2
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	BEGIN(8)
	JZ           scalar

wide:
	VSUBPD      (SI)(AX*8), Y2, Y4
	VSUBPD      32(SI)(AX*8), Y2, Y5
	VMULPD      (DI)(AX*8), Y4, Y4
	VMULPD      32(DI)(AX*8), Y5, Y5
	VFMADD231PD Y4, Y4, Y0
	VFMADD231PD Y5, Y5, Y1
	ADDQ        $8, AX
	CMPQ        AX, DX
	JLT         wide
	VADDPD      Y1, Y0, Y0
	SUM

scalar:
	CMPQ        AX, CX
	JGE         done
	VSUBSD      (SI)(AX*8), X2, X4
	VMULSD      (DI)(AX*8), X4, X4
	VFMADD231SD X4, X4, X0
	INCQ        AX
	JMP         scalar

done:
	VZEROUPPER
	MOVSD X0, ret+56(FP)
	RET

// func addScaledAVX2(dst, y []float64, a float64, x []float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         y_base+24(FP), BX
	VBROADCASTSD a+48(FP), Y2
	MOVQ         x_base+56(FP), SI
	BEGIN(4)
	JZ           scalar
	PCALIGN      $32

wide:
	VMOVUPD     (BX)(AX*8), Y0
	VFMADD231PD (SI)(AX*8), Y2, Y0
	VMOVUPD     Y0, (DI)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, DX
	JLT         wide

scalar:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (BX)(AX*8), X0
	VFMADD231SD (SI)(AX*8), X2, X0
	VMOVSD      X0, (DI)(AX*8)
	INCQ        AX
	JMP         scalar

done:
	VZEROUPPER
	RET

// func mulAVX2(dst, x, y []float64)
TEXT ·mulAVX2(SB), NOSPLIT, $0-72
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), CX
	MOVQ    x_base+24(FP), SI
	MOVQ    y_base+48(FP), BX
	BEGIN(4)
	JZ      scalar
	PCALIGN $32

wide:
	VMOVUPD (SI)(AX*8), Y0
	VMULPD  (BX)(AX*8), Y0, Y0
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, DX
	JLT     wide

scalar:
	CMPQ   AX, CX
	JGE    done
	VMOVSD (SI)(AX*8), X0
	VMULSD (BX)(AX*8), X0, X0
	VMOVSD X0, (DI)(AX*8)
	INCQ   AX
	JMP    scalar

done:
	VZEROUPPER
	RET

// func subMulAVX2(dst, y, a, x []float64)
TEXT ·subMulAVX2(SB), NOSPLIT, $0-96
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), CX
	MOVQ    y_base+24(FP), BX
	MOVQ    a_base+48(FP), R8
	MOVQ    x_base+72(FP), SI
	BEGIN(4)
	JZ      scalar
	PCALIGN $32

wide:
	VMOVUPD      (BX)(AX*8), Y0
	VMOVUPD      (R8)(AX*8), Y1
	VFNMADD231PD (SI)(AX*8), Y1, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, DX
	JLT          wide

scalar:
	CMPQ         AX, CX
	JGE          done
	VMOVSD       (BX)(AX*8), X0
	VMOVSD       (R8)(AX*8), X1
	VFNMADD231SD (SI)(AX*8), X1, X0
	VMOVSD       X0, (DI)(AX*8)
	INCQ         AX
	JMP          scalar

done:
	VZEROUPPER
	RET
