package inforce_test

import (
	"math"
	"testing"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/inforce"
	. "example.com/meritbook/analysis/internal/testkit"
)

// unevenZones has levels that pay 50 and 100, with the entry at 100. Zone A claims 0.1 a year and has 300 and 100
// policies in them; zone B claims 0.3 and has 100 and 300. So A expects 30 and 10 claims, and B 30 and 90.
func unevenZones(t *testing.T) *inforce.Review {
	s := Must(bms.Steps([]float64{50, 100}, 1, 1, 1))
	var rows []claims.Row
	for cell, c := range []struct{ policies, claims float64 }{{300, 30}, {100, 30}, {100, 10}, {300, 90}} {
		rows = append(rows, claims.Row{Cell: cell, Exposure: 1, Weight: c.policies - c.claims}, claims.Row{Cell: cell, Exposure: 1, Claims: 1, Weight: c.claims})
	}
	return Must(inforce.New(t.Context(), bookOf(s.Classes, rows), s, zone))
}

func TestAMoveWeighsPremiumsByExpectedClaims(t *testing.T) {
	m := Must(unevenZones(t).MoveTo(Must(bms.Steps([]float64{50, 150}, 1, 1, 1)), inforce.Same))
	// Income of 60 × 50 + 100 × 100 would become 60 × 50 + 100 × 150.
	Close(t, "off-balance", m.OffBalance, 13./18, 1e-9)
	AllClose(t, "change", m.Change, []float64{-5. / 18, 1. / 12}, 1e-9)
	// A pays 1,500 and 1,000 at the two levels, and B 1,500 and 9,000.
	_, changes, err := m.ChangeBy("zone")
	AllClose(t, "by zone", Must(changes, err), []float64{(-1500*5./18 + 1000./12) / 2500, (-1500*5./18 + 9000./12) / 10500}, 1e-9)
}

func TestProjectedIncomeWeighsPremiumsByExpectedClaims(t *testing.T) {
	// All leave, and their like come in at 100. Income goes from 60 × 50 + 100 × 100 to 160 × 100.
	p := Must(unevenZones(t).Project(1, []float64{1}))
	AllClose(t, "mean premium", p.MeanPremium, []float64{75, 100}, 1e-9)
	AllClose(t, "income", p.Income, []float64{1, 16. / 13}, 1e-9)
}

func TestAMoveByPremiumGoesToTheCheaperInATie(t *testing.T) {
	// The new entry is 200, so today's 50 stands for 100 there.
	for _, c := range []struct {
		rule     inforce.Rule
		premiums []float64
		want     float64
	}{
		{inforce.Nearest, []float64{80, 120, 200}, 80},
		{inforce.Nearest, []float64{80, 119, 200}, 119},
		{inforce.NoWorse, []float64{80, 101, 200}, 80},
		{inforce.NoWorse, []float64{80, 100, 200}, 100},
		{inforce.NoWorse, []float64{110, 120, 200}, 110},
	} {
		m := Must(unevenZones(t).MoveTo(Must(bms.Steps(c.premiums, 2, 1, 1)), c.rule))
		AllClose(t, string(c.rule), m.Premiums, []float64{c.want, 200}, 0)
	}
}

func TestMispricingCountsMovedPremiumOnce(t *testing.T) {
	s := Must(bms.Steps([]float64{50, 100}, 1, 1, 1))
	today := Must(inforce.New(t.Context(), bookOf(s.Classes, []claims.Row{
		{Exposure: 1, Weight: 460}, {Exposure: 1, Claims: 1, Weight: 40}, {Cell: 2, Exposure: 1, Weight: 440}, {Cell: 2, Exposure: 1, Claims: 1, Weight: 60},
	}), s, nil))
	// Two levels of one size have 40% and 60% of the claims. The first pays a third of the premium, and under a flat scale half.
	Close(t, "today", Must(today.Mispricing(nil)), 0.4-1./3, 1e-8)
	Close(t, "flat", Must(today.Mispricing([]float64{1, 1})), 0.5-0.4, 1e-8)
}

// claimsByYear is the record of some drivers over full years.
func claimsByYear(drivers float64, counts map[int]int) claims.History {
	h := claims.History{Weight: drivers}
	for year, k := range counts {
		h.Periods = append(h.Periods, claims.Period{Year: year, Exposure: 1, Claims: k})
	}
	return h
}

func TestAYearAwayIsALapse(t *testing.T) {
	book := Must(claims.NewPanel(nil, nil, []claims.History{
		claimsByYear(60, map[int]int{1: 0, 2: 0, 3: 0}), claimsByYear(10, map[int]int{1: 1, 3: 0}), claimsByYear(30, map[int]int{1: 1, 2: 0}),
	}))
	// Of 100 in year 1, 10 are away in year 2; they are among the 40 who claimed. Of 90 in year 2, 30 go.
	l := Must(inforce.FindLapses(book, 0))
	AllClose(t, "lapses", []float64{l.Rate, l.AfterClaim, l.AfterNone}, []float64{40. / 190, 10. / 40, 30. / 150}, 1e-15)
}

func TestAFittedScaleRisesForEachClaim(t *testing.T) {
	// 1,000 drivers have 200 claims at level 0. Then 850 have 85 at level −1, 100 have 40 at level 1, and 50 have 40
	// at level 2. The frequency is 0.2 × 2^level throughout.
	var histories []claims.History
	for counts, drivers := range map[[2]int]float64{{0, 0}: 765, {0, 1}: 85, {1, 0}: 60, {1, 1}: 40, {2, 0}: 10, {2, 1}: 40} {
		histories = append(histories, claimsByYear(drivers, map[int]int{1: counts[0], 2: counts[1]}))
	}
	s := Must(inforce.FitScale(t.Context(), Must(claims.NewPanel(nil, nil, histories)), nil, []int{1, 2}, []int{0, 1}, []int{1, 2}))
	if s.Up != 1 || s.Below != 1 || s.Above != 2 {
		t.Errorf("the scale is %+v", s)
	}
	Close(t, "step", s.Step, math.Ln2, 1e-8)
	// Σ k log μ − μ − log k!, where 50 policy-years have 2 claims.
	Close(t, "log-likelihood", s.LogLik, 200*math.Log(0.2)+85*math.Log(0.1)+40*math.Log(0.4)+40*math.Log(0.8)-365-50*math.Ln2, 1e-8)
	AllClose(t, "premiums", Must(s.System()).Premiums, []float64{50, 100, 200, 400}, 1e-5)
}
