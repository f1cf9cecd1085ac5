package fit_test

import (
	"math"
	"testing"

	"example.com/meritbook/analysis/fit"
	. "example.com/meritbook/analysis/internal/testkit"
)

func TestPoissonOnTheBoundaryHalvesTheP(t *testing.T) {
	// Of 14 policies, the share 2^−(k+1) has k claims. That is the negative binomial of shape 1 and mean 1, so it is the fit.
	policies := make([]float64, 50)
	for k := range policies {
		policies[k] = 14 * math.Exp2(-float64(k+1))
	}
	book := counts(policies...)
	test := Must(fit.LikelihoodRatio(Must(fit.MaximumLikelihood(book, "poisson")), Must(fit.MaximumLikelihood(book, "negbin"))))
	// A policy's log-likelihood is −2 log 2 under it, and −1 − E log k! under Poisson, where E log k! = Σ log j / 2^j = 0.5078339229.
	statistic := 2 * 14 * (1.5078339229 - 2*math.Ln2)
	Close(t, "statistic", test.Statistic, statistic, 1e-8)
	// That is 3.40. One degree of freedom gives 0.065, and half of it is significant.
	Close(t, "p", test.P, math.Erfc(math.Sqrt(statistic/2))/2, 1e-9)
}
