package disjunction

import (
	"sbbsolve/internal/expr"
	"sbbsolve/internal/expr/interval"
)

const tolerance = 1e-9

// Disjunction is a few binaries that cost nothing, such as those that put one box left of, right of, above or below another.
type Disjunction struct {
	Binaries []expr.ID
	Cases    []Case
	// rows are those that have other terms too.
	rows []row
}

// Case holds a value for each binary.
type Case uint64

// Bit returns the value of the i-th binary.
func (c Case) Bit(i int) int { return int(c >> i & 1) }

type row struct {
	slot     expr.ID
	limits   interval.Interval
	constant float64
	// terms are the binaries', and size is their largest coefficient.
	terms []term
	size  float64
}

type term struct {
	bit  int
	coef float64
}

// Miss is the most that moving the binaries to a case would add to a row's violation, as a share of their coefficients.
// values holds every slot.
func (d *Disjunction) Miss(values []float64, c Case) (miss float64) {
	for i := range d.rows {
		r := &d.rows[i]
		if added := r.excess(d.moved(r, values, c)) - r.excess(values[r.slot]); !(added <= tolerance) {
			miss = max(miss, added/r.size)
		}
	}
	return miss
}

// Move sets the binaries in values to a case, and their rows with them.
func (d *Disjunction) Move(values []float64, c Case) {
	for i := range d.rows {
		values[d.rows[i].slot] = d.moved(&d.rows[i], values, c)
	}
	for bit, slot := range d.Binaries {
		values[slot] = float64(c.Bit(bit))
	}
}

// Size is about the work of Miss.
func (d *Disjunction) Size() int { return len(d.rows) + len(d.Binaries) }

func (d *Disjunction) moved(r *row, values []float64, c Case) float64 {
	value := values[r.slot]
	for _, t := range r.terms {
		value += t.coef * (float64(c.Bit(t.bit)) - values[d.Binaries[t.bit]])
	}
	return value
}

func (r *row) excess(value float64) float64 { return max(r.limits.Lo-value, value-r.limits.Hi, 0) }
