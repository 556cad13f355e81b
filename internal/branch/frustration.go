package branch

import (
	"math"

	"sbbsolve/internal/bnb/seam"
	"sbbsolve/internal/expr"
)

// Frustration splits a box that was bounded roughly, where no LP can try the splits. It takes the binary whose
// products most leave open whether it equals the other factor, above all where that factor is settled.
type Frustration struct{ scores []float64 }

// Split implements seam.Splitter.
func (t *Frustration) Split(v *seam.View) (seam.Choice, seam.Verdict) {
	const unsettled = 0.1
	l, s := v.LP, v.Model.Structure
	if !l.IsRough {
		return seam.Choice{}, seam.Pass
	}
	t.scores = append(t.scores[:0], make([]float64, s.Vars)...)
	for _, term := range s.Terms {
		n := &s.Nodes[term.Slot]
		if n.Kind != expr.Mul || int(max(n.A, n.B)) >= s.Vars {
			continue
		}
		x, y, column := l.Point[n.A], l.Point[n.B], s.Column[term.Slot]
		differ := x + y - 2*l.Point[column]
		doubt := max(min(differ, 1-differ), 0) * math.Abs(l.Program.LP.Cost[column])
		t.scores[n.A] += doubt * (unsettled + math.Abs(2*y-1))
		t.scores[n.B] += doubt * (unsettled + math.Abs(2*x-1))
	}
	best, highest := expr.ID(-1), 0.0
	for _, slot := range v.Model.Integers {
		if !l.IsFractional(slot) {
			continue
		}
		split := l.IntegerSplit(slot)
		if score := t.scores[slot] * math.Sqrt(productScore(v, v.History.ExpectedGains(&split))); score > highest {
			best, highest = slot, score
		}
	}
	if best < 0 {
		return seam.Choice{}, seam.Pass
	}
	return chooseInteger(v, best), seam.Found
}
