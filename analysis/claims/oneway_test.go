package claims_test

import (
	"testing"

	"example.com/meritbook/analysis/claims"
	. "example.com/meritbook/analysis/internal/testkit"
)

func TestOneWayIntervals(t *testing.T) {
	book := Must(claims.New([]claims.Factor{{Name: "zone", Levels: []string{"A", "B", "C"}}}, [][]int{{0}, {1}, {2}}, []claims.Row{
		{Exposure: 1, Weight: 90}, {Exposure: 1, Claims: 1, Weight: 10},
		{Cell: 1, Exposure: 1, Weight: 30}, {Cell: 1, Exposure: 1, Claims: 4, Weight: 10}, // a variance of 3 times the mean
		{Cell: 2, Exposure: 2, Weight: 5},
	}))
	got := Must(book.OneWay("zone", 0.95))
	// R: poisson.test(10, 100); 3 * qgamma(c(0.025, 0.975), 40/3 + 0:1) / 40; poisson.test(0, 10).
	AllClose(t, "A", []float64{got[0].Ratio, got[0].Low, got[0].High}, []float64{0.1, 0.04795389, 0.18390356}, 1e-7)
	AllClose(t, "B", []float64{got[1].Low, got[1].High}, []float64{0.537362, 1.698836}, 1e-6)
	AllClose(t, "C", []float64{got[2].Low, got[2].High}, []float64{0, 0.3688879}, 1e-7)
}
