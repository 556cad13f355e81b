package mipcuts

import (
	"math"
	"slices"

	"sbbsolve/internal/expr/interval"
)

// term is a multiple of a non-negative variable: a row's slack, or a column's distance from a bound.
type term struct {
	coefficient interval.Interval
	value       float64 // at the point
	norm        float64 // of the variable as a form in the columns
	source      int32   // the row or the column
	kind        termKind
	integer     bool
}

type termKind uint8

const (
	slack termKind = iota
	aboveLower
	belowUpper
)

// shiftToBounds rewrites the sum as the equation Σ terms = side. It fails on a free column.
func (s *Separator) shiftToBounds() (side interval.Interval, ok bool) {
	return s.shiftTo(s.isNearerUpper)
}

func (s *Separator) isNearerUpper(j int32, _ float64) bool {
	return s.columns[j].hi-s.x[j] < s.x[j]-s.columns[j].lo
}

// shiftTo is shiftToBounds with a choice of each column's bound.
func (s *Separator) shiftTo(isUpper func(j int32, coefficient float64) bool) (side interval.Interval, ok bool) {
	side, s.terms = s.sum.side, s.terms[:0]
	for _, j := range s.sum.support {
		a, c, x := s.sum.coefficient[j], &s.columns[j], s.x[j]
		if a == (interval.Interval{}) {
			continue
		}
		t, bound := term{a, x - c.lo, 1, j, aboveLower, c.integer}, c.lo
		if isUpper(j, a.Lo) {
			t, bound = term{a.Neg(), c.hi - x, 1, j, belowUpper, c.integer}, c.hi
		}
		if math.IsInf(bound, 0) {
			return side, false
		}
		if bound != 0 {
			side = side.Sub(a.Scale(bound))
		}
		if c.lo != c.hi {
			s.terms = append(s.terms, t)
		}
	}
	for _, m := range s.multipliers {
		if r := &s.rows[m.row]; !r.equality {
			s.terms = append(s.terms, term{interval.Point(m.factor * r.sign), r.slack, r.norm, m.row, slack, r.integral})
		}
	}
	s.work += int64(25 * len(s.terms))
	return side, side.IsBounded()
}

// score estimates the efficacy of rounding the equation times scale, from Gomory's form of the cut:
// Σ γ·term ≥ 1.
func (s *Separator) score(side, scale float64) float64 {
	side *= scale
	f0 := side - math.Floor(side)
	if !(f0 >= minFraction && f0 <= 1-minFraction) {
		return 0
	}
	up, down := 1/f0, 1/(1-f0)
	violation, square := 1.0, 1e-12
	for k := range s.terms {
		t := &s.terms[k]
		a := t.coefficient.Lo * scale
		gamma := max(a*up, -a*down)
		if t.integer {
			f := a - math.Floor(a)
			gamma = min(f*up, (1-f)*down)
		}
		violation -= gamma * t.value
		square += gamma * gamma * t.norm * t.norm
	}
	s.work += int64(10 + 4*len(s.terms))
	return max(violation, 0) / math.Sqrt(square)
}

// improve returns whichever of the multiples of scale scores best, or zero if none is violated.
func (s *Separator) improve(side, scale float64, multiples ...float64) float64 {
	best, bestScore := 0.0, 0.0
	for _, multiple := range multiples {
		if score := s.score(side, multiple*scale); score > 1.001*bestScore {
			best, bestScore = multiple*scale, score
		}
	}
	return best
}

// bestMultiple returns the small integer by which a tableau row is best multiplied.
func (s *Separator) bestMultiple(side interval.Interval) float64 {
	return s.improve(side.Hi, 1, 1, 2, 3, 4)
}

// bestScale tries to divide by the coefficient of each integer that is off its bounds.
func (s *Separator) bestScale(side interval.Interval) float64 {
	const maxDivisors = 8
	s.divisors = s.divisors[:0]
	for k := range s.terms {
		t := &s.terms[k]
		if t.integer && t.value > tight && !t.coefficient.Contains(0) && len(s.divisors) < maxDivisors {
			if scale := 1 / math.Abs(t.coefficient.Lo); !slices.Contains(s.divisors, scale) {
				s.divisors = append(s.divisors, scale)
			}
		}
	}
	if scale := s.improve(side.Hi, 1, s.divisors...); scale != 0 {
		return s.improve(side.Hi, scale, 1, 2, 4, 8)
	}
	return 0
}

// complement measures integers from their other bound where that scores better, and returns the new side.
func (s *Separator) complement(side interval.Interval, scale float64) interval.Interval {
	best := s.score(side.Hi, scale)
	for k, t := range s.terms {
		if !t.integer || t.kind == slack || t.value <= tight {
			continue
		}
		c := &s.columns[t.source]
		width := interval.Point(c.hi).Shift(-c.lo)
		if !width.IsBounded() {
			continue
		}
		other := side.Sub(t.coefficient.Mul(width))
		s.terms[k] = term{t.coefficient.Neg(), width.Lo - t.value, 1, t.source, aboveLower + belowUpper - t.kind, true}
		if score := s.score(other.Hi, scale); score > 1.001*best {
			best, side = score, other
		} else {
			s.terms[k] = t
		}
	}
	return side
}
