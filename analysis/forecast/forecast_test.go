package forecast_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/forecast"
	. "example.com/meritbook/analysis/internal/testkit"
	"example.com/meritbook/analysis/mixed"
)

func ExampleExpected() {
	s, _ := forecast.Expected(0.1, 0.25)
	fmt.Printf("Brier %.6f, log %.6f\n", s.Brier, s.Log)
	// Output: Brier -0.382107, log -0.696585
}

func TestExpectedScoresAreProperAndAverageTheRealised(t *testing.T) {
	for r := range Seeds(50) {
		guess, truth := Between(r, 0.01, 30), Between(r, 0.01, 30)
		var mean forecast.Scores
		for k := range 120 {
			s, p := Must(forecast.Realised(guess, k)), distuv.Poisson{Lambda: truth}.Prob(float64(k))
			mean.Brier, mean.Log = mean.Brier+p*s.Brier, mean.Log+p*s.Log
		}
		got, best := Must(forecast.Expected(guess, truth)), Must(forecast.Expected(truth, truth))
		AllClose(t, "scores", []float64{got.Brier, got.Log}, []float64{mean.Brier, mean.Log}, 1e-9)
		if got.Brier > best.Brier || got.Log > best.Log {
			t.Errorf("%v beats the truth %v", guess, truth)
		}
	}
}

func TestClassAverages(t *testing.T) {
	AllClose(t, "averages", Must(forecast.ClassAverages([]float64{5, 0, 15}, []float64{3, 0, 0})), []float64{0.6, 0.15, 0.15}, 1e-15)
}

func contest() forecast.Contest {
	system := Must(bms.Steps([]float64{1, 2, 3, 4, 5, 6, 7}, 6, 1, 1))
	return forecast.Contest{System: system, Law: Must(mixed.NegBin(1.2, 6)), Years: []int{1, 2, 5, 10}, Before: 8}
}

func TestSimulationAgreesWithQuadrature(t *testing.T) {
	c := contest()
	exact, simulated := Must(c.Exact()), Must(c.Simulate(forecast.Simulation{Fitted: 1e8, Scored: 60000, Replicates: 20, Seed: 1}))
	for e, name := range forecast.EstimatorNames() {
		for _, rule := range []forecast.Rule{forecast.Brier, forecast.Log} {
			want, _, _ := exact.Scores(forecast.Estimator(e), rule)
			got, se, _ := simulated.Scores(forecast.Estimator(e), rule)
			wantLead, _, _ := exact.Lead(forecast.Estimator(e), forecast.Truth, rule)
			lead, leadSE, _ := simulated.Lead(forecast.Estimator(e), forecast.Truth, rule)
			for i := range want {
				Close(t, name, got[i], want[i], 4*se[i])
				// Estimating 7 class averages from 60,000 drivers costs about 7/120,000.
				Close(t, name+" lead", lead[i], wantLead[i], 4*leadSE[i]+7.0/120000)
			}
		}
	}
	want, _, _ := exact.Crossing(forecast.OwnHistory, forecast.ClassAverage, forecast.Log)
	got, se, _ := simulated.Crossing(forecast.OwnHistory, forecast.ClassAverage, forecast.Log)
	Close(t, "crossing", got, want, 4*se+0.02)
	lead, _, _ := exact.Lead(forecast.ClassAndYears, forecast.ClassAverage, forecast.Log)
	if floats.Min(lead) < 0 {
		t.Errorf("the exact class mean loses to last year's average: %v", lead)
	}
}

func TestSimulationIsTheSameOnAnyNumberOfCores(t *testing.T) {
	run := func(cores int, seed uint64) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		means, _, _ := Must(contest().Simulate(forecast.Simulation{Fitted: 5000, Scored: 500, Replicates: 9, Seed: seed})).Scores(forecast.OwnHistory, forecast.Log)
		return means
	}
	AllClose(t, "scores", run(1, 7), run(5, 7), 0)
	if floats.Equal(run(1, 7), run(1, 8)) {
		t.Error("the seed changes nothing")
	}
}

func TestBootstrapOfTheMeanHasTheTextbookError(t *testing.T) {
	book := Must(claims.FromCounts([]float64{7840, 1317, 239, 42, 14, 4, 4, 1}, false))
	var means []float64
	for i := range 3999 {
		resample := Must(forecast.Resample(book, 1, i))
		Close(t, "policies", resample.Policies(), book.Policies(), 0)
		means = append(means, resample.Frequency())
	}
	low, high, se, _ := forecast.Spread(means, 0.95)
	want := math.Sqrt(book.Variance() / book.Policies())
	Relative(t, "standard error", se, want, 0.04)
	AllClose(t, "interval", []float64{low, high}, []float64{book.Frequency() - 1.96*want, book.Frequency() + 1.96*want}, 0.2*want)
	_, _, _, err := forecast.Spread(means[:20], 0.95)
	Fails(t, "at least 39")(nil, err)
}

// panel has years 1 to 7. Claims from the year changeFrom on come from a second stream.
func panel(changeFrom int) *claims.Portfolio {
	r, other := rand.New(rand.NewPCG(1, 1)), rand.New(rand.NewPCG(2, 2))
	var histories []claims.History
	for range 8000 {
		h, risk, cell := claims.History{Weight: 1}, Gamma(r, 1, 1), r.IntN(2)
		for year := 1 + r.IntN(2)*r.IntN(7); year <= 7; year++ {
			k := PoissonCount(r, risk*[]float64{0.1, 0.3}[cell])
			if year >= changeFrom {
				k = PoissonCount(other, 2)
			}
			h.Periods = append(h.Periods, claims.Period{Year: year, Cell: cell, Exposure: 1, Claims: k})
		}
		histories = append(histories, h)
	}
	return Must(claims.NewPanel([]claims.Factor{{Name: "zone", Levels: []string{"A", "B"}}}, [][]int{{0}, {1}}, histories))
}

func backtest() forecast.Backtest {
	return forecast.Backtest{Year: 6, Factors: []string{"zone"}, Systems: []*bms.System{Must(bms.Steps([]float64{1, 2, 3, 4, 5, 6}, 3, 2, 1))}}
}

func TestNoLaterYearLeaksIntoAForecast(t *testing.T) {
	forecasts := func(changeFrom int) (all []float64) {
		trial := Must(backtest().Run(panel(changeFrom)))
		for _, c := range trial.Calibration(0) {
			all = append(all, c.Policies, c.Forecast)
		}
		return append(all, trial.Law.Law.Mean(), trial.Tariff.Shape, trial.Tariff.Coefficients[1].Value)
	}
	AllClose(t, "with other claims in years 6 and 7", forecasts(6), forecasts(99), 1e-11)
	if floats.EqualApprox(forecasts(5), forecasts(99), 1e-3) {
		t.Error("other claims in a training year change nothing")
	}
	bayes := func(changeFrom int) float64 {
		score, _, _ := Must(backtest().Run(panel(changeFrom))).Score(forecast.TariffBayes, forecast.Log)
		return score
	}
	Close(t, "score with other claims in year 7", bayes(7), bayes(99), 1e-12)
}

func TestBacktestAgainstScoresWrittenOut(t *testing.T) {
	p := panel(99)
	trial := Must(backtest().Run(p))
	var leads, weights []float64
	for _, h := range p.Histories {
		mu := Must(trial.Tariff.Predict(map[string]string{"zone": []string{"A", "B"}[h.Periods[0].Cell]}))
		k, m := trial.Tariff.Shape, trial.Tariff.Shape
		for _, period := range h.Periods {
			if period.Year == 6 {
				x := float64(period.Claims)
				leads = append(leads, distuv.Poisson{Lambda: mu * k / m}.LogProb(x)-distuv.Poisson{Lambda: mu}.LogProb(x))
				weights = append(weights, h.Weight)
			}
			k, m = k+float64(period.Claims), m+mu
		}
	}
	mean, deviation := stat.MeanStdDev(leads, weights)
	got, se, _ := trial.Lead(forecast.TariffBayes, forecast.TariffAlone, forecast.Log)
	AllClose(t, "lead", []float64{got, se}, []float64{mean, deviation / math.Sqrt(floats.Sum(weights))}, 1e-12)
	// The model is true here, so the system is calibrated, and stands between the tariff and Bayes.
	for _, c := range trial.Calibration(0) {
		Close(t, "calibration", c.Observed, c.Forecast, 3.5*c.SE)
	}
	if lead, _, _ := trial.Lead(forecast.FirstSystem, forecast.TariffAlone, forecast.Log); !(0 < lead && lead < got) {
		t.Errorf("the system leads the tariff by %v, Bayes by %v", lead, got)
	}
}

func BenchmarkSimulate(b *testing.B) {
	c := forecast.Contest{System: Must(bms.Steps(floats.Span(make([]float64, 23), 54, 200), 14, 5, 1)), Law: Must(mixed.NegBin(1.2, 14)), Years: []int{1, 2, 5, 10, 15, 20}, Before: 15}
	for b.Loop() {
		Must(c.Simulate(forecast.Simulation{Fitted: 80000, Scored: 20000, Replicates: 50}))
	}
}
