package bms

import (
	"cmp"
	"math"
	"slices"
)

// Of more entries than mostTried, all are first ranked roughly, and only the best shortlist are worked out in full.
const mostTried, shortlist = 40, 6

// BestEntry is the entry class whose optimal scale has the least rating error. Of each level it
// tries the fresh state. For drivers who never leave, the entry leaves no trace in the shares,
// and it is the class whose relativity is nearest to a newcomer's expected risk of 1.
func (a *Average) BestEntry() int {
	fresh := a.system.FreshStates()
	if !a.model.finite() {
		relativities := a.model.ladder.Repeat(a.quadratic(Free))
		return ranked(fresh, func(class int) float64 { return math.Abs(relativities[class] - 1) })[0]
	}
	errorWith := func(r rules) func(int) float64 {
		return func(class int) float64 {
			if a.model.stopped() != nil {
				return math.NaN()
			}
			system, m := *a.system, *a.model
			system.Entry, system.Entries, m.System = class, nil, &system
			other := m.over(a.population, r)
			gap, _ := other.RatingError(m.ladder.Repeat(other.quadratic(Free))) // its own scale is valid
			return gap
		}
	}
	if len(fresh) > mostTried {
		rough := rulesOfWidth(a.population, 2)
		rough.negligible = 1e-9
		fresh = ranked(fresh, errorWith(rough))[:shortlist]
	}
	return ranked(fresh, errorWith(a.rules))[0]
}

// ranked sorts classes from the least cost, with NaN last.
func ranked(classes []int, cost func(class int) float64) []int {
	costs := map[int]float64{}
	for _, class := range classes {
		costs[class] = cost(class)
	}
	return slices.SortedStableFunc(slices.Values(classes), func(a, b int) int {
		return cmp.Compare(-costs[b], -costs[a])
	})
}
