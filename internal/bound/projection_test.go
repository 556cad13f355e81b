package bound_test

import (
	"testing"

	"sbbsolve/internal/bnb/seam/seamtest"
	"sbbsolve/internal/bound"
)

func TestProjectionKeepsFeasiblePoints(t *testing.T) {
	seamtest.KeepsFeasiblePoints(t, func(p *seamtest.Planted) bool {
		if !p.Lift() || !p.Solve() {
			return false
		}
		p.LP.Program.AddFixed([]int32{0}, []float64{1}, p.Point[0]+1) // it waits for a rounding cut
		p.Spend(1e7)
		return p.LP.Solve() && new(bound.Projection).Bound(p.View)
	})
}
