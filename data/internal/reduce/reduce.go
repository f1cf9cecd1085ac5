// Package reduce is the last stage of a read. It reduces records to a portfolio as
// they come, so that its memory follows the distinct rows and histories.
package reduce

import (
	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/schema"
)

// maxExposure is the most years of one policy in one row.
const maxExposure = 100

// Reducer gathers records. It is not safe for concurrent use.
type Reducer struct {
	plan      *schema.Plan
	weights   weights
	histories histories
	open      map[int32]decode.Record // the lowest open class of each cell

	// Only the whole table can show whether rows past maxExposure are invalid, or in another unit.
	sound, overlong scale
	firstOverlong   decode.Record
}

// New starts with no records.
func New(plan *schema.Plan) *Reducer {
	r := &Reducer{plan: plan, open: map[int32]decode.Record{}}
	r.weights.priced = plan.Has(schema.Amount) || plan.Has(schema.Premium) || plan.Joined
	r.histories.priced = r.weights.priced
	return r
}

// AddRows takes rows that are independent of each other.
func (r *Reducer) AddRows(records []decode.Record) {
	for i := range records {
		if row := &records[i]; row.Weight > 0 {
			r.measure(row)
			r.weights.add(keyOf(row), row.Weight, money{row.Amount, row.Premium})
		}
	}
}

// AddDriver takes all the rows of one driver.
func (r *Reducer) AddDriver(records []decode.Record) {
	for i := range records {
		r.measure(&records[i])
	}
	r.histories.add(records)
}

func keyOf(row *decode.Record) key {
	k := key{exposure: row.Exposure, cell: row.Cell, claims: row.Claims, class: row.Class}
	if row.Open {
		k.claims = -k.claims
	}
	return k
}

func (r *Reducer) measure(row *decode.Record) {
	if row.Open {
		if lowest, ok := r.open[row.Cell]; !ok || row.Claims < lowest.Claims {
			r.open[row.Cell] = *row
		}
	}
	if row.Exposure <= maxExposure || r.plan.Totals {
		r.sound.add(row)
		return
	}
	if r.overlong.rows == 0 || row.Line < r.firstOverlong.Line {
		r.firstOverlong = *row
	}
	r.overlong.add(row)
}
