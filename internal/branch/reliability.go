package branch

import (
	"sbbsolve/internal/bnb/seam"
	"sbbsolve/internal/lpsolve/lp"
)

// Reliability is Pseudocosts, but tries each integer without a history in both directions on the LP
// (Achterberg, Koch and Martin, 2005). It passes once it has had its share of the work.
type Reliability struct {
	ranking ranking
	work    int64
}

// Split implements seam.Splitter.
func (t *Reliability) Split(v *seam.View) (seam.Choice, seam.Verdict) {
	const (
		share = 0.3
		// lookahead is how many integers in a row are tried without finding a better one.
		lookahead = 6
		// mostPasses ends a run of narrowings that would creep along an unbounded integer.
		mostPasses = 100
	)
	if !v.LP.Solved || v.LP.IsRough || !v.LP.HasFractional() || v.Box.Pass > mostPasses || !(float64(t.work) < share*float64(v.Work())+2e7) {
		return seam.Choice{}, seam.Pass
	}
	var best seam.Choice
	highest, misses := -1.0, 0
	for _, c := range t.ranking.rank(v) {
		choice := chooseInteger(v, c.slot)
		if misses < lookahead && !v.History.Knows(c.slot) && !v.Stopped() {
			gains := t.try(v, &choice)
			if verdict := discardParts(v, &choice); verdict != seam.Found {
				return choice, verdict
			}
			c.score = productScore(v, gains)
			misses++
		}
		if c.score > highest {
			best, highest, misses = choice, c.score, 0
		}
	}
	return best, seam.Found
}

// try solves the LP of both parts for a few pivots, and sets their bounds.
func (t *Reliability) try(v *seam.View, c *seam.Choice) (gains [2]float64) {
	l, start := v.LP, v.Work()
	if l.Spoiled {
		l.Load(l.Kept())
		l.Solver.Solve(l.Limits())
		l.Spoiled = false
	}
	limits := l.Limits()
	limits.Pivots = 60
	for side, up := range [...]bool{false, true} {
		x := v.Box.Ranges[c.Slot].Intersect(c.Part(up))
		out := l.Solver.Probe(int(c.Slot), x.Lo, x.Hi, limits)
		c.Bounds[side] = l.Proves(out)
		if out.Status != lp.Failed && out.Status != lp.Unbounded && c.Bounds[side] < inf {
			gains[side] = max(out.Value+l.Program.Offset-l.Value, 0)
			v.History.Record(&c.Split, up, gains[side])
		}
	}
	t.work += v.Work() - start
	return gains
}

// discardParts narrows the box if a part of a split is proved to be of no interest.
func discardParts(v *seam.View, c *seam.Choice) seam.Verdict {
	cutoff, verdict := v.Points.Cutoff(), seam.Found
	for side, bound := range c.Bounds {
		if bound < cutoff {
			continue
		}
		v.Box.Discarded, verdict = min(v.Box.Discarded, bound), seam.Narrowed
		if !v.Box.Force(c.Slot, c.Part(side == 0)) || !v.Box.Tighten(seam.NodeRounds) {
			return seam.Exhausted
		}
	}
	return verdict
}
