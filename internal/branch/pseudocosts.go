// Package branch holds the techniques that split a box.
package branch

import (
	"cmp"
	"math"
	"slices"

	"sbbsolve/internal/bnb/seam"
	"sbbsolve/internal/expr"
)

var inf = math.Inf(1)

// upBias is the fraction above which a plunge goes up, unless the history says that one way is cheaper.
const upBias = 0.3

// Pseudocosts splits the fractional integer of the first priority whose history promises most.
type Pseudocosts struct{ ranking ranking }

// Split implements seam.Splitter.
func (t *Pseudocosts) Split(v *seam.View) (seam.Choice, seam.Verdict) {
	if !v.LP.Solved || !v.LP.HasFractional() {
		return seam.Choice{}, seam.Pass
	}
	return chooseInteger(v, t.ranking.rank(v)[0].slot), seam.Found
}

func chooseInteger(v *seam.View, slot expr.ID) seam.Choice {
	c := seam.Choose(v.LP.IntegerSplit(slot))
	c.UpFirst = c.At-c.Below > upBias
	// Where points are scarce or the model is nonconvex, the cheap side is too often one that only the LP finds feasible.
	gains := v.History.ExpectedGains(&c.Split)
	if gains[0] != gains[1] && v.Bleak == 0 && v.Points.Cutoff() < inf && !v.Model.Structure.IsNonconvex() {
		c.UpFirst = gains[1] < gains[0]
	}
	return c
}

type candidate struct {
	slot  expr.ID
	score float64
}

type ranking []candidate

// rank lists the fractional integers of the first priority, the most promising first.
func (r *ranking) rank(v *seam.View) ranking {
	*r = (*r)[:0]
	first := inf
	for _, slot := range v.Model.Integers {
		priority := cmp.Or(v.Model.Vars[slot].Priority, 1)
		if !v.LP.IsFractional(slot) || priority > first {
			continue
		}
		if priority < first {
			first, *r = priority, (*r)[:0]
		}
		s := v.LP.IntegerSplit(slot)
		*r = append(*r, candidate{slot, productScore(v, v.History.ExpectedGains(&s)) * (1 + 1e-3*(s.At-s.Below)*(s.Above-s.At))})
	}
	slices.SortStableFunc(*r, func(x, y candidate) int { return cmp.Compare(y.score, x.score) })
	return *r
}

// productScore rates a split by both its gains. The floor keeps one gain from hiding the other.
func productScore(v *seam.View, gains [2]float64) float64 {
	floor := 1e-6 * (1e-3 + math.Abs(v.LP.Value))
	return max(gains[0], floor) * max(gains[1], floor)
}
