package reduce

import (
	"slices"
	"strings"

	"example.com/meritbook/analysis/claims"
)

// panel keeps every row with its policy, because the policy's other years may
// come anywhere in the table.
type panel struct {
	index     map[string]int32
	last      string // files sorted by policy need one look-up a policy
	lastIndex int32
	firstYear []int16 // of each policy
	entries   []entry
	repeats   bool // some policy has been seen in two years
}

type entry struct {
	exposure     float64
	policy, cell int32
	year, claims int16
}

func (p *panel) add(row *Row, years float64) {
	if row.Policy != p.last {
		i, known := p.index[row.Policy]
		if !known {
			if p.index == nil {
				p.index = map[string]int32{}
			}
			i = int32(len(p.firstYear))
			p.index[strings.Clone(row.Policy)], p.firstYear = i, append(p.firstYear, int16(row.Year))
		}
		p.last, p.lastIndex = row.Policy, i
	}
	p.repeats = p.repeats || p.firstYear[p.lastIndex] != int16(row.Year)
	for range row.Times {
		p.entries = append(p.entries, entry{years, p.lastIndex, int32(row.Cell), int16(row.Year), int16(row.Claims)})
	}
}

// histories gathers each policy's periods of up to longest years. It also counts
// the rows that repeat a policy and year, and so take it past a year of exposure.
func (p *panel) histories(longest float64) (histories []claims.History, overlaps int) {
	sizes := make([]int, len(p.firstYear))
	for _, e := range p.entries {
		sizes[e.policy]++
	}
	histories = make([]claims.History, len(sizes))
	store := make([]claims.Period, len(p.entries))
	for i, n := range sizes {
		histories[i], store = claims.History{Periods: store[:0:n], Weight: 1}, store[n:]
	}
	for _, e := range p.entries {
		if h := &histories[e.policy]; e.exposure <= longest {
			h.Periods = append(h.Periods, claims.Period{Year: int(e.year), Cell: int(e.cell), Exposure: e.exposure, Claims: int(e.claims)})
		}
	}
	for _, h := range histories {
		slices.SortStableFunc(h.Periods, func(a, b claims.Period) int { return a.Year - b.Year })
		exposure := 0.0
		for i, period := range h.Periods {
			if i == 0 || period.Year != h.Periods[i-1].Year {
				exposure = period.Exposure
			} else if exposure += period.Exposure; exposure > aYear {
				overlaps++
			}
		}
	}
	return histories, overlaps
}
