package bms

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/internal/numeric"
	"example.com/meritbook/analysis/premium"
)

// Loss is how the gap between a driver's hidden risk Θ and his relativity r is counted.
type Loss string

// Shape restricts a scale. Classes are ranked by the system's premiums.
type Shape string

// The losses and shapes.
const (
	Quadratic   Loss = "quadratic"   // (Θ − r)²
	Exponential Loss = "exponential" // e^(−c(Θ − r)), which gives a milder scale

	Free     Shape = "free"
	Linear   Shape = "linear"   // equal steps from class to class
	Monotone Shape = "monotone" // never lower in a worse class
)

// Relativities is the balanced scale of the given shape that minimises the
// expected loss. The aversion c belongs to exponential loss alone. A linear
// scale, or one under exponential loss, can fall below 0.
func (a *Average) Relativities(loss Loss, aversion float64, shape Shape) ([]float64, error) {
	if shape != Free && shape != Linear && shape != Monotone {
		return nil, fmt.Errorf("there is no shape %q; the shapes are %s, %s and %s", shape, Free, Linear, Monotone)
	}
	switch {
	case loss == Quadratic && aversion != 0:
		return nil, errors.New("quadratic loss takes no aversion")
	case loss == Quadratic:
		return a.quadratic(shape), nil
	case loss != Exponential:
		return nil, fmt.Errorf("there is no loss %q; the losses are %s and %s", loss, Quadratic, Exponential)
	case !(aversion >= premium.LeastAversion && aversion <= mostAversion):
		return nil, fmt.Errorf("exponential loss needs an aversion from %v to %d", premium.LeastAversion, mostAversion)
	}
	return a.exponential(aversion, shape), nil
}

// mostAversion keeps e^(−cΘ) within the range of the quadrature.
const mostAversion = 100

func (a *Average) quadratic(shape Shape) []float64 {
	means := givenClass(a.risks, a.shares)
	switch shape {
	case Monotone:
		a.poolViolators(means)
	case Linear:
		ranks := a.centredRanks()
		spread, _ := a.Mean(floats.MulTo(make([]float64, len(ranks)), ranks, ranks))
		covariance, _ := a.Mean(floats.MulTo(means, means, ranks))
		return line(ranks, covariance/max(spread, 1e-300))
	}
	return means
}

// exponential minimises Σ πᵢ mᵢ e^(c·rᵢ), where mᵢ = E[e^(−cΘ) | class i].
func (a *Average) exponential(c float64, shape Shape) []float64 {
	joint := a.tilted(func(risk float64) float64 { return math.Exp(-c * risk) })
	if shape == Linear {
		ranks := a.centredRanks()
		derivative := func(slope float64) float64 {
			sum := 0.0
			for i, rank := range ranks {
				if a.shares[i] > 0 {
					sum += joint[i] * rank * math.Exp(min(600, c*slope*rank))
				}
			}
			return sum
		}
		return line(ranks, numeric.Root(derivative, -50, 50, 1e-14))
	}
	scale := givenClass(joint, a.shares)
	floats.Scale(-1, scale)
	if shape == Monotone {
		a.poolViolators(scale)
	}
	for i, m := range scale {
		scale[i] = -math.Log(max(-m, 1e-300)) / c
	}
	mean, _ := a.Mean(scale)
	floats.AddConst(1-mean, scale)
	return scale
}

// centredRanks lists each class's rank less the mean rank, with NaN for an empty class.
func (a *Average) centredRanks() []float64 {
	ranks := make([]float64, len(a.shares))
	for rank, class := range a.system.bestFirst() {
		if ranks[class] = float64(rank); a.shares[class] == 0 {
			ranks[class] = math.NaN()
		}
	}
	mean, _ := a.Mean(ranks)
	floats.AddConst(-mean, ranks)
	return ranks
}

func line(ranks []float64, slope float64) []float64 {
	floats.Scale(slope, ranks)
	floats.AddConst(1, ranks)
	return ranks
}

// poolViolators makes values rise from the best class to the worst, by
// replacing neighbours that are out of order with their weighted mean.
func (a *Average) poolViolators(values []float64) {
	type block struct {
		classes      []int
		mean, weight float64
	}
	var blocks []block
	for _, class := range a.system.bestFirst() {
		if a.shares[class] == 0 {
			continue
		}
		b := block{[]int{class}, values[class], a.shares[class]}
		for n := len(blocks); n > 0 && blocks[n-1].mean > b.mean; n-- {
			last := blocks[n-1]
			weight := last.weight + b.weight
			b, blocks = block{append(last.classes, b.classes...), (last.mean*last.weight + b.mean*b.weight) / weight, weight}, blocks[:n-1]
		}
		blocks = append(blocks, b)
	}
	for _, b := range blocks {
		for _, class := range b.classes {
			values[class] = b.mean
		}
	}
}

// riskVariance is that of Θ among the drivers in the portfolio.
func (a *Average) riskVariance() float64 {
	if a.model.Lapse == nil || a.population.RiskVariance() == 0 {
		return a.population.RiskVariance()
	}
	return floats.Sum(a.tilted(func(risk float64) float64 { return (risk - 1) * (risk - 1) }))
}

// RatingError is the mean squared gap E[(Θ − r)²] under a scale, which is first
// brought into balance. A nil scale is the system's own.
func (a *Average) RatingError(scale []float64) (float64, error) {
	r, err := a.Balanced(scale)
	if err != nil {
		return 0, err
	}
	sum := a.riskVariance() + 1
	for i, share := range a.shares {
		if share > 0 {
			sum += r[i] * (share*r[i] - 2*a.risks[i])
		}
	}
	return max(0, sum), nil
}

// Captured is the share of the variance of Θ that a scale removes from the
// rating error. It is below 0 for a scale that does worse than a flat rate, and
// NaN where all drivers are alike.
func (a *Average) Captured(scale []float64) (float64, error) {
	gap, err := a.RatingError(scale)
	if variance := a.riskVariance(); variance > 0 {
		return 1 - gap/variance, err
	}
	return math.NaN(), err
}

// BayesCaptured is Captured for the Bayes premium, which knows each driver's
// whole record. Drivers who never leave are known exactly in the end, so then it is 1.
func (a *Average) BayesCaptured() (float64, error) {
	m := a.model
	switch {
	case m.Lapse != nil || m.Reported != nil || !slices.Equal(m.Ageing, []float64{1}):
		return 0, errors.New("the Bayes premium's share allows no lapse, ageing or retention")
	case a.population.RiskVariance() == 0:
		return math.NaN(), nil
	case m.Stay == nil:
		return 1, nil
	}
	return premium.Captured(a.population, m.Stay.Ages())
}

// BestEntry is the entry class whose optimal scale has the least rating error.
// For drivers who never leave, the entry leaves no trace in the shares, and it is
// the class whose relativity is nearest to a newcomer's expected risk of 1.
func (a *Average) BestEntry() int {
	best, least := a.system.Entry, math.Inf(1)
	for class, relativity := range a.quadratic(Free) {
		gap := math.Abs(relativity - 1)
		if a.model.finite() {
			system, m := *a.system, *a.model
			system.Entry, m.System = class, &system
			other := m.over(a.population, a.rules)
			gap, _ = other.RatingError(other.quadratic(Free))
		}
		if gap < least {
			best, least = class, gap
		}
	}
	return best
}
