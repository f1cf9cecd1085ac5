package fit_test

import (
	"math"
	"testing"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/fit"
	. "example.com/meritbook/analysis/internal/testkit"
	"example.com/meritbook/analysis/mixed"
)

func TestAmongManyExposuresAnOpenCountStaysOpen(t *testing.T) {
	const n, frequency = 3000, 0.5
	var rows []claims.Row
	want := 0.0
	for i := 1; i <= n; i++ {
		years := float64(i) / n
		rows = append(rows, claims.Row{Exposure: years, Claims: 1, Weight: 1}, claims.Row{Exposure: years, Claims: 1, Open: true, Weight: 2})
		// One claim has the chance μ e^−μ, and one or more 1 − e^−μ.
		mean := frequency * years
		want += math.Log(mean) - mean + 2*math.Log(-math.Expm1(-mean))
	}
	given := Must(fit.Given(Must(claims.New(nil, nil, rows)), Must(mixed.Poisson(frequency))))
	Relative(t, "log-likelihood", given.LogLik, want, 1e-12)
}
