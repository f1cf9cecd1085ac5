package bms

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/meritbook/analysis/internal/numeric"
)

// Limits bounds a scale of relativities. A flat scale is always within them.
type Limits struct {
	Lowest  float64 // above 0 and below 1
	Highest float64 // above 1; may be +Inf
	// Rise bounds the relative rise of the premium after a year with one claim; may be +Inf.
	Rise float64
}

func (l Limits) check() error {
	if !(l.Lowest > 0 && l.Lowest < 1 && l.Highest > 1) {
		return fmt.Errorf("relativities average 1, "+
			"so lowest must be between 0 and 1 and highest above 1, not %v and %v", l.Lowest, l.Highest)
	}
	if !(l.Rise > 0) {
		return fmt.Errorf("rise must be above 0, not %v", l.Rise)
	}
	return nil
}

// Confine brings a scale for each level within the limits, and into balance over the shares. It lowers each level
// that a claim would raise too far, and then cuts off both ends. A monotone scale stays so, and none is made so.
func (l Limits) Confine(s *System, scale, shares []float64) ([]float64, error) {
	if err := l.check(); err != nil {
		return nil, err
	}
	ladder := s.Ladder()
	order, capped := ladder.BestFirst(), slices.Clone(scale)
	monotone := slices.IsSortedFunc(order, func(a, b int) int { return cmp.Compare(scale[a], scale[b]) })
	for changed := true; changed; {
		changed = false
		lower := func(level int, to float64) {
			if capped[level] > to {
				capped[level], changed = to, true
			}
		}
		for class, level := range ladder.LevelOf {
			lower(ladder.LevelOf[s.Move(class, 1)], (1+l.Rise)*capped[level])
		}
		for i := len(order) - 1; monotone && i > 0; i-- {
			lower(order[i-1], capped[order[i]])
		}
	}
	confined := make([]float64, len(scale))
	excess := func(logFactor float64) float64 {
		for level, r := range capped {
			confined[level] = max(l.Lowest, min(l.Highest, r*math.Exp(logFactor)))
		}
		return floats.Dot(confined, shares) - 1
	}
	excess(numeric.Root(excess, -30, 30, 1e-14))
	return confined, nil
}

// constraint is row·scale ≥ bound.
type constraint struct {
	row   []float64
	bound float64
}

// constraints spells out the limits, and that the scale is monotone, for a system listed best first.
func (l Limits) constraints(s *System) []constraint {
	n := len(s.Classes)
	var all []constraint
	add := func(i int, a float64, j int, b, bound float64) {
		row := make([]float64, n)
		row[i] += a
		row[j] += b
		all = append(all, constraint{row, bound})
	}
	add(0, 1, 0, 0, l.Lowest)
	if !math.IsInf(l.Highest, 1) {
		add(n-1, -1, 0, 0, -l.Highest)
	}
	for i := range n - 1 {
		add(i+1, 1, i, -1, 0)
		if !math.IsInf(l.Rise, 1) {
			add(i, 1+l.Rise, s.Move(i, 1), -1, 0)
		}
	}
	return all
}

// within gives the balanced scale of least rating error that keeps the limits.
// Every class must have drivers, and be a level.
func (a *Average) within(l Limits, shape Shape) []float64 {
	constraints := l.constraints(a.system)
	var scale []float64
	if shape == Linear {
		scale = a.quadratic(Linear)
		if scale[0] > 1 {
			return slices.Repeat([]float64{1}, len(scale))
		}
	} else {
		scale = a.nearest(a.quadratic(Free), constraints)
		a.model.ladder.MakeMonotone(scale, a.shares) // undoes rounding
	}
	// Shrinking towards the flat scale is optimal for a line, and otherwise only undoes rounding.
	kept := 1.0
	for _, c := range constraints {
		if flat, now := floats.Sum(c.row), floats.Dot(c.row, scale); now < c.bound && flat > c.bound {
			kept = min(kept, (flat-c.bound)/(flat-now))
		}
	}
	floats.AddConst(-1, scale)
	return line(scale, kept)
}

// nearest projects a balanced scale on the constraints, in the norm Σ πᵢrᵢ², by
// Lawson and Hanson's reduction of least-distance problems to non-negative least squares.
func (a *Average) nearest(target []float64, constraints []constraint) []float64 {
	n := len(target)
	roots, balance := make([]float64, n), make([]float64, n)
	for i, share := range a.shares {
		roots[i] = math.Sqrt(max(share, 1e-9))
		balance[i] = share / roots[i]
	}
	floats.Scale(1/floats.Norm(balance, 2), balance)
	system := mat.NewDense(n+1, len(constraints), nil)
	for j, c := range constraints {
		column := floats.DivTo(make([]float64, n, n+1), c.row, roots)
		floats.AddScaled(column, -floats.Dot(column, balance), balance)
		column = append(column, c.bound-floats.Dot(c.row, target))
		floats.Scale(1/floats.Norm(column, 2), column)
		system.SetCol(j, column)
	}
	last := mat.NewVecDense(n+1, nil)
	last.SetVec(n, 1)
	var fitted mat.VecDense
	fitted.MulVec(system, mat.NewVecDense(len(constraints), numeric.NonNegativeLeastSquares(system, last)))
	for i := range target {
		target[i] += fitted.AtVec(i) / (1 - fitted.AtVec(n)) / roots[i]
	}
	return target
}
