package data_test

import (
	"math"
	"testing"

	"example.com/meritbook/data"
)

func TestTheLastDayObservedCutsATermToTheDay(t *testing.T) {
	// The first term, which is whole, has 365 days and a premium of 1,000. The second costs 2 a day.
	const first = "policy,start,end,claims,premium\nA,2022-01-01,2022-12-31,0,1000\n"
	for name, c := range map[string]struct {
		dates          string
		policies, days float64
	}{
		"it ends on that day":     {"2022-07-01,2023-06-30", 2, 365},
		"it ends a day later":     {"2022-07-02,2023-07-01", 2, 364},
		"it starts on that day":   {"2023-06-30,2024-06-28", 2, 1},
		"it starts a day later":   {"2023-07-01,2024-06-29", 1, 0},
		"it has no end, 181 days": {"2023-01-01,", 2, 181},
	} {
		t.Run(name, func(t *testing.T) {
			p := read(t, first+"B,"+c.dates+",0,730\n", options{Until: "2023-06-30"}).Portfolio
			sums(t, p, [3]float64{c.policies, 0, days(365 + c.days)})
			if want := 1000 + 2*c.days; math.Abs(p.Premium()-want) > 1e-9 {
				t.Errorf("the premium is %v, want %v", p.Premium(), want)
			}
		})
	}
}

func TestAColumnOfExposureIsCutOnlyWhereItPassesTheDaysObserved(t *testing.T) {
	// 73 days of 365 are observed, a fifth. Two cars have a fifth of 2 years; half a year may all have been in those days.
	for exposure, want := range map[string]float64{"2": 0.4, "0.5": days(73), "0.1": 0.1} {
		got := read(t, "start,end,earned,claims\n2023-01-01,2023-12-31,"+exposure+",0\n", options{Exposure: "earned", Until: "2023-03-14"})
		sums(t, got.Portfolio, [3]float64{1, 0, want})
	}
}

func TestAPanelKeepsTheYearOfTheLastDayObserved(t *testing.T) {
	got := read(t, "policy,year,claims\nA,2021,1\nA,2022,2\nA,2023,4\n", options{Until: "2022-12-31"})
	sums(t, got.Portfolio, [3]float64{1, 1 + 2, 2})
}

// Each claim costs a power of 10, so that a sum shows which are in it.
const (
	edgeTerms = "policy,start,end\nA,2022-01-01,2022-12-31\nA,2023-01-01,2023-12-31\nB,2022-01-01,2022-12-31\n"
	edgePaid  = "policy,claim_id,accident_date,paid\n" +
		"A,1,2023-01-01,0.5\nA,1,2022-12-31,0.5\n" + // one claim, of its earlier date
		"A,2,2023-06-30,10\nA,3,2023-07-01,100\n" + // on the last day observed, and after it
		"B,4,2022-12-31,1000\nB,5,2023-01-01,10000\n" // on B's last day, and the day after he left
)

func checkEdges(t *testing.T, got *data.Claims) {
	t.Helper()
	sums(t, got.Portfolio, [3]float64{2, 3, days(365 + 181 + 365)})
	costs := map[int]float64{}
	for _, h := range got.Portfolio.Histories {
		for _, period := range h.Periods {
			costs[period.Year] += period.Amount
		}
	}
	equal(t, costs, map[int]float64{2022: 1001, 2023: 10})
	equal(t, got.LaterClaims, 1)
}

func TestClaimsOnTheEdgesOfCover(t *testing.T) {
	opt := options{Until: "2023-06-30", SkipInvalid: true, Register: data.RegisterOptions{Source: "claims.csv"}}
	got, err := filesIn(t, "f.csv", edgeTerms, "claims.csv", edgePaid).ReadClaims("f.csv", opt)
	must(t, err)
	checkEdges(t, got)
	onEachServer(t, func(t *testing.T, d *database) {
		table, _ := d.bothWays(t, "book", pair{edgeTerms, edgePaid}, pair{"text date date", "text int date float8"})(opt)
		got, err := table()
		must(t, err)
		checkEdges(t, got)
	})
}
