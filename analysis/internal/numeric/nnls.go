package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// NonNegativeLeastSquares minimises ‖Ax − b‖ over x ≥ 0 by Lawson and Hanson's
// active-set method. A has at least as many rows as columns.
func NonNegativeLeastSquares(a *mat.Dense, b *mat.VecDense) []float64 {
	_, n := a.Dims()
	x := make([]float64, n)
	var active []int
	tried := make([]bool, n)
	for range 10 * n {
		var residual, slope mat.VecDense
		residual.MulVec(a, mat.NewVecDense(n, x))
		residual.SubVec(b, &residual)
		slope.MulVec(a.T(), &residual)
		best := -1
		for j := range n {
			if x[j] == 0 && !tried[j] && slope.AtVec(j) > 0 && (best < 0 || slope.AtVec(j) > slope.AtVec(best)) {
				best = j
			}
		}
		if best < 0 {
			break
		}
		tried[best] = true
		z := leastSquares(a, b, append(active, best))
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
			z = leastSquares(a, b, active)
		}
	}
	return x
}

// leastSquares solves with the given columns alone, or gives nil if they are dependent.
func leastSquares(a *mat.Dense, b *mat.VecDense, columns []int) []float64 {
	rows, n := a.Dims()
	if len(columns) == 0 {
		return nil
	}
	part := mat.NewDense(rows, len(columns), nil)
	for i, j := range columns {
		part.SetCol(i, mat.Col(nil, j, a))
	}
	var solution mat.VecDense
	if err := solution.SolveVec(part, b); err != nil || math.IsNaN(mat.Sum(&solution)) {
		return nil
	}
	z := make([]float64, n)
	for i, j := range columns {
		z[j] = solution.AtVec(i)
	}
	return z
}
