package data_test

import (
	"testing"

	"example.com/meritbook/data"
)

func TestACountTablesClaimsAreCountedForEachPolicy(t *testing.T) {
	for _, exposure := range []string{"soon", "0"} {
		got := read(t, "claims,policies,exposure\n0,900,1\n1,80,1\n2,5,1\n3,7,"+exposure+"\n", options{SkipInvalid: true})
		// 80 × 1 + 5 × 2 claims are used, and 7 × 3 are lost.
		equal(t, got.Account, []data.AccountEntry{{"policies", "used", 3, 90}, {"policies", "invalid", 1, 21}})
		holds(t, warned(got), "1 invalid row was skipped and 21 claims lost")
	}
}

func TestASplitYearIsADuplicateOnlyBeyondAYear(t *testing.T) {
	// A has 0.25 + 0.75 years in 2020, and B has 0.34 + 0.34 + 0.33, which is a year rounded up.
	const split = "policy,year,exposure,claims\nA,2020,0.25,0\nA,2020,0.75,1\nA,2021,1,0\nB,2020,0.34,0\nB,2020,0.34,0\nB,2020,0.33,0\n"
	got := read(t, split, options{})
	sums(t, got.Portfolio, [3]float64{2, 1, 3.01})
	equal(t, warned(got), "")
	// C has 0.5 + 0.55.
	got = read(t, split+"C,2020,0.5,0\nC,2020,0.55,0\n", options{})
	holds(t, warned(got), "1 policy has more than a year of exposure in one year|line 9")
}
