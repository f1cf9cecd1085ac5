package builtins

import (
	"fmt"
	"path/filepath"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/forecast"
	"example.com/meritbook/analysis/mixed"
	"example.com/meritbook/data"
)

// portfolio is claim experience and the account of where it came from.
type portfolio struct {
	*claims.Portfolio
	name, kind string
	reading    []string
}

// part is the same source's portfolio with other rows.
func (p portfolio) part(rows *claims.Portfolio, err error) (any, error) {
	p.Portfolio = rows
	return refusable(p, err)
}

func counts(values []float64) any {
	if values == nil {
		return nil
	}
	return each(values, func(x float64) count { return count(x) })
}

func init() {
	functions["read_claims"] = readClaims
	functions["claim_counts"] = func(c *call) (any, error) {
		var n list[number]
		var open bool
		if err := c.unpack("counts", &n, "open_last?", &open); err != nil {
			return nil, err
		}
		p, err := claims.FromCounts(floatsOf(n), open)
		if err != nil {
			return nil, err
		}
		return loaded(&data.Claims{Portfolio: p, Shape: "counts", Input: data.Input{Name: "claim counts"}}), nil
	}
	functions["simulate_claims"] = func(c *call) (any, error) {
		var law result[mixed.Law]
		var policies whole
		exposures, seed := list[number]{1}, whole(1)
		if err := c.unpack("law", &law, "policies", &policies, "exposures??", &exposures, "seed??", &seed); err != nil {
			return nil, err
		}
		return portfolio{name: "simulated claims", kind: "counts"}.part(forecast.SimulateClaims(law.it, int(policies), floatsOf(exposures), c.seeded(c.name, seed)))
	}
	define[portfolio]("portfolio", members{
		"name":    get(func(p portfolio) string { return p.name }),
		"kind":    get(func(p portfolio) string { return p.kind }),
		"reading": get(func(p portfolio) []string { return p.reading }),
		"policies": get(func(p portfolio) any {
			if p.Totals {
				return nil
			}
			return count(p.Policies())
		}),
		"rows":      get(func(p portfolio) int { return len(p.Rows) }),
		"claims":    get(func(p portfolio) count { return count(p.Claims()) }),
		"exposure":  get(portfolio.Exposure),
		"frequency": get(portfolio.Frequency),
		"variance": get(func(p portfolio) any {
			if p.Totals {
				return nil
			}
			return p.Variance()
		}),
		"counts":    get(func(p portfolio) any { return counts(p.Counts()) }),
		"open_last": get(func(p portfolio) bool { return p.OpenFrom() > 0 }),
		"factors":   get(func(p portfolio) []string { return each(p.Factors, func(f claims.Factor) string { return f.Name }) }),
		"years":     get(portfolio.Years),
		"where": method(func(c *call, p portfolio) (any, error) {
			levels, err := c.levels()
			if err != nil {
				return nil, err
			}
			return p.part(p.Where(levels))
		}),
		"by": method(portfoliosBy),
		"between": method(func(c *call, p portfolio) (any, error) {
			var first, last whole
			if err := c.unpack("first", &first, "last", &last); err != nil {
				return nil, err
			}
			return p.part(p.Between(int(first), int(last)))
		}),
	})
}

// columnArguments reads the arguments that every source of claims takes, after its own.
func (c *call) columnArguments(opt *data.ClaimsOptions, before, after []any) error {
	var factors list[text]
	var bands dict[list[number]]
	pairs := append(before,
		"claims??", &opt.Claims, "exposure??", &opt.Exposure, "policies??", &opt.Policies, "factors??", &factors, "bands??", &bands,
		"totals??", &opt.Totals, "policy??", &opt.Policy, "year??", &opt.Year)
	pairs = append(append(pairs, after...), "exposure_unit??", &opt.ExposureUnit, "skip_invalid??", &opt.SkipInvalid)
	err := c.unpack(pairs...)
	opt.Factors, opt.Bands = stringsOf(factors), mapOf(bands, floatsOf)
	return err
}

func readClaims(c *call) (any, error) {
	var source string
	var opt data.ClaimsOptions
	if err := c.columnArguments(&opt, []any{"source", &source}, []any{"sheet??", &opt.Sheet, "encoding??", &opt.Encoding, "decimal??", &opt.Decimal}); err != nil {
		return nil, err
	}
	c.opening(source)
	read, err := c.Env.ReadClaims(source, opt)
	if err != nil {
		return nil, err
	}
	c.read(read.Input)
	return loaded(read), nil
}

func loaded(read *data.Claims) warned {
	sentences := read.Warnings
	if from := read.Portfolio.OpenFrom(); from > 0 {
		sentences = append(sentences, fmt.Sprintf("The last class is open: the number of claims and the frequency count its policies at %d each, "+
			"and so are lower bounds. Fits allow for this.", from))
	}
	p := portfolio{read.Portfolio, filepath.Base(read.Input.Name), read.Shape, read.Reading}
	return warned{p, each(sentences, func(s string) Warning { return Warning{s, true} })}
}

func portfoliosBy(c *call, p portfolio) (any, error) {
	var factor string
	if err := c.unpack("factor", &factor); err != nil {
		return nil, err
	}
	index, err := p.FactorIndex(factor)
	if err != nil {
		return nil, err
	}
	var parts record
	for _, level := range p.Factors[index].Levels {
		part, err := p.part(p.Where(map[string]string{factor: level}))
		if err != nil {
			return nil, err
		}
		parts = append(parts, field{level, part})
	}
	return parts, nil
}
