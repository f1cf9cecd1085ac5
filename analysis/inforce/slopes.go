package inforce

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/internal/loglinear"
	"example.com/meritbook/analysis/internal/numeric"
)

// Slope is the coefficient of log premium in a part of the data.
type Slope struct {
	Part              string
	Value, SE, Claims float64
}

// Slopes shows how far the slope depends on the rows that it is taken from. The first is that of all the data.
// Errors are widened by the dispersion of the counts.
func (r *Review) Slopes() ([]Slope, error) {
	if r.System == nil {
		return nil, errNoSystem
	}
	type part struct {
		name string
		keep func(loglinear.Piece) bool
	}
	parts := []part{{"All the data", func(loglinear.Piece) bool { return true }}}
	if !r.book.Totals {
		parts = append(parts, part{"Full-year policies", loglinear.Piece.IsFullYear})
	}
	if r.Late {
		isSound := func(p loglinear.Piece) bool { return !r.doubtful[r.level[p.Cell]] }
		isSoundFullYear := func(p loglinear.Piece) bool { return p.IsFullYear() && isSound(p) }
		parts = append(parts,
			part{"Without the levels that follow a claim", isSound},
			part{"Full-year policies, without those levels", isSoundFullYear})
	}
	if years := r.book.Years(); len(years) > 1 {
		for _, y := range []int{years[0], years[len(years)-1]} {
			parts = append(parts, part{fmt.Sprint(y, " alone"), func(p loglinear.Piece) bool { return p.Year == y }})
		}
	}
	widening := math.Sqrt(r.dispersion())
	var slopes []Slope
	for _, part := range parts {
		table, err := r.sumByCell(part.keep)
		if err != nil {
			return nil, err
		}
		total := floats.Sum(table.Claims)
		fit, err := r.withLogPremium(table).Poisson(r.ctx)
		isNew := !slices.ContainsFunc(slopes, func(s Slope) bool { return s.Claims == total })
		isLargeEnough := slopes == nil || total >= leastClaims
		if err == nil && !math.IsNaN(fit.Slope) && isNew && isLargeEnough {
			slopes = append(slopes, Slope{part.name, fit.Slope, fit.SlopeSE * widening, total})
		}
	}
	return slopes, numeric.Stopped(r.ctx)
}

func (r *Review) dispersion() float64 {
	if r.book.Totals {
		return 1
	}
	return loglinear.Dispersion(r.pieces, r.book.Claims(), func(i int) float64 {
		piece := r.pieces[i]
		return piece.Exposure * r.apriori[piece.Cell] * r.Experience[r.level[piece.Cell]].Ratio
	})
}
