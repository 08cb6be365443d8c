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

// DEVIATE adds four elements' weighted deviations from Y8 to sum, and their squares to squares.
#define DEVIATE(offset, sum, squares) \
	VMOVUPD     offset(SI)(AX*8), Y9; \
	VSUBPD      Y8, Y9, Y9; \
	VMULPD      offset(DI)(AX*8), Y9, Y9; \
	VADDPD      Y9, sum, sum; \
	VFMADD231PD Y9, Y9, squares

// func momentsAVX2(x, w []float64, centre float64) (sum, squares float64)
TEXT ·momentsAVX2(SB), NOSPLIT, $0-72
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	MOVQ         w_base+24(FP), DI
	VBROADCASTSD centre+48(FP), Y8
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3
	VXORPD       Y4, Y4, Y4
	VXORPD       Y5, Y5, Y5
	BEGIN(16)
	JZ           narrow

wide:
	DEVIATE(0, Y2, Y0)
	DEVIATE(32, Y3, Y1)
	DEVIATE(64, Y2, Y4)
	DEVIATE(96, Y3, Y5)
	ADDQ $16, AX
	CMPQ AX, DX
	JLT  wide

narrow:
	LEAQ 4(AX), DX
	CMPQ DX, CX
	JGT  gather
	DEVIATE(0, Y2, Y0)
	MOVQ DX, AX
	JMP  narrow

gather:
	VADDPD       Y4, Y0, Y0
	VADDPD       Y5, Y1, Y1
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	SUM
	VEXTRACTF128 $1, Y2, X3
	VADDPD       X3, X2, X2
	VHADDPD      X2, X2, X2

scalar:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (SI)(AX*8), X4
	VSUBSD      X8, X4, X4
	VMULSD      (DI)(AX*8), X4, X4
	VADDSD      X4, X2, X2
	VFMADD231SD X4, X4, X0
	INCQ        AX
	JMP         scalar

done:
	VZEROUPPER
	MOVSD X2, sum+56(FP)
	MOVSD X0, squares+64(FP)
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

// func tangentsAVX2(dst, x []float64, a, b float64)
TEXT ·tangentsAVX2(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD a+48(FP), Y2
	VBROADCASTSD b+56(FP), Y3
	VPCMPEQQ     Y4, Y4, Y4
	VPSRLQ       $54, Y4, Y5
	VPSLLQ       $52, Y5, Y5 // 1.0
	VPSRLQ       $1, Y4, Y4  // all but the sign
	BEGIN(4)
	JZ           done

wide:
	VANDPD  (SI)(AX*8), Y4, Y0
	VMULPD  Y0, Y0, Y1
	VSUBPD  Y1, Y5, Y1
	VANDPD  Y4, Y1, Y1
	VSQRTPD Y1, Y1
	VADDPD  Y3, Y1, Y1
	VMULPD  Y2, Y0, Y0
	VDIVPD  Y1, Y0, Y0
	VMOVUPD Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, DX
	JLT     wide

done:
	VZEROUPPER
	RET
