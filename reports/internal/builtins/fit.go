package builtins

import (
	"errors"
	"fmt"
	"strconv"

	"example.com/meritbook/analysis/fit"
	"example.com/meritbook/analysis/glm"
	"example.com/meritbook/analysis/mixed"
)

func estimates(f *fit.Fit, value func(fit.Estimate) any) record {
	names := each(f.Params, func(e fit.Estimate) string { return e.Name })
	return byParameter(f.Law, names, func(i int) any { return value(f.Params[i]) })
}

func (c *call) fitter() fit.Fitter { return fit.Fitter{Context: c.context()} }

func fitted(f *fit.Fit, err error) (any, error) {
	if err != nil {
		return nil, refusal{err}
	}
	return warn(f, f.Warnings), nil
}

// confidence reads the arguments of a function that gives intervals, which end in the confidence.
func (c *call) confidence(pairs ...any) (float64, error) {
	confidence := number(0.95)
	if err := c.unpack(append(pairs, "confidence??", &confidence)...); err != nil {
		return 0, err
	}
	_, _, err := fit.Estimate{}.Interval(float64(confidence))
	return float64(confidence), err
}

// interval is a pair whose confidence has been checked.
func interval(low, high float64, _ error) any { return []float64{low, high} }

func init() {
	functions["fit"] = fitLaw
	functions["assess"] = func(c *call) (any, error) {
		var book result[portfolio]
		var law result[mixed.Law]
		if err := c.unpack("portfolio", &book, "law", &law); err != nil {
			return nil, err
		}
		return fitted(c.fitter().Given(book.it.Portfolio, law.it))
	}
	functions["likelihood_ratio"] = likelihoodRatio
	functions["choose_law"] = func(c *call) (any, error) {
		var book result[portfolio]
		if err := c.unpack("portfolio", &book); err != nil {
			return nil, err
		}
		return refusable(c.fitter().Choose(book.it.Portfolio))
	}
	define[*fit.Choice]("choice", members{
		"fits": get(func(c *fit.Choice) []warned {
			return each(c.Fits, func(f *fit.Fit) warned { return warn(f, f.Warnings) })
		}),
		"best":      get(func(c *fit.Choice) warned { return warn(c.Best, c.Best.Warnings) }),
		"refused":   get(func(c *fit.Choice) []string { return c.Refused }),
		"why_alike": get(func(c *fit.Choice) any { return orNone(c.WhyAlike) }),
	})
	define[*fit.Fit]("fit", members{
		"name":      get(func(f *fit.Fit) string { return f.Name }),
		"family":    get(func(f *fit.Fit) string { return f.Family }),
		"law":       get(func(f *fit.Fit) mixed.Law { return f.Law }),
		"params":    get(func(f *fit.Fit) record { return estimates(f, func(e fit.Estimate) any { return e.Value }) }),
		"se":        get(func(f *fit.Fit) record { return estimates(f, func(e fit.Estimate) any { return e.SE }) }),
		"free":      get(func(f *fit.Fit) int { return f.Free }),
		"loglik":    get(func(f *fit.Fit) float64 { return f.LogLik }),
		"aic":       get((*fit.Fit).AIC),
		"bic":       get((*fit.Fit).BIC),
		"expected":  get((*fit.Fit).Expected),
		"can_price": get((*fit.Fit).CanPrice),
		"max_gradient": get(func(f *fit.Fit) float64 {
			value, _ := f.MaxGradient()
			return value
		}),
		"gradient": method(func(c *call, f *fit.Fit) (any, error) {
			var frequencies list[number]
			if err := c.unpack("frequencies", &frequencies); err != nil {
				return nil, err
			}
			return f.Gradient(floatsOf(frequencies))
		}),
		"intervals": method(func(c *call, f *fit.Fit) (any, error) {
			confidence, err := c.confidence()
			return estimates(f, func(e fit.Estimate) any { return interval(e.Interval(confidence)) }), err
		}),
		"chi2": method(chiSquare),
	})
	define[*fit.Test]("test", members{
		"statistic": get(func(t *fit.Test) float64 { return t.Statistic }),
		"df":        get(func(t *fit.Test) int { return t.DF }),
		"p":         get(func(t *fit.Test) float64 { return t.P }),
		"cells":     get(cellNames),
		"observed": get(func(t *fit.Test) []count {
			return each(t.Cells, func(c fit.Cell) count { return count(c.Observed) })
		}),
		"expected": get(func(t *fit.Test) []float64 {
			return each(t.Cells, func(c fit.Cell) float64 { return c.Expected })
		}),
	})
}

func likelihoodRatio(c *call) (any, error) {
	var smaller, larger result[*fit.Fit]
	notFits := c.unpack("smaller", &smaller, "larger", &larger)
	if notFits == nil {
		return refusable(fit.LikelihoodRatio(smaller.it, larger.it))
	}
	var inner, outer result[*glm.Model]
	if c.unpack("smaller", &inner, "larger", &outer) != nil {
		return nil, fmt.Errorf("%w; give two fits or two regressions", notFits)
	}
	return refusable(glm.LikelihoodRatio(inner.it, outer.it))
}

func fitLaw(c *call) (any, error) {
	var book result[portfolio]
	var family string
	how, points, delta := "ml", whole(0), none
	err := c.unpack("portfolio", &book, "family", &family, "method??", &how,
		"points??", &points, "delta??", &delta)
	if err != nil {
		return nil, err
	}
	p := book.it.Portfolio
	switch {
	case how != "ml" && how != "moments":
		return nil, fmt.Errorf("there is no method %q; the methods are ml and moments", how)
	case points != 0 && (family != fit.FamilyNPMLE || points < 0):
		return nil, errors.New("points is a number of 1 or more, for the npmle family")
	case delta.pointer() != nil && (family != "hofmann" || how != "ml"):
		return nil, errors.New("delta is for a hofmann fit by maximum likelihood")
	case how == "moments":
		return fitted(c.fitter().Moments(p, family))
	case points != 0:
		return fitted(c.fitter().NPMLE(p, int(points)))
	case delta.pointer() != nil:
		return fitted(c.fitter().HofmannWithFloor(p, float64(delta)))
	}
	return fitted(c.fitter().MaximumLikelihood(p, family))
}

func chiSquare(c *call, f *fit.Fit) (any, error) {
	var cells, df whole
	tail, digits := "last", decimals(-1)
	if err := c.unpack("cells??", &cells, "tail??", &tail, "digits??", &digits, "df??", &df); err != nil {
		return nil, err
	}
	ways := []string{fit.TailInLast: "last", fit.TailRescaled: "rescale", fit.TailDropped: "drop"}
	way, err := indexOf("tail", ways, tail)
	if err != nil {
		return nil, err
	}
	opt := fit.ChiSquareOptions{Cells: int(cells), Tail: fit.Tail(way), DF: int(df)}
	if df < 0 {
		return nil, errors.New("df must be above 0")
	}
	if digits >= 0 {
		opt.Decimals = (*int)(&digits)
	}
	return refusable(f.ChiSquare(opt))
}

func cellNames(t *fit.Test) []string {
	names := make([]string, len(t.Cells))
	for i, cell := range t.Cells {
		names[i] = strconv.Itoa(cell.From)
		switch {
		case i == len(names)-1:
			names[i] += "+"
		case t.Cells[i+1].From > cell.From+1:
			names[i] += "–" + strconv.Itoa(t.Cells[i+1].From-1)
		}
	}
	return names
}
