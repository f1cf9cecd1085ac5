package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Period is a driver's experience in one calendar year and one rating cell.
type Period struct {
	Year     int
	Cell     int
	Exposure float64
	Claims   int
}

// History is the record of Weight drivers who each keep one frequency over the years.
type History struct {
	Periods []Period // by year; a year has several if the driver changed cell in it
	Weight  float64
}

// Total sums a history into one row, in the cell of its last period.
func (h History) Total() Row {
	row := Row{Weight: h.Weight}
	for _, p := range h.Periods {
		row.Cell = p.Cell
		row.Exposure += p.Exposure
		row.Claims += p.Claims
	}
	return row
}

// NewPanel makes a portfolio of drivers followed over the years. Like New, it
// takes over its arguments, and sorts and merges them.
func NewPanel(factors []Factor, cells [][]int, histories []History) (*Portfolio, error) {
	p := &Portfolio{Factors: factors, Cells: cells}
	if err := p.checkCells(); err != nil {
		return nil, err
	}
	histories = slices.DeleteFunc(histories, func(h History) bool { return h.Weight == 0 || len(h.Periods) == 0 })
	if len(histories) == 0 {
		return nil, errNoPolicies
	}
	used := make([]bool, len(p.Cells))
	for _, h := range histories {
		for _, period := range h.Periods {
			if err := p.checkRow(Row{Cell: period.Cell, Exposure: period.Exposure, Claims: period.Claims, Weight: h.Weight}); err != nil {
				return nil, fmt.Errorf("in %d: %w", period.Year, err)
			}
			used[period.Cell] = true
		}
		if err := p.checkRow(h.Total()); err != nil {
			return nil, err
		}
	}
	moved := p.keepCells(used)
	for _, h := range histories {
		for i := range h.Periods {
			h.Periods[i].Cell = moved[h.Periods[i].Cell]
		}
		slices.SortFunc(h.Periods, comparePeriods)
	}
	slices.SortStableFunc(histories, func(a, b History) int { return slices.CompareFunc(a.Periods, b.Periods, comparePeriods) })
	for _, h := range histories {
		if n := len(p.Histories); n > 0 && slices.Equal(p.Histories[n-1].Periods, h.Periods) {
			p.Histories[n-1].Weight += h.Weight
		} else {
			p.Histories = append(p.Histories, h)
		}
	}
	for _, h := range p.Histories {
		p.Rows = append(p.Rows, h.Total())
	}
	p.Rows = mergeRows(p.Rows)
	return p, nil
}

func comparePeriods(a, b Period) int {
	if a.Year != b.Year {
		return cmp.Compare(a.Year, b.Year)
	}
	return compareRows(Row{Cell: a.Cell, Exposure: a.Exposure, Claims: a.Claims}, Row{Cell: b.Cell, Exposure: b.Exposure, Claims: b.Claims})
}

// Years lists a panel's calendar years in order. Other portfolios have none.
func (p *Portfolio) Years() []int {
	var years []int
	for _, h := range p.Histories {
		for _, period := range h.Periods {
			if i, found := slices.BinarySearch(years, period.Year); !found {
				years = slices.Insert(years, i, period.Year)
			}
		}
	}
	return years
}

// Between keeps a panel's years from first to last, both included.
func (p *Portfolio) Between(first, last int) (*Portfolio, error) {
	if p.Histories == nil {
		return nil, errors.New("the portfolio is not a panel: it has no policy and year columns")
	}
	return p.keepPeriods(func(period Period) bool { return first <= period.Year && period.Year <= last })
}

func (p *Portfolio) keepPeriods(keep func(Period) bool) (*Portfolio, error) {
	var histories []History
	for _, h := range p.Histories {
		var periods []Period
		for _, period := range h.Periods {
			if keep(period) {
				periods = append(periods, period)
			}
		}
		if periods != nil {
			histories = append(histories, History{Periods: periods, Weight: h.Weight})
		}
	}
	return NewPanel(p.Factors, p.Cells, histories)
}

// SplitLogLik is the log-probability of how a panel's drivers spread their
// claims over their periods, given their totals. It is multinomial whatever the
// law, and turns the likelihood of Rows into that of the whole panel.
func (p *Portfolio) SplitLogLik() float64 {
	sum := 0.0
	for _, h := range p.Histories {
		total := h.Total()
		if total.Claims == 0 {
			continue
		}
		l, _ := math.Lgamma(float64(total.Claims + 1))
		for _, period := range h.Periods {
			if period.Claims > 0 {
				g, _ := math.Lgamma(float64(period.Claims + 1))
				l += float64(period.Claims)*math.Log(period.Exposure/total.Exposure) - g
			}
		}
		sum += h.Weight * l
	}
	return sum
}
