package glm_test

import (
	"math"
	"testing"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/glm"
	. "example.com/meritbook/analysis/internal/testkit"
)

func TestLikelihoodRatioOfRegressions(t *testing.T) {
	book := Must(claims.New([]claims.Factor{{Name: "zone", Levels: []string{"A", "B"}}}, [][]int{{0}, {1}}, []claims.Row{
		{Exposure: 1, Weight: 92}, {Exposure: 1, Claims: 1, Weight: 6}, {Exposure: 1, Claims: 2, Weight: 2},
		{Cell: 1, Exposure: 1, Weight: 84}, {Cell: 1, Exposure: 1, Claims: 1, Weight: 12}, {Cell: 1, Exposure: 1, Claims: 2, Weight: 4},
	}))
	model := func(family glm.Family, factors ...string) *glm.Model {
		return Must(glm.Fit(book, factors, glm.Options{Family: family}))
	}
	oneDegree := func(x float64) float64 { return math.Erfc(math.Sqrt(x / 2)) }

	zone := Must(glm.LikelihoodRatio(model(glm.Poisson), model(glm.Poisson, "zone")))
	Close(t, "G", zone.Statistic, 2*(10*math.Log(10./15)+20*math.Log(20./15)), 1e-8)
	Close(t, "p", zone.P, oneDegree(zone.Statistic), 1e-10)
	hidden := Must(glm.LikelihoodRatio(model(glm.Poisson, "zone"), model(glm.NegBin, "zone")))
	Close(t, "p on the boundary", hidden.P, oneDegree(hidden.Statistic)/2, 1e-10)
	both := Must(glm.LikelihoodRatio(model(glm.Poisson), model(glm.NegBin, "zone")))
	Close(t, "p of both", both.P, (oneDegree(both.Statistic)+math.Exp(-both.Statistic/2))/2, 1e-10)

	Fails(t, "lacks zone")(glm.LikelihoodRatio(model(glm.Poisson, "zone"), model(glm.NegBin)))
	Fails(t, "must contain")(glm.LikelihoodRatio(model(glm.NegBin), model(glm.Poisson, "zone")))
	other := Must(glm.Fit(Must(claims.FromCounts([]float64{9, 1}, false)), nil, glm.Options{Family: glm.Poisson}))
	Fails(t, "different portfolios")(glm.LikelihoodRatio(other, model(glm.NegBin)))
}
