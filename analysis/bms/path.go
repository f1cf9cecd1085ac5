package bms

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/internal/numeric"
	"example.com/meritbook/analysis/mixed"
)

// group is drivers and their weights: one driver for a Chain, the nodes of a rule for an Average.
type group struct {
	*model
	rule    mixed.Rule
	drivers []*driver

	// The path of newcomers who never leave, as far as it has been asked for.
	now, limit [][]float64
	shares     [][]float64
	claims     [][]float64 // shares weighted by frequency
	distances  []float64
}

func (m *model) newGroup(rule mixed.Rule) *group {
	g := &group{model: m, rule: rule}
	for _, n := range rule {
		g.drivers = append(g.drivers, m.poissonDriver(n.Frequency))
	}
	return g
}

// follow extends the path to the given year. Distances need each driver's
// stationary shares, so the path starts again when they are first asked for.
func (g *group) follow(years int, withDistance bool) error {
	if err := checkYears(years); err != nil {
		return err
	}
	if withDistance && g.limit == nil {
		g.now, g.shares, g.claims = nil, nil, nil
		for _, d := range g.drivers {
			limit, _ := d.stationary(false)
			g.limit = append(g.limit, limit)
		}
	}
	for len(g.now) < len(g.drivers) {
		g.now = append(g.now, g.newcomer())
	}
	next := make([]float64, len(g.Classes))
	for year := len(g.shares); year <= years; year++ {
		shares, claims, distance := make([]float64, len(next)), make([]float64, len(next)), 0.0
		for i, d := range g.drivers {
			floats.AddScaled(shares, g.rule[i].Weight, g.now[i])
			floats.AddScaled(claims, g.rule[i].Weight*g.rule[i].Frequency, g.now[i])
			if g.limit != nil {
				distance += g.rule[i].Weight * floats.Distance(g.now[i], g.limit[i], 1)
			}
			d.step(year, g.now[i], next)
			g.now[i], next = next, g.now[i]
		}
		g.shares, g.claims, g.distances = append(g.shares, shares), append(g.claims, claims), append(g.distances[:year], distance)
	}
	return nil
}

func (g *group) after(years int) ([]float64, error) {
	if err := g.follow(years, false); err != nil {
		return nil, err
	}
	return slices.Clone(g.shares[years]), nil
}

func (g *group) distance(years int) (float64, error) {
	if err := g.follow(years, true); err != nil {
		return 0, err
	}
	return g.distances[years], nil
}

// horizon is how long yearsUntil waits.
const horizon = 2000

func (g *group) yearsUntil(bound float64) (years int, reached bool, err error) {
	if err := numeric.Positive("the distance", bound); err != nil {
		return 0, false, err
	}
	for years = range horizon + 1 {
		if distance, err := g.distance(years); err != nil || distance < bound {
			return years, err == nil, err
		}
	}
	return 0, false, nil
}

// income is the mean premium in years 0…years.
func (g *group) income(years int, open bool) ([]float64, error) {
	if err := checkYears(years); err != nil {
		return nil, err
	}
	if open && !g.finite() {
		return nil, errors.New("an open portfolio needs a stay or a lapse")
	}
	paid := make([]float64, years+1)
	if !open {
		if err := g.follow(years, false); err != nil {
			return nil, err
		}
		for year := range paid {
			paid[year] = floats.Dot(g.shares[year], g.Premiums)
		}
		return paid, nil
	}
	policies := make([]float64, years+1)
	for i, d := range g.drivers {
		d.cohort(g.newcomer(), false, func(year int, present float64, x, _ []float64) {
			if year <= years {
				paid[year] += g.rule[i].Weight * present * floats.Dot(x, g.Premiums)
				policies[year] += g.rule[i].Weight * present * floats.Sum(x)
			}
		})
	}
	return floats.DivTo(paid, floats.CumSum(paid, paid), floats.CumSum(policies, policies)), nil
}
