package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// NonNegativeLeastSquares minimises ‖Ax − b‖ over x ≥ 0 by Lawson and Hanson's
// active-set method. A has at least as many rows as columns.
func NonNegativeLeastSquares(a *mat.Dense, b *mat.VecDense) []float64 {
	rows, n := a.Dims()
	partial := &leastSquares{columns: mat.DenseCopyOf(a.T()), target: mat.Col(nil, 0, b)}
	residual := make([]float64, rows)
	x := make([]float64, n)
	var active []int
	tried := make([]bool, n)
	for range 10 * n {
		copy(residual, partial.target)
		for _, j := range active {
			floats.AddScaled(residual, -x[j], partial.columns.RawRowView(j))
		}
		best, steepest := -1, 0.0
		for j := range n {
			if x[j] != 0 || tried[j] {
				continue
			}
			slope := floats.Dot(partial.columns.RawRowView(j), residual)
			if slope > steepest {
				best, steepest = j, slope
			}
		}
		if best < 0 {
			break
		}
		tried[best] = true
		z := partial.solve(append(active, best))
		if z == nil || z[best] <= 0 {
			continue
		}
		active = append(active, best)
		clear(tried)
		for z != nil {
			// Move towards the free solution until a coordinate reaches 0.
			length, stop := 1.0, -1
			for _, j := range active {
				if z[j] <= 0 && x[j]/(x[j]-z[j]) <= length {
					length, stop = x[j]/(x[j]-z[j]), j
				}
			}
			for _, j := range active {
				x[j] = max(0, x[j]+length*(z[j]-x[j]))
			}
			if stop < 0 {
				break
			}
			x[stop] = 0
			active = slices.DeleteFunc(active, func(j int) bool { return x[j] == 0 })
			z = partial.solve(active)
		}
	}
	return x
}

// leastSquares fits a target by some of a matrix's columns. It keeps the QR factors
// of the last choice, since the next mostly starts with the same columns.
type leastSquares struct {
	columns *mat.Dense // as rows
	target  []float64
	steps   []gramSchmidt
}

// gramSchmidt is a column made orthogonal to those chosen before it.
type gramSchmidt struct {
	column int
	q, r   []float64 // its columns of Q and R
	along  float64   // q · target
}

// solve gives a coefficient for every column, which is 0 unless it is chosen, or nil if those chosen are dependent.
func (l *leastSquares) solve(chosen []int) []float64 {
	if len(chosen) == 0 || !l.factorise(chosen) {
		return nil
	}
	rest := make([]float64, len(chosen))
	for i, step := range l.steps {
		rest[i] = step.along
	}
	z := make([]float64, l.columns.RawMatrix().Rows)
	for i, step := range slices.Backward(l.steps) {
		z[step.column] = rest[i] / step.r[i]
		floats.AddScaled(rest[:i], -z[step.column], step.r[:i])
	}
	return z
}

// factorise reports whether the columns are independent.
func (l *leastSquares) factorise(chosen []int) bool {
	kept := 0
	for kept < min(len(chosen), len(l.steps)) && l.steps[kept].column == chosen[kept] {
		kept++
	}
	l.steps = l.steps[:kept]
	for _, column := range chosen[kept:] {
		q, r := slices.Clone(l.columns.RawRowView(column)), make([]float64, len(l.steps)+1)
		length := math.Sqrt(floats.Dot(q, q))
		for range 2 { // the second pass removes what rounding left in the first
			for i, earlier := range l.steps {
				along := floats.Dot(q, earlier.q)
				floats.AddScaled(q, -along, earlier.q)
				r[i] += along
			}
		}
		rest := math.Sqrt(floats.Dot(q, q))
		if !(rest > 1e-15*length) {
			return false
		}
		floats.Scale(1/rest, q)
		r[len(l.steps)] = rest
		l.steps = append(l.steps, gramSchmidt{column, q, r, floats.Dot(q, l.target)})
	}
	return true
}
