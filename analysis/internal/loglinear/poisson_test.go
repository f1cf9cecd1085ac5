package loglinear_test

import (
	"math"
	"testing"

	"example.com/meritbook/analysis/internal/loglinear"
	. "example.com/meritbook/analysis/internal/testkit"
)

func TestATwoByTwoTableHasItsClosedForm(t *testing.T) {
	// With the interaction as covariate the model is saturated: the slope is the log odds ratio, with Woolf's error.
	table := loglinear.Table{
		Factors: [][]int32{{0, 0, 1, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}}, // the third repeats the first
		Claims:  []float64{10, 20, 30, 90}, Exposure: []float64{1, 1, 1, 1}, Covariate: []float64{0, 0, 0, 1},
	}
	fit := Must(table.Poisson(t.Context()))
	Close(t, "slope", fit.Slope, math.Log(10*90./(20*30)), 1e-6)
	Close(t, "error", fit.SlopeSE, math.Sqrt(1./10+1./20+1./30+1./90), 1e-6)

	table.Covariate = []float64{5, 5, 7, 7}
	fit = Must(table.Poisson(t.Context()))
	Close(t, "a slope that a factor determines", fit.Slope, math.NaN(), 0)
	AllClose(t, "row total × column total / total", fit.Means, []float64{8, 22, 32, 88}, 1e-5)
}

func TestGroupingAndClaimlessLevels(t *testing.T) {
	table := loglinear.Table{Factors: [][]int32{{0, 1, 0, 2}}, Claims: []float64{1, 0, 5, 2}, Exposure: []float64{1, 3, 2, 8}}
	AllClose(t, "means", Must(table.Poisson(t.Context())).Means, []float64{2, 0, 4, 2}, 1e-5)
	grouped, _ := table.Grouped()
	Close(t, "log-likelihood", Must(grouped.Poisson(t.Context())).LogLik, 6*math.Log(2)+2*math.Log(0.25)-8, 1e-9)
}
