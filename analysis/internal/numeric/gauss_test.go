package numeric_test

import (
	"fmt"
	"math"
	"testing"

	"example.com/meritbook/analysis/internal/numeric"
	. "example.com/meritbook/analysis/internal/testkit"
)

func TestGaussKeepsFifteenMoments(t *testing.T) {
	moment := func(points, weights []float64, k int) (sum float64) {
		for i, x := range points {
			sum += weights[i] * math.Pow(x, float64(k))
		}
		return sum
	}
	for r := range Seeds(500) {
		distinct := make([]float64, 1+r.IntN(40))
		for i := range distinct {
			distinct[i] = 1 + r.Float64()
		}
		var points, weights []float64
		lightest := Between(r, 1e-30, 1)
		for range 9 + r.IntN(100) {
			points = append(points, distinct[r.IntN(len(distinct))])
			weights = append(weights, Between(r, lightest, 1))
		}
		nodes, masses := numeric.Gauss(points, weights)
		if len(nodes) > numeric.GaussPoints {
			t.Fatalf("there are %d nodes", len(nodes))
		}
		for k := range 16 {
			Relative(t, fmt.Sprint("moment ", k), moment(nodes, masses, k), moment(points, weights, k), 1e-11)
		}
	}
}
