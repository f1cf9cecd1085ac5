package data_test

import "testing"

func TestAnOpenTermOfSeveralYearsWarnsOfItsOnePremium(t *testing.T) {
	const header = "policy,start,end,claims,premium\nA,2022-01-01,2022-12-31,0,1000\n"
	opt := options{Until: "2023-12-31"}
	// B is observed for two years, and C for exactly one.
	got := read(t, header+"B,2022-01-01,,0,700\nC,2023-01-01,,0,30\n", opt)
	sums(t, got.Portfolio, [3]float64{3, 0, days(365 + 730 + 365)})
	equal(t, got.Portfolio.Premium(), 1000+700+30)
	holds(t, warned(got), "1 term has no end and more than a year of exposure|loss ratios are too high")

	equal(t, warned(read(t, header+"C,2023-01-01,,0,30\n", opt)), "")
}
