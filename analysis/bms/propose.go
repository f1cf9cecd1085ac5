package bms

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/meritbook/analysis/mixed"
)

// Propose designs a small system for a population: a ladder of 5, 7 or 9 classes, one down after a
// claim-free year and up to 4 up for each claim. Premiums lie between 60 and 250, average about 100, and rise
// by about half at most after a claim. Of those within 5% of the best accuracy, it is the mildest.
// It stops with the context's cause once that ends.
func Propose(ctx context.Context, p *mixed.Population, stay *Stay) (Candidate, error) {
	found, err := Search{
		Classes: []int{5, 7, 9}, Up: []int{1, 2, 3, 4}, Down: []int{1},
		Stay: stay, Limits: Limits{Lowest: 0.6, Highest: 2.5, Rise: 0.5}, Shape: Monotone,
		Context: ctx,
	}.Run(p)
	if err != nil {
		return Candidate{}, err
	}
	best := slices.MaxFunc(found, func(a, b Candidate) int { return cmp.Compare(a.Captured, b.Captured) })
	enough := min(best.Captured, 0.95*best.Captured)
	mildest := slices.IndexFunc(found, func(c Candidate) bool { return c.Captured >= enough })
	chosen := found[mildest]
	for class, relativity := range chosen.System.Premiums {
		chosen.System.Premiums[class] = math.Round(100 * relativity)
	}
	return chosen, nil
}
