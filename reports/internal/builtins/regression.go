package builtins

import (
	"fmt"

	"example.com/meritbook/analysis/glm"
)

func coefficients(m *glm.Model, value func(glm.Coefficient) any) record {
	return each(m.Coefficients, func(c glm.Coefficient) field {
		if c.Factor == "" {
			return field{"intercept", value(c)}
		}
		return field{c.Factor + "=" + c.Level, value(c)}
	})
}

func init() {
	functions["regress"] = regress
	define[*glm.Model]("regression", members{
		"family": get(func(m *glm.Model) string { return string(m.Family) }),
		"coefficients": get(func(m *glm.Model) record {
			return coefficients(m, func(c glm.Coefficient) any { return c.Value })
		}),
		"se": get(func(m *glm.Model) record {
			return coefficients(m, func(c glm.Coefficient) any { return c.SE })
		}),
		"covariance": get(func(m *glm.Model) [][]float64 { return m.Covariance }),
		"loglik":     get(func(m *glm.Model) float64 { return m.LogLik }),
		"deviance":   get(func(m *glm.Model) float64 { return m.Deviance }),
		"aic":        get((*glm.Model).AIC),
		"free":       get(func(m *glm.Model) int { return m.Free }),
		"shape":      get(func(m *glm.Model) float64 { return m.Shape }),
		"shape_se":   get(func(m *glm.Model) float64 { return m.ShapeSE }),
		"residual":   get((*glm.Model).Residual),
		"population": try((*glm.Model).Population),
		"base": get(func(m *glm.Model) record {
			return each(m.Base(), func(b glm.Coefficient) field { return field{b.Factor, b.Level} })
		}),
		"intervals": method(func(c *call, m *glm.Model) (any, error) {
			confidence, err := c.confidence()
			return coefficients(m, func(c glm.Coefficient) any { return interval(c.Interval(confidence)) }), err
		}),
		"effects": method(func(c *call, m *glm.Model) (any, error) {
			var factor string
			confidence, err := c.confidence("factor", &factor)
			if err != nil {
				return nil, err
			}
			return m.Effects(factor, confidence)
		}),
		"predict": method(func(c *call, m *glm.Model) (any, error) {
			levels, err := c.levels()
			if err != nil {
				return nil, err
			}
			return refusable(m.Predict(levels))
		}),
	})
	define[glm.Effect]("effect", members{
		"level": get(func(e glm.Effect) string { return e.Level }),
		"ratio": get(func(e glm.Effect) float64 { return e.Ratio }),
		"low":   get(func(e glm.Effect) float64 { return e.Low }),
		"high":  get(func(e glm.Effect) float64 { return e.High }),
	})
}

func regress(c *call) (any, error) {
	var book result[portfolio]
	var factors list[text]
	var base dict[text]
	family, how := string(glm.Poisson), "ml"
	err := c.unpack("portfolio", &book, "factors", &factors, "family??", &family,
		"method??", &how, "base??", &base)
	if err != nil {
		return nil, err
	}
	if how != "ml" && how != "two-step" {
		return nil, fmt.Errorf("there is no method %q; the methods are ml and two-step", how)
	}
	m, err := glm.Fit(book.it.Portfolio, stringsOf(factors), glm.Options{
		Family:  glm.Family(family),
		TwoStep: how == "two-step",
		Base:    mapOf(base, func(t text) string { return string(t) }),
		Context: c.context(),
	})
	if err != nil {
		return nil, refusal{err}
	}
	return warn(m, m.Warnings), nil
}
