// Package seam holds the four interfaces through which the search uses a technique, and the view that
// a technique has of the search. A technique keeps its own state, serves one worker, and knows no other.
package seam

import (
	"math"

	"sbbsolve/internal/expr"
	"sbbsolve/internal/expr/interval"
)

// Bounder raises the bound of the present box.
type Bounder interface {
	// Bound returns false if the box holds nothing of interest.
	Bound(v *View) (open bool)
}

// Narrower shrinks the present box, and loses no feasible point whose objective is under the cutoff.
type Narrower interface {
	// Narrow returns false if nothing is left.
	Narrow(v *View) (open bool)
}

// Finder looks for better points. It bounds nothing, and leaves the box and the LP's solution as they were.
type Finder interface {
	Find(v *View) (improved bool)
}

// Splitter chooses where to split the present box.
type Splitter interface {
	Split(v *View) (Choice, Verdict)
}

// Verdict is the outcome of looking for a split.
type Verdict uint8

// The verdicts.
const (
	Pass      Verdict = iota // the next splitter should try
	Found                    // the choice is made
	Exhausted                // both parts of some split hold nothing of interest
	Narrowed                 // one part does not, and is gone: the box should be bounded again
	Restate                  // the root has changed so much that its relaxation should be built again
)

// Split cuts the range of a slot into a part up to Below and a part from Above.
type Split struct {
	Below, Above float64
	// At is the LP's value of a fractional integer, or else the gain expected of a spatial split.
	At         float64
	Slot       expr.ID
	Fractional bool
	// Misses, unless zero, say better than the fraction how far the LP's solution is from each part.
	Misses [2]float32
}

// distances returns, by Side, how far the LP's solution is from the parts of a fractional integer.
func (s *Split) distances() [2]float64 {
	if s.Misses[0] > 0 {
		return [2]float64{float64(s.Misses[0]), float64(s.Misses[1])}
	}
	return [2]float64{s.At - s.Below, s.Above - s.At}
}

// Part returns the half-line that one part keeps.
func (s *Split) Part(up bool) Interval {
	if up {
		return Interval{Lo: s.Above, Hi: inf}
	}
	return Interval{Lo: -inf, Hi: s.Below}
}

// Choice is a split, with what is known of its parts.
type Choice struct {
	Split
	UpFirst bool
	// Bounds are proved, by Side.
	Bounds [2]float64
}

// Choose returns the choice of a split of whose parts nothing is known.
func Choose(s Split) Choice { return Choice{Split: s, Bounds: [2]float64{-inf, -inf}} }

// Side numbers the part below a split 0, and the part above it 1.
func Side(up bool) int {
	if up {
		return 1
	}
	return 0
}

// Interval is shorthand for interval.Interval.
type Interval = interval.Interval

var inf = math.Inf(1)
