package glm_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/fit"
	"example.com/meritbook/analysis/glm"
	. "example.com/meritbook/analysis/internal/testkit"
	"example.com/meritbook/analysis/mixed"
)

var (
	both    = []string{"zone", "car"}
	poisson = glm.Options{Family: glm.Poisson}
	negbin  = glm.Options{Family: glm.NegBin}
)

func layout() ([]claims.Factor, [][]int) {
	return []claims.Factor{{Name: "zone", Levels: []string{"A", "B", "C"}}, {Name: "car", Levels: []string{"s", "l"}}},
		[][]int{{0, 0}, {0, 1}, {1, 0}, {1, 1}, {2, 0}, {2, 1}}
}

func book(openFrom int) *claims.Portfolio {
	var rows []claims.Row
	for i, w := range []float64{90, 12, 4, 1, 60, 15, 2, 2, 200, 20, 5, 1, 80, 14, 6, 3, 30, 9, 1, 1, 20, 4, 3, 1} {
		rows = append(rows, claims.Row{Cell: i / 4, Claims: min(i%4, openFrom), Open: i%4 >= openFrom, Exposure: []float64{1, .5, 1, 2, 1, 1, .5, 1}[i%8], Weight: w})
	}
	factors, cells := layout()
	return Must(claims.New(factors, cells, rows))
}

func totals(cells [][]int, exposure, counts []float64) *claims.Portfolio {
	var rows []claims.Row
	for i := range cells {
		rows = append(rows, claims.Row{Cell: i, Exposure: exposure[i], Claims: int(counts[i]), Weight: 1})
	}
	factors := []claims.Factor{{Name: "region", Levels: []string{"N", "S"}}, {Name: "town", Levels: []string{"a", "b", "c", "d"}}}
	return Must(claims.NewTotals(factors, cells, rows))
}

func ExampleFit() {
	zones := []claims.Factor{{Name: "zone", Levels: []string{"town", "country"}}}
	book, _ := claims.NewTotals(zones, [][]int{{0}, {1}}, []claims.Row{
		{Cell: 0, Exposure: 200, Claims: 30, Weight: 1},
		{Cell: 1, Exposure: 100, Claims: 10, Weight: 1},
	})
	model, _ := glm.Fit(book, []string{"zone"}, glm.Options{Family: glm.Poisson})
	frequency, _ := model.Predict(map[string]string{"zone": "country"})
	fmt.Printf("%.3f\n", frequency)
	// Output: 0.100
}

func estimates(m *glm.Model) (values, errors []float64) {
	for _, c := range m.Coefficients {
		values, errors = append(values, c.Value), append(errors, c.SE)
	}
	return values, errors
}

// R 4.2: glm, MASS::glm.nb, and MASS::theta.ml with the sandwich written out.
// glm.nb stops its inner search for the shape at 1e-4, so the last three values of
// that fit come from alternating glm and theta.ml to 1e-13.
func TestAgainstR(t *testing.T) {
	summary := func(m *glm.Model) []float64 {
		values, errors := estimates(m)
		return append(append(values, errors...), m.LogLik, m.Deviance)
	}
	AllClose(t, "Poisson", summary(Must(glm.Fit(book(9), both, poisson))), []float64{
		-1.7548357321, 0.147718499839, 0.617529814928, 0.566505424888, 0.142853888192, 0.189707889428, 0.228177093616, 0.168493479159, -396.934694444, 564.054963613,
	}, 1e-7)
	m := Must(glm.Fit(book(9), both, negbin))
	AllClose(t, "negative binomial", append(summary(m), m.Shape, m.ShapeSE), []float64{
		-1.68633009593, 0.146293426662, 0.705132039994, 0.588576174689, 0.17431949911, 0.243347879188, 0.314414986284, 0.219586503059, -374.048021326, 325.533180295, 0.349533697243, 0.0880106732318,
	}, 1e-6)
	m = Must(glm.Fit(book(9), both, glm.Options{Family: glm.NegBin, TwoStep: true}))
	_, errors := estimates(m)
	AllClose(t, "two steps", append([]float64{m.Shape}, errors...), []float64{0.357733289736, 0.178991664636, 0.24959229112, 0.327894047656, 0.225518605551}, 1e-7)
}

func TestOpenClassAgreesWithThePlainFit(t *testing.T) {
	for _, opt := range []glm.Options{poisson, negbin} {
		m, f := Must(glm.Fit(book(2), nil, opt)), Must(fit.MaximumLikelihood(book(2), string(opt.Family)))
		Close(t, "log-likelihood", m.LogLik, f.LogLik, 1e-8)
		Close(t, "frequency", Must(m.Predict(nil)), f.Law.Mean(), 1e-7)
	}
}

// R 4.2: optim's Hessian of the censored likelihood.
func TestStandardErrorsWithAHeavyOpenClass(t *testing.T) {
	var rows []claims.Row
	for i, w := range []float64{700, 180, 120, 300, 100, 150} {
		rows = append(rows, claims.Row{Cell: i / 3, Exposure: 1, Claims: i % 3, Open: i%3 == 2, Weight: w})
	}
	p := Must(claims.New([]claims.Factor{{Name: "zone", Levels: []string{"a", "b"}}}, [][]int{{0}, {1}}, rows))
	m := Must(glm.Fit(p, []string{"zone"}, negbin))
	_, errors := estimates(m)
	AllClose(t, "standard errors", append(errors, m.ShapeSE), []float64{0.0729, 0.1201, 0.0613}, 5e-5)
	Fails(t, "biased")(glm.Fit(p, nil, glm.Options{Family: glm.NegBin, TwoStep: true}))
	Fails(t, "whether a policy had a claim")(glm.Fit(book(1), nil, negbin))
}

func TestPanelWithDriversWhoChangeCell(t *testing.T) {
	for r := range Seeds(3) {
		factors, cells := layout()
		var histories []claims.History
		for range 600 {
			h, risk, cell := claims.History{Weight: 1}, Gamma(r, 1.5, 1.5), r.IntN(6)
			for year := range 1 + r.IntN(5) {
				if r.IntN(4) == 0 {
					cell = r.IntN(6)
				}
				exposure := Between(r, 0.3, 1)
				h.Periods = append(h.Periods, claims.Period{Year: year, Cell: cell, Exposure: exposure, Claims: PoissonCount(r, risk*exposure*float64(2+cell)/10)})
			}
			histories = append(histories, h)
		}
		p := Must(claims.NewPanel(factors, cells, histories))
		m := Must(glm.Fit(p, both, glm.Options{Family: glm.NegBin, Base: map[string]string{"zone": "A", "car": "s"}}))
		// The likelihood written out: Π μᵏ/k! · E[Θ^K e^(−MΘ)].
		direct := func(x []float64) (sum float64) {
			for _, h := range p.Histories {
				total := 0.0
				for _, period := range h.Periods {
					mu := period.Exposure * math.Exp(x[0]+[]float64{0, x[1], x[2]}[period.Cell/2]+x[3]*float64(period.Cell%2))
					g, _ := math.Lgamma(float64(period.Claims + 1))
					sum, total = sum+h.Weight*(float64(period.Claims)*math.Log(mu)-g), total+mu
				}
				sum += h.Weight * Must(mixed.NegBin(x[4], x[4])).Moments(total)(h.Total().Claims, nil)
			}
			return sum
		}
		x, _ := estimates(m)
		x = append(x, m.Shape)
		Close(t, "log-likelihood", m.LogLik, direct(x), 1e-8)
		for i := range x {
			Close(t, "score", Slope(func(v float64) float64 {
				y := append([]float64(nil), x...)
				y[i] = v
				return direct(y)
			}, x[i]), 0, 1e-3)
		}
	}
}

func TestLevelWithoutClaims(t *testing.T) {
	m := Must(glm.Fit(totals([][]int{{0, 0}, {0, 1}, {0, 2}}, []float64{100, 200, 900}, []float64{10, 30, 0}), []string{"town"}, poisson))
	effects := Must(m.Effects("town", 0.95))
	AllClose(t, "ratios", []float64{effects[0].Ratio, effects[1].Ratio, effects[2].Ratio}, []float64{2.0 / 3, 1, 0}, 1e-10)
	Close(t, "upper end", effects[0].High, 2.0/3*math.Exp(1.959963985*math.Sqrt(0.1+1.0/30)), 1e-7)
	if len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "no claims at c") {
		t.Errorf("warnings %q", m.Warnings)
	}
	Fails(t, `town has no level "Q"`)(m.Predict(map[string]string{"town": "Q"}))
}

func TestNestedFactors(t *testing.T) {
	p := totals([][]int{{0, 0}, {0, 1}, {1, 2}, {1, 3}}, []float64{100, 100, 100, 100}, []float64{10, 12, 20, 18})
	for _, factors := range [][]string{{"region", "town"}, {"town", "region"}} {
		m := Must(glm.Fit(p, factors, poisson))
		Close(t, "frequency", Must(m.Predict(map[string]string{"region": "S", "town": "d"})), 0.18, 1e-10)
		Fails(t, "overlap")(m.Predict(map[string]string{"region": "N", "town": "d"}))
		if len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "region") || !strings.Contains(m.Warnings[0], "town") {
			t.Errorf("warnings %q", m.Warnings)
		}
	}
	Fails(t, "single drivers")(glm.Fit(p, nil, negbin))
}

func TestCombinationWithoutClaimsIsNamed(t *testing.T) {
	m := Must(glm.Fit(totals([][]int{{0, 0}, {0, 1}, {1, 1}}, []float64{100, 100, 100}, []float64{10, 0, 20}), []string{"region", "town"}, poisson))
	if len(m.Warnings) == 0 || !strings.Contains(m.Warnings[0], "N/b") {
		t.Errorf("warnings %q", m.Warnings)
	}
	values, _ := estimates(m)
	AllClose(t, "coefficients, all finite or missing", values, []float64{math.Log(0.1), math.Ln2, math.NaN()}, 1e-9)
	Fails(t, "no claim has")(m.Predict(map[string]string{"region": "N", "town": "b"}))
}
