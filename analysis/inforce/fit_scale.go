package inforce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/internal/loglinear"
	"example.com/meritbook/analysis/internal/numeric"
)

// Scale is a ladder that a panel has chosen, after Boucher's bonus-malus scale models. A driver starts at 0, falls
// by 1 after a claim-free year and rises by Up for each claim, from −Below to Above. He does not move in a year away.
type Scale struct {
	Up, Below, Above int
	// Step is the coefficient of the level in a Poisson regression beside the factors, and LogLik that regression's.
	Step, LogLik float64
}

// levels gives the level of each piece.
func (s Scale) levels(pieces []loglinear.Piece) []int {
	levels := make([]int, len(pieces))
	level, count := 0, 0
	for i, piece := range pieces {
		switch {
		case i == 0 || piece.Driver != pieces[i-1].Driver:
			level, count = 0, 0
		case piece.Year != pieces[i-1].Year && count == 0:
			level = max(-s.Below, level-1)
		case piece.Year != pieces[i-1].Year:
			level, count = min(s.Above, level+s.Up*count), 0
		}
		levels[i] = level
		count += piece.Claims
	}
	return levels
}

// System has the levels as its classes, and charges a newcomer 100.
func (s Scale) System() (*bms.System, error) {
	system, err := bms.Steps(slices.Repeat([]float64{1}, s.Below+s.Above+1), s.Below, s.Up, 1)
	if err != nil {
		return nil, err
	}
	for class := range system.Classes {
		system.Classes[class] = strconv.Itoa(class - s.Below)
		system.Premiums[class] = 100 * math.Exp(s.Step*float64(class-s.Below))
	}
	return system, system.Validate()
}

const mostScales, mostLevels = 2000, 200

// FitScale tries every combination from the lists, and gives the likeliest.
// It stops with the context's cause once that ends.
func FitScale(ctx context.Context, p *claims.Portfolio, factors []string, up, below, above []int) (Scale, error) {
	var scales []Scale
	switch n := len(up) * len(below) * len(above); {
	case len(p.Years()) < 2:
		return Scale{}, errors.New("a scale is fitted to a panel of two years or more")
	case n == 0 || n > mostScales:
		return Scale{}, fmt.Errorf("up, below and above must make 1 to %d scales, not %d", mostScales, n)
	case slices.Min(up) < 1, slices.Min(below) < 0, slices.Min(above) < 1,
		slices.Max(slices.Concat(up, below, above)) > mostLevels:
		return Scale{}, fmt.Errorf("up and above must be from 1 to %d, and below from 0", mostLevels)
	}
	for _, u := range up {
		for _, b := range below {
			for _, a := range above {
				scales = append(scales, Scale{Up: u, Below: b, Above: a})
			}
		}
	}
	pieces := loglinear.Pieces(p)
	table, err := loglinear.Tabulate(p, pieces, factors)
	if err != nil {
		return Scale{}, err
	}
	constant := 0.0
	for i, piece := range pieces {
		constant += table.Claims[i]*math.Log(table.Exposure[i]/piece.Weight) -
			piece.Weight*numeric.LogFactorial(piece.Claims)
	}
	err = numeric.EachUntil(ctx, len(scales), func(i int) error { return scales[i].fit(ctx, table, pieces, constant) })
	best := slices.MaxFunc(scales, func(a, b Scale) int { return cmp.Compare(a.LogLik, b.LogLik) })
	if err == nil && math.IsNaN(best.Step) {
		err = errors.New("no driver is seen in two years, so all are at one level")
	}
	return best, err
}

func (s *Scale) fit(ctx context.Context, table loglinear.Table, pieces []loglinear.Piece, constant float64) error {
	shifted := make([]int32, len(pieces))
	for i, level := range s.levels(pieces) {
		shifted[i] = int32(level + s.Below)
	}
	grouped, _ := table.With(shifted).Grouped()
	last := len(grouped.Factors) - 1
	for _, level := range grouped.Factors[last] {
		grouped.Covariate = append(grouped.Covariate, float64(int(level)-s.Below))
	}
	grouped.Factors = grouped.Factors[:last]
	fit, err := grouped.Poisson(ctx)
	if err != nil {
		return err
	}
	s.Step, s.LogLik = fit.Slope, fit.LogLik+constant
	return nil
}
