package warehouse

import (
	"math"
	"strings"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/reduce"
)

// add hands the reducer a row that occurs so many times, by the rules for a file's rows.
func (r *reader) add(cells []string, times int) error {
	roles := r.Roles
	var first *fault.Error
	value := func(column int) float64 {
		if column < 0 {
			return 0
		}
		x, f := r.number(cells, column)
		if first == nil {
			first = f
		}
		return x
	}
	row := reduce.Row{Claims: value(roles.Claims), Times: times}
	if first != nil && !strings.Contains(cells[roles.Claims], ",") {
		if k, open, ok := notation.ClaimCount(cells[roles.Claims]); ok {
			row.Claims, row.Open, first = float64(k), open, nil
		}
	}
	row.Exposure, row.Policies = value(roles.Exposure), value(roles.Policies)
	if first == nil && math.IsNaN(row.Claims) {
		// The reducer drops the row if it has no exposure either, so it needs no cell.
		if roles.Exposure >= 0 && !(row.Policies > 0) && (row.Exposure == 0 || math.IsNaN(row.Exposure)) {
			return r.reducer.Add(&row)
		}
		first = fault.At(0, "column %s has no value", fault.Quote(r.Spec.Claims))
	}
	row.Year = value(roles.Year)
	if roles.Policy >= 0 && !notation.IsMissing(cells[roles.Policy]) {
		row.Policy = cells[roles.Policy]
	}
	levels := make([]string, len(roles.Factors))
	for f, column := range roles.Factors {
		if r.bands[f] == nil {
			levels[f] = cells[column]
		} else if x := value(column); !math.IsNaN(x) {
			levels[f] = r.bands[f][r.Spec.Factors[f].Band(x)]
		}
	}
	if first != nil {
		lost := row.Claims * float64(times)
		if roles.Policies >= 0 {
			lost *= row.Policies
		}
		return r.reducer.Reject(first, times, lost)
	}
	var err error
	if row.Cell, err = r.reducer.Cell(0, levels); err != nil {
		return err
	}
	return r.reducer.Add(&row)
}

// number gives NaN for a value that is missing or no number. In a column of text
// a comma could be either mark, and is refused.
func (r *reader) number(cells []string, column int) (float64, *fault.Error) {
	cell := cells[column]
	if x, err := r.Spec.Numbers.ParseString(cell); err == nil && !strings.Contains(cell, ",") {
		return x, nil
	}
	if notation.IsMissing(cell) {
		return math.NaN(), nil
	}
	return math.NaN(), fault.At(0, "column %s has %s, which is not a plain number", fault.Quote(r.head.Header[column]), fault.Quote(cell))
}
