package inforce

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/glm"
)

// leastClaims is what a level needs for a frequency of its own. Thinner ones are pooled with their neighbours.
const leastClaims = 30

// drivers is today's book on a grid of frequencies, each of which a driver keeps.
type drivers struct {
	frequencies []float64
	// policies is the share of exposure at each frequency and level.
	// priced is the same, weighted by the claims that the factors expect.
	policies, priced [][]float64
}

// pooled is the book with bands of levels as its factor claims.BonusFactor. Its cells keep their numbers.
func (r *Review) pooled() *claims.Portfolio {
	counts := r.byLevel(r.cells.Claims)
	bands := r.Ladder.Bands(counts, len(counts), leastClaims)
	bandOf, names := make([]int, len(counts)), make([]string, len(bands))
	for b, levels := range bands {
		names[b] = fmt.Sprint(b)
		for _, level := range levels {
			bandOf[level] = b
		}
	}
	f, _ := r.book.FactorIndex(claims.BonusFactor) // New has found it
	parts := *r.book
	parts.Factors = slices.Clone(parts.Factors)
	parts.Factors[f] = claims.Factor{Name: claims.BonusFactor, Levels: names}
	parts.Cells = make([][]int, len(r.level))
	for c, cell := range r.book.Cells {
		parts.Cells[c] = slices.Clone(cell)
		parts.Cells[c][f] = bandOf[r.level[c]]
	}
	return &parts
}

// regress gives each cell's frequency and the gamma shape of what is left,
// from a regression on the factors and the level.
func (r *Review) regress() (frequencies []float64, shape float64, err error) {
	options := glm.Options{Family: glm.NegBin, Context: r.ctx}
	if r.book.Totals || r.book.OpenFrom() == 1 {
		options.Family = glm.Poisson
	}
	model, err := glm.Fit(r.pooled(), append(slices.Clone(r.factors), claims.BonusFactor), options)
	if err != nil {
		return nil, 0, err
	}
	// Drivers who are alike get a spread of 5%, so that the same grid serves them.
	const narrowest = 400
	if !(model.Shape < narrowest) {
		return model.Frequencies(), narrowest, nil
	}
	return model.Frequencies(), model.Shape, nil
}

// findDrivers applies the trapezoid rule to the gamma density of each cell's log frequency.
// Whatever lies below the grid goes to 0.
func (r *Review) findDrivers() (*drivers, error) {
	means, shape, err := r.regress()
	if err != nil {
		return nil, err
	}
	step := min(0.25, 0.7/math.Sqrt(shape))
	d := &drivers{frequencies: []float64{0}}
	top := slices.Max(means) * (1 + 30/shape + 8/math.Sqrt(shape))
	for frequency := 1e-6; frequency < top; frequency *= math.Exp(step) {
		d.frequencies = append(d.frequencies, frequency)
	}
	for range d.frequencies {
		d.policies = append(d.policies, make([]float64, len(r.Names)))
		d.priced = append(d.priced, make([]float64, len(r.Names)))
	}
	logGamma, _ := math.Lgamma(shape)
	exposure, expected := floats.Sum(r.present), floats.Dot(r.present, r.apriori)
	weights := make([]float64, len(d.frequencies))
	for c, level := range r.level {
		clear(weights)
		for j := 1; j < len(weights) && means[c] > 0 && r.present[c] > 0; j++ {
			x := shape * d.frequencies[j] / means[c]
			weights[j] = step * math.Exp(shape*math.Log(x)-x-logGamma)
		}
		weights[0] = max(0, 1-floats.Sum(weights))
		share := r.present[c] / floats.Sum(weights)
		for j, weight := range weights {
			d.policies[j][level] += weight * share / exposure
			d.priced[j][level] += weight * share * r.apriori[c] / expected
		}
	}
	return d, nil
}

// spread is each state's share of its level: as in the long run of a driver with the
// given frequency. A level that has nobody then has all in its fresh state.
func spread(s *bms.System, frequency float64) []float64 {
	ladder, shares := s.Ladder(), make([]float64, len(s.Classes))
	if s.Levels != nil {
		if chain, err := s.At(frequency, bms.Conditions{}); err == nil {
			shares = chain.Shares()
		}
	}
	totals, fresh := ladder.Sum(shares), s.FreshStates()
	for class, level := range ladder.LevelOf {
		if totals[level] > 0 {
			shares[class] /= totals[level]
		} else if fresh[level] == class {
			shares[class] = 1
		}
	}
	return shares
}
