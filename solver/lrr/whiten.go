package lrr

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
)

// whitener applies (A A')^-½ for the constraint A(Z, L, F) = X Z + L X + γ F.
//
// A A' maps D to X X'D + D X'X + γ² D. With X = U S V', it multiplies the part
// of D along u_i v_j' by s_i² + s_j² + γ², where s is 0 outside the spans of U
// and V. So with w(a, b) = (a² + b² + γ²)^-½, the result is
//
//	outside D + U diag(edge) U'D + D V diag(edge) V' + U (core ∘ U'D V) V'.
type whitener struct {
	u, v    gemm.Matrix
	outside float64     // w(0, 0)
	edge    []float64   // w(s_i, 0) - outside
	core    gemm.Matrix // w(s_i, s_j) - edge_i - edge_j - outside

	ud, dv, udv gemm.Matrix
}

func newWhitener(x svd.Factors, gamma float64) *whitener {
	rank := len(x.S)
	w := &whitener{
		u: x.U, v: x.V, outside: 1 / gamma, edge: make([]float64, rank), core: gemm.New(rank, rank),
		ud: gemm.New(rank, x.V.Rows), dv: gemm.New(x.U.Rows, rank), udv: gemm.New(rank, rank),
	}
	for i, s := range x.S {
		w.edge[i] = 1/math.Hypot(s, gamma) - w.outside
	}
	for i, a := range x.S {
		for j, b := range x.S {
			w.core.Set(i, j, 1/math.Hypot(math.Hypot(a, b), gamma)-w.edge[i]-w.edge[j]-w.outside)
		}
	}
	return w
}

// apply whitens d in place.
func (w *whitener) apply(d gemm.Matrix) {
	gemm.Mul(w.ud, w.u.T(), d)
	gemm.Mul(w.dv, d, w.v)
	gemm.Mul(w.udv, w.ud, w.v)
	floats.Mul(w.udv.Data, w.core.Data)
	w.ud.T().ScaleCols(w.edge)
	w.dv.ScaleCols(w.edge)
	gemm.AddMul(w.ud, 1, w.udv, w.v.T())
	floats.Scale(w.outside, d.Data)
	gemm.AddMul(d, 1, w.u, w.ud)
	gemm.AddMul(d, 1, w.dv, w.v.T())
}
