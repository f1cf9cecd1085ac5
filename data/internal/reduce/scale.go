package reduce

import (
	"fmt"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data/internal/fault"
)

// aYear is the most exposure that counts as one year: a leap year is 366/365.
const aYear = 1.003

// scale is what the size of the exposures and counts says of rows that are
// taken to be single policies.
type scale struct {
	weight, exposure, claims float64
	aboveYear, aboveFive     float64 // weight of rows with more years than that
	longest                  float64
}

func measure(rows []claims.Row) (s scale) {
	for _, r := range rows {
		s.weight += r.Weight
		s.exposure += r.Weight * r.Exposure
		s.claims += r.Weight * float64(r.Claims)
		s.longest = max(s.longest, r.Exposure)
		if r.Exposure > aYear {
			s.aboveYear += r.Weight
		}
		if r.Exposure > 5 {
			s.aboveFive += r.Weight
		}
	}
	return s
}

// likeTotals needs both many claims and much exposure a row. Many claims alone
// are usual in some lines of business, and much exposure alone means days.
func (s scale) likeTotals(spec *Spec) bool {
	switch {
	case spec.Policies != "":
		return false
	case spec.Exposure == "":
		return s.claims >= 10*s.weight
	}
	return s.claims >= 2*s.weight && s.exposure > 2*s.weight && (s.exposure > 10*s.weight || s.claims >= 10*s.weight)
}

func (s scale) totalsWarning(spec *Spec) string {
	each := fault.Number(s.claims/s.weight) + " claims"
	if spec.Exposure != "" {
		each += " and " + fault.Number(s.exposure/s.weight) + " years of exposure"
	}
	return "The rows look like totals over many policies, with on average " + each + ", but were read as single policies; " +
		"if they are totals, say so with " + fault.Option("totals", "True") + "."
}

// checkUnit refuses exposures that can hardly be years, unless they were said to be.
func (s scale) checkUnit(spec *Spec) error {
	if spec.Unit != "" || 2*s.aboveFive < s.weight || s.aboveFive == 1 && s.weight > 1 && s.longest > 1000 {
		return nil
	}
	likely := "days"
	if s.longest <= 36 {
		likely = "months"
	}
	f := fault.At(0, "column %s averages %s and reaches %s, which is much for one policy's years",
		fault.Quote(spec.Exposure), fault.Number(s.exposure/s.weight), fault.Number(s.longest))
	if spec.Policies != "" {
		f.Cause += "; if it is the sum over each row's policies, divide it by them or remove the column"
	} else {
		f.Cause += "; if each row sums many policies, say so with " + fault.Option("totals", "True")
	}
	return f.Settle("if it is in "+likely+", or in years after all, give the unit", "exposure_unit", fault.Any)
}

func (s scale) longWarning(spec *Spec) string {
	one, many := spec.nouns()
	warning := fmt.Sprintf("%s an exposure above a year, up to %s years, and %s kept",
		fault.Count(s.aboveYear, one+" has", many+" have"), fault.Number(s.longest), wasOrWere(s.aboveYear))
	if spec.Unit == "" && 2*s.aboveYear > s.weight {
		warning += "; if the unit is not years, give it with " + fault.Option("exposure_unit", fault.Any)
	}
	return warning + "."
}

// nouns names what a unit of weight is.
func (s *Spec) nouns() (one, many string) {
	if s.Policies != "" {
		return "policy", "policies"
	}
	return "row", "rows"
}

func wasOrWere(n float64) string {
	if n == 1 {
		return "was"
	}
	return "were"
}
