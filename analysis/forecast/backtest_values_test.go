package forecast_test

import (
	"math"
	"testing"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/forecast"
	. "example.com/meritbook/analysis/internal/testkit"
)

// geometricPanel has, in half of year 1, k claims for the share 2^−(k+1) of its 1,024 drivers. The fit to that is
// exact: 2 claims a year, and a gamma shape of 1. The 512 with no claim and the 64 with three stay for a claim-free year 2.
func geometricPanel() *claims.Portfolio {
	var histories []claims.History
	for k := range 50 {
		periods := []claims.Period{{Year: 1, Exposure: 0.5, Claims: k}}
		if k == 0 || k == 3 {
			periods = append(periods, claims.Period{Year: 2, Exposure: 1})
		}
		histories = append(histories, claims.History{Periods: periods, Weight: 512 * math.Exp2(-float64(k))})
	}
	return Must(claims.NewPanel(nil, nil, histories))
}

func TestABayesForecastWeighsThePastByItsExposure(t *testing.T) {
	trial := Must(forecast.Backtest{Year: 2}.Run(geometricPanel()))
	// Half a year expects 1 claim, so the forecast is 2 × (1 + k) / (1 + 1): 1 and 4. Without a claim, the log score is minus that.
	score, _, err := trial.Score(forecast.TariffBayes, forecast.Log)
	Close(t, "log score", Must(score, err), -(512*1+64*4)/576., 1e-7)
}

func TestABacktestPricesByOwnPremiumsOrByRelativities(t *testing.T) {
	// Half of the next book is newcomers, who pay 100. Of the others 1 / (1 + 2) had a claim-free year, so 1/6 of all pay 50.
	for own, want := range map[bool][]float64{
		// The mean premium is 550/6.
		true: {2 * 6. / 11, 2 * 12. / 11},
		// A claim-free year leaves a risk of 1 / (1 + 2), and balance gives the rest (1 − 1/18) / (5/6).
		false: {2 * 1. / 3, 2 * 17. / 15},
	} {
		test := forecast.Backtest{Year: 2, Systems: []*bms.System{Must(bms.Steps([]float64{50, 100}, 1, 1, 1))}, OwnPremiums: own}
		levels := Must(test.Run(geometricPanel())).Calibration(0)
		AllClose(t, "forecasts", []float64{levels[0].Forecast, levels[1].Forecast}, want, 1e-7)
	}
}
