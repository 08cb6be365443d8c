package solver

import "github.com/ladmpsap/pathway/internal/vec"

// overRelaxation is ρ, by which each step is lengthened. Any factor below 2
// converges, since an iteration without smooth terms is one of the proximal point
// method (Eckstein and Bertsekas, 1992).
const overRelaxation = 1.9

// overRelax sets s to s + ρ (f - s).
func overRelax(s, f []float64) {
	for k, v := range f[:len(s)] {
		s[k] += overRelaxation * (v - s[k])
	}
}

// iterateFused moves cur by n over-relaxed iterations that nobody looks at. It
// needs S = I. Cheap iterations wait on memory, so it carries λ̂ = λ + β v in place
// of λ, and does all the work on a piece of the rows at once:
//
//	λ̂ += ρ β (2 v⁺ - v),  v += ρ (v⁺ - v).
func (l *loop) iterateFused(n int) {
	v := l.cur.violation
	l.predict(v)
	var buffer [piece]float64
	for i, b := range l.blocks {
		defer func(scratch []float64) { b.scratch, b.descended = scratch, false }(b.scratch)
		b.scratch = l.next.x[i] // nobody will ask for A'λ̂
	}
	for range n {
		l.workers.run()
		for at := 0; at < len(v); at += piece {
			end := min(at+piece, len(v))
			next, v, lambdaHat := buffer[:end-at], v[at:end], l.lambdaHat[at:end]
			l.sumPiece(next, at)
			step := overRelaxation * l.beta
			for k, plus := range next {
				change := plus - v[k]
				lambdaHat[k] += step * (plus + change)
				v[k] += overRelaxation * change
			}
			l.relaxDirect(at, end)
		}
		for i, b := range l.blocks {
			if b.descended = b.direct; !b.direct {
				overRelax(l.cur.x[i], l.next.x[i])
			}
		}
	}
	vec.AddScaled(l.cur.multiplier, l.lambdaHat, -l.beta, v)
	l.relaxations -= n
	l.penalty.seen += n
}

// relaxDirect over-relaxes the coordinates of the direct blocks that lie in the
// rows from first to end, and begins their next update.
func (l *loop) relaxDirect(first, end int) {
	for i, b := range l.blocks {
		from, to := max(first, b.Offset), min(end, b.Offset+b.rows)
		if !b.direct || from >= to {
			continue
		}
		x, next := l.cur.x[i][from-b.Offset:to-b.Offset], l.next.x[i][from-b.Offset:to-b.Offset]
		overRelax(x, next)
		vec.AddScaled(next, x, -b.step*b.factor, l.lambdaHat[from:to])
	}
}
