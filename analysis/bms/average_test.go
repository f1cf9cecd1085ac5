package bms_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/bms"
	. "example.com/meritbook/analysis/internal/testkit"
	"example.com/meritbook/analysis/mixed"
)

func gamma(shape, rate float64) *mixed.Population {
	return Must(mixed.Unsegmented(Must(mixed.NegBin(shape, rate))))
}

func tariff() *mixed.Population {
	return Must(mixed.Segmented([]float64{0.05, 0.12, 0.3}, []float64{0.5, 0.3, 0.2}, Must(mixed.NegBin(1.1, 1.1))))
}

func TestRelativitiesAgainstDenuit2007Table45(t *testing.T) {
	a := Must(ireland().Over(gamma(0.889, 0.889/0.1474), classical))
	AllClose(t, "relativities", Must(a.Relativities(bms.Quadratic, 0, bms.Free)), []float64{0.624, 1.302, 1.429, 2.077, 2.414, 3.091}, 0.001)
	Close(t, "best entry", float64(a.BestEntry()), 1, 0)
}

// With one class down a year and back to the top after any claim, the best of
// n+1 classes means n claim-free years, whose chance is a Laplace transform.
func TestEveryLawAveragesToItsLaplaceTransform(t *testing.T) {
	for r := range Seeds(30) {
		law, n := AnyLaw(r), 1+r.IntN(30)
		a := Must(Must(bms.Steps(ramp(n+1), n, n, 1)).Over(Must(mixed.Unsegmented(law)), classical))
		moments := law.Moments(float64(n))
		Close(t, law.Name()+" share", a.Shares()[0], math.Exp(moments(0, nil)), 1e-8)
		Close(t, law.Name()+" frequency", Must(a.FrequencyGivenClass(n))[0], math.Exp(moments(1, nil)-moments(0, nil)), 1e-8)
	}
}

func TestShortRuleAgreesWithAFineOne(t *testing.T) {
	law := Must(mixed.NegBin(0.4, 2))
	for _, n := range []int{10, 30, 60} {
		s := Must(bms.Steps(ramp(n), n/2, 1+n%3, 1))
		shares, distance := make([]float64, n), 0.0
		for _, atom := range Must(mixed.Unsegmented(law)).Rule(0.01, nil) {
			c := Must(s.At(atom.Frequency, classical))
			floats.AddScaled(shares, atom.Weight, c.Shares())
			distance += atom.Weight * Must(c.Distance(12))
		}
		a := Must(s.Over(Must(mixed.Unsegmented(law)), classical))
		AllClose(t, "shares", a.Shares(), shares, 1e-8)
		Close(t, "distance", Must(a.Distance(12)), distance, 1e-5)
	}
}

func TestScalesBalanceAndRankByError(t *testing.T) {
	for r := range Seeds(25) {
		s := anySystem(r)
		population := []*mixed.Population{tariff(), gamma(Between(r, 0.3, 4), Between(r, 3, 20))}[r.IntN(2)]
		a := Must(s.Over(population, anyConditions(r, s)))
		var gaps []float64
		for _, shape := range []bms.Shape{bms.Free, bms.Monotone, bms.Linear} {
			quadratic := Must(a.Relativities(bms.Quadratic, 0, shape))
			Close(t, "quadratic balance", Must(a.Mean(quadratic)), 1, 1e-10)
			Close(t, "exponential balance", Must(a.Mean(Must(a.Relativities(bms.Exponential, 3, shape)))), 1, 1e-10)
			AllClose(t, "exponential loss as c → 0", Must(a.Relativities(bms.Exponential, 1e-4, shape)), quadratic, 0.02)
			gaps = append(gaps, Must(a.RatingError(quadratic)))
		}
		if gaps[0] > min(gaps[1], gaps[2])+1e-12 || gaps[1] > Must(a.RatingError(nil))+1e-12 {
			t.Errorf("a restricted scale beats a freer one: %v", gaps)
		}
	}
}

func TestMonotoneScalePoolsClassesOutOfOrder(t *testing.T) {
	// The middle class is reached by two claims or more, and the dearest by one.
	a := Must(system(0, []int{0, 2, 1}, []int{0, 2, 1}, []int{0, 2, 1}).Over(gamma(1, 4), classical))
	// E[Θ | no claim] = 4/5, with chance 4/5; the rest balance it.
	AllClose(t, "quadratic", Must(a.Relativities(bms.Quadratic, 0, bms.Monotone)), []float64{0.8, 1.8, 1.8}, 1e-9)
	// E[e^(−Θ)] = 1/2, of which 4/9 comes from claim-free years.
	gap := math.Log((4.0 / 9 / 0.8) / ((0.5 - 4.0/9) / 0.2))
	AllClose(t, "exponential", Must(a.Relativities(bms.Exponential, 1, bms.Monotone)), []float64{1 - 0.2*gap, 1 + 0.8*gap, 1 + 0.8*gap}, 1e-9)
}

func TestExponentialLineThroughTwoClassesIsTheFreeScale(t *testing.T) {
	a := Must(twoClasses().Over(tariff(), classical))
	AllClose(t, "scale", Must(a.Relativities(bms.Exponential, 2, bms.Linear)), Must(a.Relativities(bms.Exponential, 2, bms.Free)), 1e-10)
}

func TestRatingErrorAndEntryBySimulation(t *testing.T) {
	const drivers = 150000
	stay := bms.Conditions{Stay: Must(bms.UniformStay(10))}
	var gaps []float64
	for entry := range 6 {
		s := Must(bms.Steps(ramp(6), entry, 2, 1))
		a := Must(s.Over(tariff(), stay))
		scale := Must(a.Relativities(bms.Quadratic, 0, bms.Free))
		r := rand.New(rand.NewPCG(4, 4))
		var years, flat, bySystem, byBayes float64
		for i := range drivers {
			mu := []float64{0.05, 0.05, 0.05, 0.05, 0.05, 0.12, 0.12, 0.12, 0.3, 0.3}[i%10]
			risk, class, claims := Gamma(r, 1.1, 1.1), entry, 0
			for age := range 1 + r.IntN(10) {
				years++
				flat += (risk - 1) * (risk - 1)
				bySystem += (risk - scale[class]) * (risk - scale[class])
				byBayes += math.Pow(risk-(1.1+float64(claims))/(1.1+mu*float64(age)), 2)
				k := PoissonCount(r, mu*risk)
				class, claims = s.Move(class, k), claims+k
			}
		}
		Relative(t, "rating error", bySystem/years, Must(a.RatingError(scale)), 0.025)
		Close(t, "captured", 1-bySystem/flat, Must(a.Captured(scale)), 0.006)
		Close(t, "captured by Bayes", 1-byBayes/flat, Must(a.BayesCaptured()), 0.006)
		gaps = append(gaps, bySystem)
	}
	Close(t, "best entry", float64(Must(ireland().Over(tariff(), stay)).BestEntry()), float64(floats.MinIdx(gaps)), 0)
}

func TestSearchKeepsItsLimitsAndNoFeasibleScaleDoesBetter(t *testing.T) {
	limits := bms.Limits{Lowest: 0.75, Highest: 2, Rise: 0.35}
	stay, r := Must(bms.NegBinStay(7)), rand.New(rand.NewPCG(5, 5))
	found := Must(bms.Search{Classes: []int{4, 9}, Up: []int{1, 3}, Down: []int{1, 2}, Stay: stay, Limits: limits, Shape: bms.Monotone}.Run(tariff()))
	for _, c := range found {
		feasible := func(scale []float64) bool {
			for i := range scale {
				if scale[c.System.Move(i, 1)] > 1.35*scale[i]+1e-9 {
					return false
				}
			}
			return slices.IsSorted(scale) && scale[0] >= 0.75-1e-9 && slices.Max(scale) <= 2+1e-9
		}
		a := Must(c.System.Over(tariff(), bms.Conditions{Stay: stay}))
		Close(t, "balance", a.MeanPremium(), 1, 1e-9)
		if !feasible(c.System.Premiums) {
			t.Fatalf("%v breaks the limits", c.System.Premiums)
		}
		// Climb from the flat scale by random moves, which know nothing of the solver.
		scale, captured := slices.Repeat([]float64{1}, len(c.System.Classes)), 0.0
		for range 4000 {
			trial, by := slices.Clone(scale), math.Exp(r.NormFloat64()*Between(r, 1e-3, 0.1))
			from := r.IntN(len(trial))
			floats.Scale(by, trial[from:from+1+r.IntN(len(trial)-from)])
			if trial = Must(a.Balanced(trial)); feasible(trial) && Must(a.Captured(trial)) > captured {
				scale, captured = trial, Must(a.Captured(trial))
			}
		}
		if captured > c.Captured+1e-8 {
			t.Errorf("%v captures %v, more than %v at %v", scale, captured, c.System.Premiums, c.Captured)
		}
		beaten := slices.ContainsFunc(found, func(o bms.Candidate) bool { return o.Captured > c.Captured && o.Severity <= c.Severity })
		if beaten && c.Frontier {
			t.Error("a candidate on the frontier is beaten")
		}
	}
}

func TestAStayThatIsSolvedForAgreesWithItsYearsOneByOne(t *testing.T) {
	for r := range Seeds(30) {
		n := 3 + r.IntN(40)
		system := Must(bms.Steps(slices.Repeat([]float64{1}, n), r.IntN(n), 1+r.IntN(5), 1+r.IntN(2)))
		mean, frequency := Between(r, 1, 40), Between(r, 0.01, 3)
		for _, stay := range []*bms.Stay{Must(bms.GeometricStay(mean)), Must(bms.NegBinStay(mean))} {
			listed := Must(bms.NewStay(stay.Probabilities()))
			solved := Must(system.At(frequency, bms.Conditions{Stay: stay}))
			followed := Must(system.At(frequency, bms.Conditions{Stay: listed}))
			AllClose(t, "shares", solved.Shares(), followed.Shares(), 1e-12)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	drivers := Must(mixed.Unsegmented(Must(mixed.NegBin(1.2, 12))))
	search := bms.Search{
		Classes: []int{20, 40, 60}, Up: []int{1, 3, 9}, Down: []int{1, 2, 5},
		Limits: bms.Limits{Lowest: 0.5, Highest: 3, Rise: 0.5}, Shape: bms.Monotone,
	}
	for b.Loop() {
		Must(search.Run(drivers))
	}
}

func BenchmarkRelativities23Classes(b *testing.B) {
	s := Must(bms.Steps(ramp(23), 11, 5, 1))
	for b.Loop() {
		Must(Must(s.Over(gamma(1.2, 12), classical)).Relativities(bms.Quadratic, 0, bms.Free))
	}
}
