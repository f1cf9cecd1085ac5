package inforce_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/inforce"
	. "example.com/meritbook/analysis/internal/testkit"
)

func ladder() *bms.System {
	return Must(bms.Steps([]float64{50, 60, 70, 80, 90, 100, 120, 150}, 5, 2, 1))
}

type driver struct {
	zone, class int
	frequency   float64
}

// world is drivers in two zones who pass through a system, and are replaced when they leave.
type world struct {
	*rand.Rand
	system  *bms.System
	lapse   float64
	drivers []driver
}

func newWorld(r *rand.Rand, drivers, years int, lapse float64) *world {
	w := &world{Rand: r, system: ladder(), lapse: lapse}
	for range drivers {
		w.drivers = append(w.drivers, w.newcomer())
	}
	for range years {
		w.year(false)
	}
	return w
}

func (w *world) newcomer() driver {
	zone := w.IntN(2)
	return driver{zone, w.system.Entry, 0.1 * float64(1+zone) * Gamma(w.Rand, 1.2, 1.2)}
}

func bookOf(classes []string, rows []claims.Row) *claims.Portfolio {
	var cells [][]int
	for class := range classes {
		cells = append(cells, []int{0, class}, []int{1, class})
	}
	return Must(claims.New([]claims.Factor{{Name: "zone", Levels: []string{"A", "B"}}, {Name: claims.BonusFactor, Levels: classes}}, cells, rows))
}

// year gives its experience, with the class at its start or, if late, at its end.
func (w *world) year(late bool) *claims.Portfolio {
	counts := map[[2]int]float64{}
	for i, d := range w.drivers {
		k := PoissonCount(w.Rand, d.frequency)
		w.drivers[i].class = w.system.Move(d.class, k)
		if late {
			d = w.drivers[i]
		}
		counts[[2]int{2*d.class + d.zone, k}]++
		if w.Float64() < w.lapse {
			w.drivers[i] = w.newcomer()
		}
	}
	var rows []claims.Row
	for key, n := range counts {
		rows = append(rows, claims.Row{Cell: key[0], Exposure: 1, Claims: key[1], Weight: n})
	}
	return bookOf(w.system.Classes, rows)
}

func (w *world) meanPremium() (mean float64) {
	for _, d := range w.drivers {
		mean += w.system.Premiums[d.class] / float64(len(w.drivers))
	}
	return mean
}

var zone = []string{"zone"}

func TestOneYearProjectsWhatTheDriversThenDo(t *testing.T) {
	worst := 0.0
	for r := range Seeds(3) {
		for _, c := range [][2]float64{{0.1, 0}, {0.1, 0.1}, {0.1, 0.25}, {0, 0}} { // the lapse before, and after
			w := newWorld(r, 60_000, 8, c[0])
			w.lapse = c[1]
			today := Must(inforce.New(t.Context(), w.year(false), w.system, zone))
			p := Must(today.Project(10, []float64{c[1]}))
			for year := 1; year <= 10; year++ {
				worst = max(worst, math.Abs(p.MeanPremium[year]/w.meanPremium()-1))
				Close(t, "shares", floats.Sum(p.Shares[year]), 1, 1e-12)
				w.year(false)
			}
			if today.Late {
				t.Error(today.Warnings)
			}
		}
	}
	if t.Logf("the worst gap is %.2f%%", 100*worst); worst > 0.015 {
		t.Fail()
	}
}

func TestAClassRecordedLateIsNoticed(t *testing.T) {
	for r := range Seeds(3) {
		w := newWorld(r, 20_000, 8, 0.1)
		if today := Must(inforce.New(t.Context(), w.year(true), w.system, zone)); !today.Late || !strings.Contains(today.Warnings[0], "after the claims") {
			t.Errorf("a slope of %.2f, and %q", today.Slope, today.Warnings)
		}
	}
}

// exact is a book whose claims are just those of premium^power. Zone B is mostly at the dear levels.
func exact(s *bms.System, classes []string, power float64) *claims.Portfolio {
	var rows []claims.Row
	for class, premium := range s.Premiums {
		for z, policies := range []float64{9000 / float64(1+class), 500 * float64(1+class)} {
			mean := 0.1 * float64(1+z) * math.Pow(premium/100, power)
			rows = append(rows, claims.Row{Cell: 2*class + z, Exposure: 1, Weight: policies * (1 - mean)},
				claims.Row{Cell: 2*class + z, Exposure: 1, Claims: 1, Weight: policies * mean})
		}
	}
	return bookOf(classes, rows)
}

func TestARightScaleClaimsWhatItCharges(t *testing.T) {
	s := ladder()
	today := Must(inforce.New(t.Context(), exact(s, s.Classes, 1), s, zone))
	Close(t, "slope", today.Slope, 1, 1e-6)
	Close(t, "mispricing", Must(today.Mispricing(nil)), 0, 1e-6)
	fair := Must(today.Relativities(bms.Free, nil))
	for level, e := range today.Experience {
		Close(t, "ratio", e.Ratio, today.Charged[level], 1e-6)
		Close(t, "relativity", fair[level], s.Premiums[level]/today.MeanPremium, 1e-6)
	}
	if spread := today.Charged[7] / today.Charged[0]; spread > 2.5 {
		t.Errorf("the zones take up none of the premiums' spread of 3: %v", spread)
	}
	flat := Must(inforce.New(t.Context(), exact(s, s.Classes, 1.5), s, zone))
	Close(t, "slope of too flat a scale", flat.Slope, 1.5, 1e-6)
	confined := Must(flat.Relativities(bms.Monotone, &bms.Limits{Lowest: 0.6, Highest: 1.8, Rise: 0.4}))
	Close(t, "balance", floats.Dot(confined, flat.Shares), 1, 1e-10)
	for class, r := range confined {
		if r < 0.6 || r > 1.8 || confined[s.Move(class, 1)] > 1.4*r+1e-12 {
			t.Errorf("%v breaks a limit at %d", confined, class)
		}
	}
}

func TestClassesAreMatchedHoweverWritten(t *testing.T) {
	s := ladder()
	want := Must(inforce.New(t.Context(), exact(s, s.Classes, 1), s, zone)).Shares
	for written, says := range map[string]string{
		"00 01 02 03 04 05 06 07": "names", "50% 60% 70% 80% 90% 100% 120% 150%": "premiums.", "0,50 0.60 0.7 0.8 0.9 1 1.2 1.5": "1 for 100",
		"50 40 30 20 10 0 -20 -50": "discounts in per cent.", "0.5 0.4 0.3 0.2 0.1 0 -0.2 -0.5": "discounts, with 1",
	} {
		got := Must(inforce.New(t.Context(), exact(s, strings.Fields(written), 1), s, zone))
		if AllClose(t, written, got.Shares, want, 1e-15); !strings.Contains(got.Matching, says) {
			t.Errorf("%s: %s", written, got.Matching)
		}
	}
	Fails(t, `"55"`)(inforce.New(t.Context(), exact(s, strings.Fields("50 55 70 80 90 100 120 150"), 1), s, zone))
}

func TestAMoveToTheSameSystemChangesNothing(t *testing.T) {
	s := ladder()
	s.Premiums[1] = s.Premiums[0]
	today := Must(inforce.New(t.Context(), exact(s, s.Classes, 1), s, zone))
	for _, rule := range []inforce.Rule{inforce.Same, inforce.Nearest, inforce.NoWorse} {
		m := Must(today.MoveTo(s, rule))
		AllClose(t, "first day", []float64{m.OffBalance, m.ShareAbove(0), floats.Norm(m.Change, 1)}, []float64{1, 0, 0}, 0)
		AllClose(t, "income", Must(m.Project(6, []float64{0.1})).Income, Must(today.Project(6, []float64{0.1})).Income, 0)
	}
}

func TestACappedMoveByHand(t *testing.T) {
	// Three quarters pay 50 and a quarter 100. At 50 and 150, income is 75 for 62.5, so the changes are −1/6 and +1/4.
	s := Must(bms.Steps([]float64{50, 100}, 1, 1, 1))
	today := Must(inforce.New(t.Context(), bookOf(s.Classes, []claims.Row{{Exposure: 1, Weight: 75}, {Cell: 2, Exposure: 1, Claims: 1, Weight: 25}}), s, nil))
	m := Must(today.MoveTo(Must(bms.Steps([]float64{50, 150}, 1, 1, 1)), inforce.Same))
	AllClose(t, "change", m.Change, []float64{-1. / 6, 0.25}, 1e-12)
	steps := Must(m.Steps(0.1))
	AllClose(t, "year 2", append(steps[1].Change, steps[1].Capped, float64(len(steps))), []float64{-0.21 / 0.25 / 6, 0.21, 0.25, 3}, 1e-12)
}

func TestAPanelByHand(t *testing.T) {
	s := Must(bms.Steps([]float64{50, 100}, 1, 1, 1))
	history := func(weight float64, classesAndClaims ...int) claims.History {
		h := claims.History{Weight: weight}
		for i := 0; i < len(classesAndClaims); i += 2 {
			h.Periods = append(h.Periods, claims.Period{Year: 2020 + i/2, Cell: classesAndClaims[i], Exposure: 1, Claims: classesAndClaims[i+1]})
		}
		return h
	}
	book := Must(claims.NewPanel([]claims.Factor{{Name: claims.BonusFactor, Levels: s.Classes}}, [][]int{{0}, {1}}, []claims.History{
		history(50, 1, 0, 0, 0), history(10, 0, 1, 1, 1), history(20, 1, 0, 1, 0), history(15, 1, 0), history(5, 0, 1),
	}))
	today := Must(inforce.New(t.Context(), book, s, nil))
	AllClose(t, "obeyed, and last year's shares", append([]float64{today.Obeyed}, today.Shares...), []float64{60. / 80, 50. / 80, 30. / 80}, 1e-15)
	// 2020 has 15 claims in 100 policies. Under a scale of 1 and 2 it has 185 units, and 2021 has 110 units and 10 claims, all at 2.
	gain, _, err := today.Holdout([]float64{1, 2})
	Close(t, "gain", Must(gain, err), (10*math.Log(200./185)-110*15./185+80*0.15)/80, 1e-9)

	l := Must(inforce.FindLapses(book, 0))
	AllClose(t, "lapses", append(l.ByLevel, l.Rate, l.AfterClaim, l.Stay().Mean()), []float64{5. / 15, 15. / 85, 0.2, 5. / 15, 5}, 1e-9)
	if l = Must(inforce.FindLapses(book, 3)); l.Usable || l.Stay() != nil {
		t.Error("later claims of those who left go unnoticed")
	}
}

func ExampleReview_MoveTo() {
	s := ladder()
	today, _ := inforce.New(context.Background(), exact(s, s.Classes, 1.5), s, []string{"zone"})
	steeper := *s
	steeper.Premiums, _ = today.Relativities(bms.Monotone, nil)
	move, _ := today.MoveTo(&steeper, inforce.Same)
	fmt.Printf("slope %.1f; the best level pays less: %t\n", today.Slope, move.Change[0] < 0)
	// Output: slope 1.5; the best level pays less: true
}
