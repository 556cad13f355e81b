// Package lp defines linear programs and what an engine that solves them must do.
package lp

import (
	"math"
	"slices"

	"sbbsolve/internal/expr/interval"
	"sbbsolve/internal/expr/number"
)

// Problem minimizes Cost·x subject to Lo ≤ x ≤ Hi and RowLo ≤ A·x ≤ RowHi.
// Absent bounds are infinite. Row i of A is Value[k] at column Index[k], for k
// from Start[i] up to Start[i+1], with no column twice.
type Problem struct {
	Cost, Lo, Hi []float64
	RowLo, RowHi []float64
	Start, Index []int32
	Value        []float64

	// Engines see only the nearest doubles. Proofs hold for the true numbers: CostData, unless it is
	// nil, and for each row that has one, its entry of data.
	CostData []number.Real
	data     []*RowData
}

// RowData is the true numbers of a row.
type RowData struct {
	Value  []number.Real
	Lo, Hi number.Real
	// Spread bounds the relative error of each entry's double, and SideError that of either side, absolutely.
	Spread, SideError float64
}

// Data returns the true numbers of row i, or nil if they are its doubles.
func (p *Problem) Data(i int) *RowData {
	if i < len(p.data) {
		return p.data[i]
	}
	return nil
}

// Entry returns the true k-th entry of row i.
func (p *Problem) Entry(i, k int) number.Real {
	if data := p.Data(i); data != nil {
		return data.Value[k]
	}
	return number.Exact(p.Value[int(p.Start[i])+k])
}

// Sides returns the true sides of row i.
func (p *Problem) Sides(i int) (lo, hi number.Real) {
	if data := p.Data(i); data != nil {
		return data.Lo, data.Hi
	}
	return number.Exact(p.RowLo[i]), number.Exact(p.RowHi[i])
}

// TrueCost returns the true cost of column j.
func (p *Problem) TrueCost(j int) number.Real {
	if p.CostData != nil {
		return p.CostData[j]
	}
	return number.Exact(p.Cost[j])
}

// AddDataRow appends a row of numbers that have errors, and keeps value.
func (p *Problem) AddDataRow(index []int32, value []number.Real, lo, hi number.Real) {
	data := RowData{Value: value, Lo: lo, Hi: hi, SideError: max(lo.Error(), hi.Error())}
	p.AddRow(index, nil, lo.Value, hi.Value)
	for _, a := range value {
		p.Value, data.Spread = append(p.Value, a.Value), max(data.Spread, interval.DivUp(a.Error(), math.Abs(a.Value)))
	}
	if data.Spread > 0 || data.SideError > 0 {
		p.data = append(append(p.data, make([]*RowData, p.Rows()-1-len(p.data))...), new(data))
	}
}

// Clone returns a problem that shares nothing that may change.
func (p *Problem) Clone() *Problem {
	return &Problem{
		slices.Clone(p.Cost), slices.Clone(p.Lo), slices.Clone(p.Hi), slices.Clone(p.RowLo), slices.Clone(p.RowHi),
		slices.Clone(p.Start), slices.Clone(p.Index), slices.Clone(p.Value), p.CostData, slices.Clone(p.data),
	}
}

// NewProblem returns a problem with that many columns, all fixed at zero, and no rows.
func NewProblem(columns int) *Problem {
	return &Problem{
		Cost: make([]float64, columns), Lo: make([]float64, columns), Hi: make([]float64, columns),
		Start: []int32{0},
	}
}

// Columns returns the number of columns.
func (p *Problem) Columns() int { return len(p.Cost) }

// Rows returns the number of rows.
func (p *Problem) Rows() int { return len(p.RowLo) }

// Row returns the entries of row i.
func (p *Problem) Row(i int) (index []int32, value []float64) {
	from, to := p.Start[i], p.Start[i+1]
	return p.Index[from:to], p.Value[from:to]
}

// AddRow appends a copy of a row.
func (p *Problem) AddRow(index []int32, value []float64, lo, hi float64) {
	p.Index, p.Value = append(p.Index, index...), append(p.Value, value...)
	p.RowLo, p.RowHi = append(p.RowLo, lo), append(p.RowHi, hi)
	p.Start = append(p.Start, int32(len(p.Index)))
}

// Truncate keeps the first rows rows, and the storage of the rest.
func (p *Problem) Truncate(rows int) {
	end := p.Start[rows]
	p.data = p.data[:min(rows, len(p.data))]
	p.Index, p.Value = p.Index[:end], p.Value[:end]
	p.RowLo, p.RowHi, p.Start = p.RowLo[:rows], p.RowHi[:rows], p.Start[:rows+1]
}

// Retain drops the rows from first on that keep rejects. They must have no Data.
func (p *Problem) Retain(first int, keep func(row int) bool) {
	rows, end := first, p.Start[first]
	for i, from := first, end; i < p.Rows(); i++ {
		to := p.Start[i+1]
		if keep(i) {
			copy(p.Index[end:], p.Index[from:to])
			copy(p.Value[end:], p.Value[from:to])
			end += to - from
			p.RowLo[rows], p.RowHi[rows], p.Start[rows+1] = p.RowLo[i], p.RowHi[i], end
			rows++
		}
		from = to
	}
	p.Truncate(rows)
}
