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

// Efficiency is Loimaranta's: the elasticity of the mean premium.
func (c *Chain) Efficiency() float64 {
	return floats.Dot(c.shareSlopes(), c.system.Premiums) / c.MeanPremium()
}

// Elasticities lists those of the shares, βᵢ = d log πᵢ / d log λ. An empty class has NaN.
func (c *Chain) Elasticities() []float64 {
	beta := slices.Clone(c.shareSlopes())
	for i, share := range c.shares {
		if beta[i] /= share; share == 0 {
			beta[i] = math.NaN()
		}
	}
	return beta
}

// Discrimination is d² = Σ πᵢβᵢ², which depends on the rules and not on the premiums.
func (c *Chain) Discrimination() float64 {
	sum := 0.0
	for i, beta := range c.Elasticities() {
		if c.shares[i] > 0 {
			sum += c.shares[i] * beta * beta
		}
	}
	return sum
}

// EfficiencyBound is d·σ₀/b: no scale of this coefficient of variation is more efficient under these rules.
func (c *Chain) EfficiencyBound() float64 { return math.Sqrt(c.Discrimination()) * c.CV() }

// MinimumVarianceScale is the scale b + cβᵢ, which has the system's mean premium
// and efficiency with the least variance, and so attains the bound.
func (c *Chain) MinimumVarianceScale() []float64 {
	scale := c.Elasticities()
	floats.Scale(c.Efficiency()*c.MeanPremium()/c.Discrimination(), scale)
	floats.AddConst(c.MeanPremium(), scale)
	return scale
}

// Excess lists what a driver pays in all, beyond the mean premium each year,
// for starting in each class. The list averages 0 over the shares. Where drivers
// leave, the sum runs over their stay.
func (c *Chain) Excess() ([]float64, error) {
	d := c.driver
	centred := slices.Clone(d.Premiums)
	floats.AddConst(-c.MeanPremium(), centred)
	if !d.finite() {
		p, _ := d.matrices()
		return solve(fundamental(p, c.shares), centred)
	}
	excess := make([]float64, len(centred))
	for i := range excess {
		start := make([]float64, len(centred))
		start[i] = 1
		d.cohort(start, false, func(_ int, present float64, x, _ []float64) { excess[i] += present * floats.Dot(x, centred) })
	}
	floats.AddConst(-floats.Dot(c.shares, excess), excess)
	return excess, nil
}

// LongRunVariance is the limit of the variance of n years' premiums, over n.
// It is NaN where drivers leave.
func (c *Chain) LongRunVariance() (float64, error) {
	if c.driver.finite() {
		return math.NaN(), nil
	}
	excess, err := c.Excess()
	if err != nil {
		return 0, err
	}
	mean, sum := c.MeanPremium(), 0.0
	for i, b := range c.system.Premiums {
		sum += c.shares[i] * (b - mean) * excess[i]
	}
	return max(0, 2*sum-c.Variance()), nil
}

// DePril is the elasticity of the present value of all the premiums of a
// newcomer who never leaves, at the given yearly discount rate. As that falls
// to 0 it becomes Loimaranta's efficiency.
func (c *Chain) DePril(discountRate float64) (float64, error) {
	if err := numeric.Positive("the discount rate", discountRate); err != nil {
		return 0, err
	}
	d := c.driver
	if len(d.years) > 1 {
		return 0, fmt.Errorf("the efficiency of De Pril allows no ageing")
	}
	v := 1 / (1 + discountRate)
	p, slope := d.matrices()
	equations := identityMinus(v, p)
	values, err := solve(equations, d.Premiums)
	if err != nil {
		return 0, err
	}
	var push mat.VecDense
	push.MulVec(slope, mat.NewVecDense(len(values), values))
	change, err := solve(equations, push.RawVector().Data)
	if err != nil {
		return 0, err
	}
	return v * change[d.Entry] / values[d.Entry], nil
}

// CentralFrequency is where a driver's mean premium equals his expected cost, at
// the given cost of a claim in the units of the premiums. Better drivers pay too
// much and worse ones too little. It is an error if there are several such frequencies.
func (s *System) CentralFrequency(claimCost float64, c Conditions) (float64, error) {
	m, err := newModel(s, c)
	if err := cmp.Or(err, numeric.Positive("the cost of a claim", claimCost)); err != nil {
		return 0, err
	}
	margin := func(logFrequency float64) float64 {
		frequency := math.Exp(logFrequency)
		return newChain(m.poissonDriver(frequency), frequency).MeanPremium() - frequency*claimCost
	}
	const steps = 200
	low, high := math.Log(slices.Min(s.Premiums)/claimCost)-0.01, math.Log(slices.Max(s.Premiums)/claimCost)+0.01
	var roots []float64
	for i, above := 0, true; i < steps; i++ {
		from, to := low+(high-low)*float64(i)/steps, low+(high-low)*float64(i+1)/steps
		if margin(to) >= 0 != above {
			roots, above = append(roots, math.Exp(numeric.Root(margin, from, to, 1e-14))), !above
		}
	}
	if len(roots) != 1 {
		return 0, fmt.Errorf("premium and cost meet at %d frequencies, %.4g, because the efficiency exceeds 1 between them", len(roots), roots)
	}
	return roots[0], nil
}
