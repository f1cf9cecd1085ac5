package diagnose_test

import (
	"math"
	"slices"
	"testing"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/diagnose"
	. "example.com/meritbook/analysis/internal/testkit"
)

// faultIn gives the value of a check that must have failed.
func faultIn(t *testing.T, checks []diagnose.Check, name string) float64 {
	t.Helper()
	check := checks[slices.IndexFunc(checks, func(c diagnose.Check) bool { return c.Name == name })]
	if check.Verdict != diagnose.Failed {
		t.Fatalf("%s did not fail: %s", name, check.Says)
	}
	return check.Value
}

// twoYears has 1,000 drivers, with 200 claims in one year and 100 in the other.
func twoYears(heavy, light int) *claims.Portfolio {
	var histories []claims.History
	for counts, drivers := range map[[2]int]float64{{0, 0}: 725, {1, 0}: 160, {2, 0}: 20, {0, 1}: 90, {0, 2}: 5} {
		histories = append(histories, claims.History{Weight: drivers, Periods: []claims.Period{
			{Year: heavy, Exposure: 1, Claims: counts[0]}, {Year: light, Exposure: 1, Claims: counts[1]},
		}})
	}
	return Must(claims.NewPanel(nil, nil, histories))
}

func TestAShortLastYearIsSetAgainstThoseBefore(t *testing.T) {
	a := Must(diagnose.Appraise(t.Context(), twoYears(2020, 2021), nil))
	Close(t, "level", faultIn(t, a.Checks, "trend"), 100./200, 1e-9)
	Close(t, "frequency", a.Book.Frequency(), 200./1000, 1e-9)
}

func TestARisingLevelIsStatedForAnAverageYear(t *testing.T) {
	a := Must(diagnose.Appraise(t.Context(), twoYears(2021, 2020), nil))
	// Either year is as far from the other: by a factor of 2.
	Close(t, "log level", math.Abs(math.Log(faultIn(t, a.Checks, "trend"))), math.Ln2, 1e-9)
	Close(t, "frequency", a.Book.Frequency(), 300./2000, 1e-9)
}

func TestWithoutFullYearsExposureEntersByItsPower(t *testing.T) {
	// 10,000 policies of 0.64 years have 1,600 claims, and as many of 0.16 have 800. Both are 0.2 × √years a policy.
	a := Must(diagnose.Appraise(t.Context(), Must(claims.New(nil, nil, []claims.Row{
		{Exposure: 0.64, Weight: 8500}, {Exposure: 0.64, Claims: 1, Weight: 1400}, {Exposure: 0.64, Claims: 2, Weight: 100},
		{Exposure: 0.16, Weight: 9230}, {Exposure: 0.16, Claims: 1, Weight: 740}, {Exposure: 0.16, Claims: 2, Weight: 30},
	})), nil))
	Close(t, "power", faultIn(t, a.Checks, "exposure"), 0.5, 1e-8)
	Close(t, "frequency of a full year", a.Book.Frequency(), 0.2, 1e-8)
}

func TestAFlagLacksPoissonsPoliciesWithTwoClaims(t *testing.T) {
	checks := Must(diagnose.Checks(t.Context(), Must(claims.FromCounts([]float64{800, 200}, false)), nil))
	// At a mean of 0.2, the chance of 0 or 1 is (1 + 0.2) e^−0.2.
	Close(t, "policies", faultIn(t, checks, "flag"), 1000*(1-1.2*math.Exp(-0.2)), 1e-8)
}

func TestAFactorsGainIsItsDevianceOverTheDispersionLessItsPenalty(t *testing.T) {
	sample := diagnose.Sample{Claims: []float64{0, 2, 0, 2}, Exposure: []float64{1, 1, 1, 1}, Policies: []float64{90, 10, 60, 40}}
	pick := Must(diagnose.PickFactors(sample, [][]int32{{0, 0, 1, 1}}, 1))[0]
	// The levels have 20 and 80 claims, where one rate gives 50 each. About their means of 0.2 and 0.8 the
	// squares sum to 36 + 96, for 100 claims. One parameter costs the log of 200 policies.
	deviance := 2 * (20*math.Log(20./50) + 80*math.Log(80./50))
	Close(t, "gain", pick.Gain, deviance/1.32-math.Log(200), 1e-8)
}
