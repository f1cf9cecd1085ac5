package loglinear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/internal/numeric"
)

// mostColumns bounds a regression, whose cost is cubic in them.
const mostColumns = 1200

// Fit is the maximum of the Poisson likelihood.
type Fit struct {
	// Means is the fitted claims of each observation.
	Means []float64
	// Effects gives each factor's log multipliers, up to a constant. A level without claims has −Inf.
	Effects [][]float64
	// Slope is the covariate's coefficient. It is NaN if there is none, or if the factors determine it.
	Slope, SlopeSE float64
	// LogLik is Σ claims × log(mean/exposure) − mean: the log-likelihood, less terms that no coefficient affects.
	LogLik float64
}

// design numbers the columns: the intercept, the levels with claims but each factor's commonest, and the covariate.
type design struct {
	Table
	columns [][]int // by factor and level
	size    int
}

const (
	base      = -1
	claimless = -2
)

func newDesign(t Table) *design {
	d := &design{Table: t, size: 1}
	for _, levels := range t.Factors {
		totals := make([]float64, slices.Max(levels)+1)
		for i, level := range levels {
			totals[level] += t.Claims[i]
		}
		columns := make([]int, len(totals))
		commonest := floats.MaxIdx(totals)
		for level, total := range totals {
			switch {
			case total == 0:
				columns[level] = claimless
			case level == commonest:
				columns[level] = base
			default:
				columns[level] = d.size
				d.size++
			}
		}
		d.columns = append(d.columns, columns)
	}
	d.size++ // without a covariate its column is 0, and is passed over like any other that adds nothing
	return d
}

// ones lists the columns in which an observation has a 1. There are none if its mean is 0.
func (d *design) ones(i int, into []int) []int {
	into = append(into[:0], 0)
	for f, levels := range d.Factors {
		switch column := d.columns[f][levels[i]]; column {
		case claimless:
			return into[:0]
		case base:
		default:
			into = append(into, column)
		}
	}
	return into
}

// evaluate fills in the means. It gives the log-likelihood, its gradient, and the lower triangle of the information.
func (d *design) evaluate(beta, means []float64) (logLik float64, gradient, information []float64) {
	n := d.size
	block := max(8192, n*n, len(d.Claims)/16) // each has an information of its own
	sums := numeric.SumBlocks(len(d.Claims), 1+n+n*n, block, func(from, to int, sums []float64) {
		sums[0] = d.accumulate(from, to, beta, means, sums[1:1+n], sums[1+n:])
	})
	return sums[0], sums[1 : 1+n], sums[1+n:]
}

// accumulate is evaluate for some of the observations.
func (d *design) accumulate(from, to int, beta, means, gradient, information []float64) (logLik float64) {
	n, last := d.size, d.size-1
	var ones []int
	for i := from; i < to; i++ {
		observed := d.Claims[i]
		ones = d.ones(i, ones)
		if len(ones) == 0 {
			continue
		}
		x := 0.0
		if d.Covariate != nil {
			x = d.Covariate[i]
		}
		eta := x * beta[last]
		for _, column := range ones {
			eta += beta[column]
		}
		mean := d.Exposure[i] * math.Exp(eta)
		means[i] = mean
		logLik += observed*eta - mean
		for a, column := range ones {
			gradient[column] += observed - mean
			information[last*n+column] += x * mean
			row := information[column*n:]
			for _, other := range ones[:a+1] {
				row[other] += mean
			}
		}
		gradient[last] += x * (observed - mean)
		information[last*n+last] += x * x * mean
	}
	return logLik
}

// solve replaces a lower triangle by its Cholesky factor, and solves for b. A column
// that those before it determine gets a pivot of +Inf, and so a solution of 0.
func solve(lower, b []float64) []float64 {
	n := len(b)
	x := slices.Clone(b)
	for i := range n {
		row := lower[i*n:]
		for j := range i {
			row[j] = (row[j] - floats.Dot(row[:j], lower[j*n:j*n+j])) / lower[j*n+j]
		}
		rest := row[i] - floats.Dot(row[:i], row[:i])
		if rest <= 1e-10*row[i] {
			rest = math.Inf(1)
		}
		row[i] = math.Sqrt(rest)
		x[i] = (x[i] - floats.Dot(row[:i], x[:i])) / row[i]
	}
	for i := n - 1; i >= 0; i-- {
		x[i] /= lower[i*n+i]
		floats.AddScaled(x[:i], -x[i], lower[i*n:i*n+i])
	}
	return x
}

// Poisson fits the table by Newton's method.
func (t Table) Poisson(ctx context.Context) (*Fit, error) {
	total := floats.Sum(t.Claims)
	if total == 0 {
		return nil, errors.New("there are no claims")
	}
	d := newDesign(t)
	if d.size > mostColumns {
		return nil, fmt.Errorf("the factors have more than %d levels between them", mostColumns)
	}
	beta, means := make([]float64, d.size), make([]float64, len(t.Claims))
	beta[0] = math.Log(total / floats.Sum(t.Exposure))
	logLik, gradient, information := d.evaluate(beta, means)
	for range 200 {
		if err := numeric.Stopped(ctx); err != nil {
			return nil, err
		}
		step := solve(information, gradient)
		if floats.Dot(step, gradient) < 1e-11 {
			return d.result(beta, means, logLik, information[len(information)-1]), nil
		}
		// A long step is cut, since the exponential makes it overshoot; one that still falls is halved.
		from, before := slices.Clone(beta), logLik
		for length := min(1, 3/floats.Norm(step, math.Inf(1))); length > 1e-12; length /= 2 {
			floats.AddScaledTo(beta, from, length, step)
			logLik, gradient, information = d.evaluate(beta, means)
			if logLik >= before-1e-11*math.Abs(before) {
				break
			}
		}
	}
	return nil, numeric.ErrNoConvergence
}

func (d *design) result(beta, means []float64, logLik, pivot float64) *Fit {
	fit := &Fit{Means: means, LogLik: logLik, Slope: beta[d.size-1], SlopeSE: 1 / pivot}
	if math.IsInf(pivot, 1) {
		fit.Slope, fit.SlopeSE = math.NaN(), math.NaN()
	}
	for _, columns := range d.columns {
		effects := make([]float64, len(columns))
		for level, column := range columns {
			if column == claimless {
				effects[level] = math.Inf(-1)
			} else if column != base {
				effects[level] = beta[column]
			}
		}
		fit.Effects = append(fit.Effects, effects)
	}
	return fit
}
