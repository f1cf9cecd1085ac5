package prepare

import (
	"cmp"
	"slices"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/schema"
)

// Dearest is how many of the largest costs are kept.
const Dearest = 10

// costs are the largest few, from the top.
type costs []float64

// note takes the total of so many equal costs.
func (c *costs) note(total float64, times int) {
	cost := total / float64(times)
	for range times {
		if cost <= 0 || len(*c) == Dearest && cost <= (*c)[Dearest-1] {
			return
		}
		place, _ := slices.BinarySearchFunc(*c, cost, func(a, b float64) int { return cmp.Compare(b, a) })
		*c = slices.Insert(*c, place, cost)
		*c = (*c)[:min(Dearest, len(*c))]
	}
}

// noteRow lets the cost of a policy's row stand for that of a claim, where there is no register.
func (b *Book) noteRow(largest *costs, r *decode.Record) {
	if r.Claims > 0 && b.Register == nil && b.plan.Single() && b.plan.Has(schema.Amount) {
		largest.note(r.Amount, r.Rows())
	}
}
