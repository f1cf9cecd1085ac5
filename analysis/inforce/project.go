package inforce

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/internal/numeric"
)

// Projection is a book in years 0, 1, 2…
type Projection struct {
	// Shares is by year and level, and MeanPremium in the units of the system that the book is then in.
	Shares      [][]float64
	MeanPremium []float64
	// Income is relative to today's, with base premiums in proportion to the claims that the factors expect.
	Income []float64
}

const mostYears = 200

// Project follows today's drivers, who keep their frequencies. Each year a share of them leaves and is replaced,
// at the entry, by drivers like the whole book. lapse has that share for all levels or for each, and may be nil.
func (r *Review) Project(years int, lapse []float64) (*Projection, error) {
	if r.System == nil {
		return nil, errNoSystem
	}
	same := make([]int, len(r.Names))
	for level := range same {
		same[level] = level
	}
	return r.project(r.System, same, years, lapse)
}

func lapseByLevel(lapse []float64, levels int) ([]float64, error) {
	switch {
	case slices.ContainsFunc(lapse, func(x float64) bool { return !(x >= 0 && x <= 1) }):
		return nil, errors.New("a lapse must be from 0 to 1")
	case len(lapse) <= 1:
		return slices.Repeat([]float64{floats.Sum(lapse)}, levels), nil
	case len(lapse) != levels:
		return nil, fmt.Errorf("lapse needs one value, or one for each of the %d levels, not %d", levels, len(lapse))
	}
	return lapse, nil
}

// cohort is one weighting of the drivers, by frequency and state.
type cohort struct {
	states [][]float64
	mix    []float64 // the share of each frequency on the first day, and so among newcomers
}

func newCohort(byLevel [][]float64, mapping []int, ladder bms.Ladder, spread []float64) *cohort {
	c := &cohort{}
	for _, old := range byLevel {
		levels := make([]float64, len(ladder.Names))
		for level, share := range old {
			levels[mapping[level]] += share
		}
		states := ladder.Repeat(levels)
		floats.Mul(states, spread)
		c.states, c.mix = append(c.states, states), append(c.mix, floats.Sum(old))
	}
	return c
}

func (c *cohort) total() []float64 {
	sum := make([]float64, len(c.states[0]))
	for _, states := range c.states {
		floats.Add(sum, states)
	}
	return sum
}

// advance takes off the leavers of each state, moves the rest, and brings in a share of newcomers.
func (c *cohort) advance(s *bms.System, frequencies, lapse []float64, newcomers float64) {
	entries := s.EntryShares()
	_ = numeric.Each(len(c.states), func(j int) error {
		states := c.states[j]
		for class := range states {
			states[class] *= 1 - lapse[class]
		}
		c.states[j] = s.Advance(frequencies[j], states)
		floats.AddScaled(c.states[j], newcomers*c.mix[j], entries)
		return nil
	})
}

func (r *Review) project(s *bms.System, mapping []int, years int, lapse []float64) (*Projection, error) {
	if years < 0 || years > mostYears {
		return nil, fmt.Errorf("years must be from 0 to %d, not %d", mostYears, years)
	}
	ladder := s.Ladder()
	lapse, errLapse := lapseByLevel(lapse, len(ladder.Names))
	d, err := r.drivers()
	if err := cmp.Or(errLapse, err); err != nil {
		return nil, err
	}
	lapse = ladder.Repeat(lapse)
	within := spread(s, r.frequency)
	policies, priced := newCohort(d.policies, mapping, ladder, within), newCohort(d.priced, mapping, ladder, within)
	p := &Projection{}
	for range years + 1 {
		if err := numeric.Stopped(r.ctx); err != nil {
			return nil, err
		}
		shares := policies.total()
		p.Shares = append(p.Shares, ladder.Sum(shares))
		p.MeanPremium = append(p.MeanPremium, floats.Dot(shares, s.Premiums))
		p.Income = append(p.Income, floats.Dot(priced.total(), s.Premiums))
		leavers := floats.Dot(shares, lapse)
		policies.advance(s, d.frequencies, lapse, leavers)
		priced.advance(s, d.frequencies, lapse, leavers)
	}
	first := p.Income[0]
	for year := range p.Income {
		p.Income[year] /= first
	}
	return p, nil
}

// SteadyLapse is the rate at which the mean premium after the given years is today's.
// It is 0 or 1 where no rate between does that.
func (r *Review) SteadyLapse(years int) (float64, error) {
	closed, err := r.Project(years, nil)
	if err != nil {
		return 0, err
	}
	drift := func(lapse float64) float64 {
		p, err := r.Project(years, []float64{lapse})
		if err != nil { // the arguments have just passed, so it was stopped
			return math.NaN()
		}
		return p.MeanPremium[years] - r.MeanPremium
	}
	none, all := closed.MeanPremium[years]-r.MeanPremium, drift(1)
	switch {
	case none*all < 0:
		return numeric.Root(drift, 0, 1, 1e-5), numeric.Stopped(r.ctx)
	case math.Abs(none) <= math.Abs(all):
		return 0, nil
	}
	return 1, numeric.Stopped(r.ctx)
}
