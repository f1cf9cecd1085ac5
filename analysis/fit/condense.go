package fit

import (
	"cmp"
	"slices"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/internal/numeric"
)

// binRatio is the most that exposures in one bin differ by. Over so short a range, a probability and
// its logarithm are polynomials of degree 15 to within the rounding of a sum over the rows.
const binRatio = 1.1

// condensed stands in for rows of very many exposures, in any sum of a smooth function of the exposure.
// The rows of one count in a narrow bin become their own Gauss rule. Rows come and go in order of exposure.
func condensed(rows []claims.Row) []claims.Row {
	type count struct {
		claims int
		open   bool
	}
	byCount := map[count][]claims.Row{}
	for _, r := range rows {
		key := count{r.Claims, r.Open}
		byCount[key] = append(byCount[key], r)
	}
	var short []claims.Row
	for _, rest := range byCount {
		for len(rest) > 0 {
			n := 1
			for n < len(rest) && rest[n].Exposure <= binRatio*rest[0].Exposure {
				n++
			}
			short = appendGauss(short, rest[:n])
			rest = rest[n:]
		}
	}
	slices.SortStableFunc(short, func(a, b claims.Row) int {
		return cmp.Or(cmp.Compare(a.Exposure, b.Exposure), a.Claims-b.Claims, openLast(a)-openLast(b))
	})
	return short
}

func openLast(r claims.Row) int {
	if r.Open {
		return 1
	}
	return 0
}

func appendGauss(rows, bin []claims.Row) []claims.Row {
	exposures, weights := make([]float64, len(bin)), make([]float64, len(bin))
	for i, r := range bin {
		exposures[i], weights[i] = r.Exposure, r.Weight
	}
	exposures, weights = numeric.Gauss(exposures, weights)
	for i, exposure := range exposures {
		row := bin[0]
		row.Exposure, row.Weight = exposure, weights[i]
		rows = append(rows, row)
	}
	return rows
}

// exposuresOf condenses rows without regard to their claims.
func exposuresOf(rows []claims.Row) []claims.Row {
	var pooled []claims.Row
	for i, r := range rows {
		if i == 0 || r.Exposure != rows[i-1].Exposure {
			pooled = append(pooled, claims.Row{Exposure: r.Exposure})
		}
		pooled[len(pooled)-1].Weight += r.Weight
	}
	return condensed(pooled)
}
