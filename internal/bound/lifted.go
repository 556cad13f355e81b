// Package bound holds the techniques that bound a box.
package bound

import (
	"math"

	"sbbsolve/internal/bnb/seam"
	"sbbsolve/internal/expr"
	"sbbsolve/internal/lpsolve/lp"
	"sbbsolve/internal/relax"
)

var inf = math.Inf(1)

// Lifted bounds by the LP in which every operation has a column, with cuts at its solution in rounds.
type Lifted struct {
	sampling
	far []float64
}

// NewLifted returns the bounder. The options may ask for sampled cuts in every box, and for ranges refined by a scheme.
func NewLifted(o Options) *Lifted { return &Lifted{sampling: sampling{Options: o}} }

// Bound implements seam.Bounder.
func (t *Lifted) Bound(v *seam.View) bool {
	if v.LP.IsRough {
		return true
	}
	if t.renew(v) && t.NajmanMitsos {
		whole := relax.Lift(v.Model.Net.Tape, func(expr.ID) bool { return false })
		t.scheme = relax.NewScheme(t.Scheme, whole, relax.NewForm(whole, v.Box.Ranges), true)
	}
	if !t.boundByRanges(v) {
		return false
	}
	t.load(v)
	rounds := nodeCutRounds
	if v.Box.IsRoot() {
		rounds = rootCutRounds
	}
	if !solveWithCuts(v, rounds, &t.far) {
		return false
	}
	v.LP.Keep()
	return true
}

// load builds the LP of the present box from the best start at hand.
func (t *Lifted) load(v *seam.View) {
	l, p := v.LP, v.LP.Program
	var basis *lp.Basis
	switch {
	case v.Box.Pass > 0 || l.Inherited.IsRough():
		basis = p.Restore(l.Kept())
	case l.Inherited == nil:
		p.Clear()
		t.addSampledCuts(v)
		if _, best := v.Points.Best(); best != nil && len(v.Model.Integers) == 0 && v.Model.Structure.HasConvexParts() {
			copy(l.Point, best)
			l.LinearizeAt(l.Point)
		}
		l.Solver.Load(p.LP, nil)
		return
	case l.Continues && !l.Spoiled && t.Points == 0 && p.Cuts() <= 2*l.Inherited.Cuts()+10:
		// The parent's cuts still hold, and a split on an integer gains little by writing them anew.
		p.SyncBounds()
		return
	default:
		basis = p.Restore(l.Inherited)
	}
	if t.Points > 0 {
		t.addSampledCuts(v)
		for len(basis.Rows) < p.LP.Rows() {
			basis.Rows = append(basis.Rows, lp.Basic)
		}
	}
	l.Spoiled = false
	l.Solver.Load(p.LP, basis)
}

func (t *Lifted) addSampledCuts(v *seam.View) {
	for _, point := range t.sampler.Sample(v.Box.Variables()) {
		v.LP.LinearizeAt(point)
	}
}
