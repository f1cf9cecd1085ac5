package prepare

import (
	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
)

// register is the claims that the payments of a register add up to.
type register struct {
	list     []claim
	byDriver groups
	account  decode.Account // of the rows that are no part of the list

	hasDays     bool         // every claim has a day, and not only a year
	first, last notation.Day // of the claims
	redated     fault.Rows   // claims whose payments differ in their date
}

type claim struct {
	amount     float64
	line, rows int32
	driver     int32
	day        notation.Day // 0 if only the year is known, or neither
	year       int16
	redated    bool
}

func (b *Book) addPayments(records []decode.Record) error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	for i := range records {
		if records[i].Fate == decode.Invalid || b.merged != nil {
			continue
		}
		for range ungroup(&records[i]) {
			if err := b.payments.add(&records[i], false); err != nil {
				return err
			}
		}
	}
	return nil
}

// gatherClaims sums the payments of each claim, and dates it by the earliest.
func (b *Book) gatherClaims() register {
	g := register{account: b.Register.Account, hasDays: b.registerPlan.Has(schema.Date), first: forever}
	const unseen, filteredOut = 0, -1
	places := make([]int32, b.Register.ClaimKeys.Len()) // in the list, plus 1
	filtered := &g.account.Of[decode.Filtered]
	g.list = make([]claim, 0, b.payments.n)
	var r decode.Record
	for i := range b.payments.n {
		b.payments.load(i, &r)
		place := new(int32)
		if r.Claim != decode.NoKey {
			place = &places[r.Claim]
		}
		if r.Fate == decode.Filtered {
			filtered.Rows++
			if *place == unseen {
				*place = filteredOut
				filtered.Claims++
			}
			continue
		}
		if *place == filteredOut {
			filtered.Claims--
		}
		day := r.Start.Day(b.Register.Order)
		if day != 0 {
			r.Year = int16(day.Year())
			g.first, g.last = min(g.first, day), max(g.last, day)
		}
		g.hasDays = g.hasDays && day != 0
		if *place <= unseen {
			g.list = append(g.list, claim{line: int32(r.Line), driver: r.Driver, day: day, year: r.Year})
			*place = int32(len(g.list))
		}
		g.addPayment(&g.list[*place-1], &r, day)
	}
	b.payments = store{}
	b.Register.ClaimKeys = decode.Keys{}
	return g
}

func (g *register) addPayment(c *claim, r *decode.Record, day notation.Day) {
	c.rows++
	c.amount += r.Amount
	if day == c.day && r.Year == c.year {
		return
	}
	if !c.redated {
		g.redated.Add(r.Line)
	}
	c.day, c.year, c.redated = min(c.day, day), min(c.year, r.Year), true
}
