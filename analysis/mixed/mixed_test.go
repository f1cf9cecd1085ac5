package mixed_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	. "example.com/meritbook/analysis/internal/testkit"
	"example.com/meritbook/analysis/mixed"
)

func Example() {
	law, _ := mixed.NegBin(1, 10)
	fmt.Printf("%.4f\n", mixed.Probabilities(law, 3, 1))
	// Output: [0.9091 0.0826 0.0083]
}

func TestCountsAgainstClosedForms(t *testing.T) {
	Close(t, "SciPy, 400 claims", mixed.LogPMF(Must(mixed.NegBin(2, 0.5)), 400, 1), -158.389306393, 1e-8)
	for _, k := range []int{0, 1, 2, 7, 300} {
		n := float64(k)
		Close(t, "Lindley", mixed.LogPMF(Must(mixed.Lindley(7)), k, 1), math.Log(49*(n+9))-(n+3)*math.Log(8), 1e-10)
		Close(t, "Hofmann at a = 1", mixed.LogPMF(Must(mixed.Hofmann(0.2, 0.4, 1, 0)), k, 3), mixed.LogPMF(Must(mixed.NegBin(0.5, 2.5)), k, 3), 1e-9)
		Close(t, "Hofmann at a = 0", mixed.LogPMF(Must(mixed.Hofmann(0.2, 0.4, 0, 0.1)), k, 2), distuv.Poisson{Lambda: 0.6}.LogProb(n), 1e-9)
	}
}

func TestCountsAgainstDensities(t *testing.T) {
	spread := math.Log(1 + 0.08/0.04)
	densities := map[string]func(float64) float64{
		"lognormal": distuv.LogNormal{Mu: math.Log(0.2) - spread/2, Sigma: math.Sqrt(spread)}.Prob,
		"pig": func(x float64) float64 {
			return math.Sqrt(0.1/(2*math.Pi*x*x*x)) * math.Exp(-0.1*(x-0.2)*(x-0.2)/(0.08*x))
		},
	}
	for _, law := range []mixed.Law{Must(mixed.Lognormal(0.2, 0.08)), Must(mixed.PIG(0.2, 0.08))} {
		for _, k := range []int{0, 1, 5, 120} {
			want := quad.Fixed(func(u float64) float64 {
				x := math.Exp(u)
				return x * densities[law.Family()](x) * distuv.Poisson{Lambda: 2.5 * x}.Prob(float64(k))
			}, -14, 6, 3000, nil, 0)
			Close(t, law.Name(), mixed.LogPMF(law, k, 2.5), math.Log(want), 1e-9)
		}
	}
}

func TestProbabilitiesSumToOneAndMomentsMatch(t *testing.T) {
	for r := range Seeds(200) {
		law := AnyLaw(r)
		Close(t, law.Name(), floats.Sum(mixed.Probabilities(law, 2+r.IntN(12), Between(r, 0.01, 20))), 1, 1e-11)
		m := law.Moments(0)
		Relative(t, law.Name()+" mean", math.Exp(m(1, nil)), law.Mean(), 1e-12)
		Relative(t, law.Name()+" second moment", math.Exp(m(2, nil)), law.Variance()+law.Mean()*law.Mean(), 1e-12)
	}
}

func TestSmallTailsKeepTheirDigits(t *testing.T) {
	// The geometric tail is (1/11)ᵏ.
	Relative(t, "tail", mixed.Probabilities(Must(mixed.NegBin(1, 10)), 41, 1)[40], math.Pow(11, -40), 1e-11)
}

func TestScoresAreDerivatives(t *testing.T) {
	makers := map[int][]func([]float64) mixed.Law{
		1: {
			func(p []float64) mixed.Law { return Must(mixed.Poisson(p[0])) },
			func(p []float64) mixed.Law { return Must(mixed.Lindley(p[0])) },
		},
		2: {
			func(p []float64) mixed.Law { return Must(mixed.NegBin(p[0], p[1])) },
			func(p []float64) mixed.Law { return Must(mixed.PIG(p[0], p[1])) },
			func(p []float64) mixed.Law { return Must(mixed.Lognormal(p[0], p[1])) },
		},
		4: {
			func(p []float64) mixed.Law { return Must(mixed.Hofmann(p[0], p[1], p[2], p[3])) },
			func(p []float64) mixed.Law { return Must(mixed.Mixture(p[:2], p[2:])) },
		},
	}
	for r := range Seeds(20) {
		w := Between(r, 0.2, 0.8)
		all := []float64{Between(r, 0.1, 2), Between(r, 0.1, 2), w, 1 - w}
		k, s := r.IntN(9), Between(r, 0.1, 4)
		for n, group := range makers {
			for _, build := range group {
				for name, f := range map[string]func([]float64, []float64) float64{
					"count": func(p, score []float64) float64 { return build(p).Moments(s)(k, score) },
					"tail":  func(p, score []float64) float64 { return mixed.LogTail(build(p).Moments(s), k+1, s, score) },
				} {
					score := make([]float64, n)
					f(all[:n], score)
					for i := range n {
						want := Slope(func(x float64) float64 {
							p := append([]float64(nil), all[:n]...)
							p[i] = x
							return f(p, nil)
						}, all[i])
						Close(t, fmt.Sprint(build(all).Name(), " ", name, i), score[i], want, 1e-5*(1+math.Abs(want)))
					}
				}
			}
		}
	}
}

// The rules come from densities and the moments from Laplace transforms, so each tests the other.
func TestRulesReproduceTheMoments(t *testing.T) {
	laws := []mixed.Law{
		Must(mixed.NegBin(0.02, 0.1)), Must(mixed.NegBin(1e7, 1e8)), Must(mixed.Lognormal(0.1, 1)), Must(mixed.PIG(0.1, 1e-9)),
	}
	for _, a := range []float64{0.001, 0.05, 0.45, 0.9, 0.9999, 1, 1.0001, 1.3, 2, 8, 500} {
		laws = append(laws, Must(mixed.Hofmann(0.155, 0.15/a, a, 0.01)), Must(mixed.Hofmann(2, 0.01/a, a, 0)))
	}
	for r := range Seeds(20) {
		laws = append(laws, AnyLaw(r))
	}
	for _, law := range laws {
		population, err := mixed.Unsegmented(law)
		if err != nil {
			t.Error(law.Params(), err)
			continue
		}
		rule := population.Rule(0.4, nil)
		for _, k := range []int{0, 1, 4} {
			for _, s := range []float64{0.5, 8} {
				got := rule.Average(func(x float64) float64 { return math.Pow(x, float64(k)) * math.Exp(-s*x) })
				Relative(t, fmt.Sprint(law.Params(), k, s), got, math.Exp(law.Moments(s)(k, nil)), 1e-7)
			}
		}
	}
}

func TestSegmentedRuleWithTilt(t *testing.T) {
	var frequencies, weights []float64
	want := 0.0
	for i := range 500 {
		mu := 0.02 + 0.001*float64(i)
		frequencies, weights = append(frequencies, mu), append(weights, 3)
		want += math.Pow(0.7/(0.7+5*mu), 1.7) / 500 // E[Θ e^(−5μΘ)]
	}
	p := Must(mixed.Segmented(frequencies, weights, Must(mixed.NegBin(0.7, 0.7))))
	got := p.Rule(0.4, func(risk float64) float64 { return risk }).Average(func(x float64) float64 { return math.Exp(-5 * x) })
	Relative(t, "tilted average", got, want, 1e-10)
}

func TestVarianceSplit(t *testing.T) {
	got := Must(mixed.Segmented([]float64{0.1, 0.3}, []float64{1, 1}, Must(mixed.NegBin(2, 2)))).VarianceSplit()
	AllClose(t, "split", []float64{got.Tariff, got.Hidden, got.Chance}, []float64{0.01, 0.025, 0.2}, 1e-15)
}

func TestBadParametersAreRefused(t *testing.T) {
	Fails(t, "shape must be above 0")(mixed.NegBin(0, 1))
	Fails(t, "mean must be above 0")(mixed.PIG(math.NaN(), 1))
	Fails(t, "a must be 0 or more")(mixed.Hofmann(1, 1, -1, 0))
	Fails(t, "2 rates but 1 weights")(mixed.Mixture([]float64{1, 2}, []float64{1}))
	Fails(t, "mean 1")(mixed.Segmented([]float64{1}, []float64{1}, Must(mixed.NegBin(2, 1))))
}
