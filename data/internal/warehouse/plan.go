package warehouse

import (
	"errors"
	"slices"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// maxFetched is the most rows of a possible count table that are fetched to be looked at.
const maxFetched = 5000

// plan works out the table's shape as for a file. Names and types settle it,
// unless it may be a count table: that takes the values, and is small.
func (r *Rows) plan(opt schema.Options) (err error) {
	r.Table = &source.Table{Typed: true}
	for _, column := range r.server.Columns {
		r.Table.Header = append(r.Table.Header, notation.Clean(column.Name))
	}
	opt.Decimal, opt.Grouped = ".", true
	// A class would only multiply the rows that travel.
	opt.Absent[schema.Bonus] = opt.Named[schema.Bonus] == nil
	byTypes := opt
	byTypes.Numeric = func(column int) bool { return r.server.Columns[column].Kind != Text }

	across := opt.Across(r.Table.Header)
	if !across {
		r.Plan, err = schema.New(r.Table, byTypes)
		f, _ := errors.AsType[*fault.Error](err)
		mayCount := !opt.Totals && (f != nil && f.Option == "totals" || err == nil && (r.Plan.Has(schema.Policies) || r.Plan.MayCount))
		if !mayCount {
			r.checkTextYears(opt)
			return err
		}
	}
	fetched, errFetch := r.fetch()
	switch {
	case errFetch != nil:
		return errFetch
	case !fetched && across:
		return fault.At(0, "a count table laid out across may have at most %s rows in a warehouse", fault.Number(maxFetched))
	case !fetched:
		return err
	}
	if r.Plan, err = schema.New(r.Table, opt); err != nil || !r.Plan.Has(schema.Policies) {
		return err
	}
	return r.refuseSums()
}

// fetch makes the whole table the planner's sample, if it is small enough.
func (r *Rows) fetch() (bool, error) {
	if large, err := r.server.Exceeds(maxFetched); large || err != nil {
		return false, err
	}
	keys := make([]Key, len(r.server.Columns))
	for i, column := range r.server.Columns {
		keys[i].Column = column
	}
	var rows []source.Row
	err := r.server.Group(keys, func(values []string, times int) error {
		if len(rows)+times > maxFetched {
			return fault.At(0, "the table grew while it was read; try again")
		}
		rows = append(rows, slices.Repeat([]source.Row{{Cells: values}}, times)...)
		return nil
	})
	slices.SortFunc(rows, func(a, b source.Row) int { return slices.Compare(a.Cells, b.Cells) })
	r.Table.Replace(r.Table.Header, rows)
	return err == nil, err
}

// refuseSums stops a count table's rows of totals from being counted again. What
// such a row sums shows only in the order of a file.
func (r *Rows) refuseSums() error {
	for _, row := range r.Table.Sample {
		if i := slices.IndexFunc(row.Cells, schema.IsTotal); i >= 0 {
			return fault.At(0, "column %s has %s, which marks a row that sums others; read a view without such rows",
				fault.Quote(r.Table.Header[i]), fault.Quote(row.Cells[i]))
		}
	}
	return nil
}

// checkTextYears warns of a panel that its column's type has hidden.
func (r *Rows) checkTextYears(opt schema.Options) {
	if r.Plan == nil || r.Plan.Has(schema.Year) || !r.Plan.Single() || !slices.ContainsFunc(r.Table.Header, schema.Policy.Names) {
		return
	}
	if i := slices.IndexFunc(r.Table.Header, schema.Year.Names); i >= 0 && !opt.Absent[schema.Year] {
		name := fault.Quote(r.Table.Header[i])
		r.Plan.Warn("The table was not read as a panel, because column %s has no numeric type; if it holds the years, say so with %s.", name, fault.Option("year", name))
	}
}

// dropKey does without a key that no two rows share, which would make every row travel.
func (r *Rows) dropKey() error {
	plan := r.Plan
	if !plan.Has(schema.Policy) || plan.Has(schema.Year) {
		return nil
	}
	var key []Column
	for _, column := range plan.Columns[schema.Policy] {
		key = append(key, r.server.Columns[column])
	}
	repeats, err := r.server.Repeats(key)
	if !repeats {
		plan.Columns[schema.Policy], plan.Optional[schema.Policy] = nil, false
	}
	return err
}

// keys lists what the server groups by, and the column that each key is.
func (r *Rows) keys() (keys []Key, used []int) {
	plan := r.Plan
	columns := slices.Concat(plan.Columns[:]...)
	for _, f := range plan.Factors {
		columns = append(columns, f.Column)
	}
	filtered := func(column int) bool {
		return slices.ContainsFunc(plan.Filters, func(f schema.Filter) bool { return f.Column == column })
	}
	for _, f := range plan.Filters {
		columns = append(columns, f.Column)
	}
	for _, column := range columns {
		if slices.Contains(used, column) {
			continue
		}
		key := Key{Column: r.server.Columns[column]}
		// Text is cut here, where it can be checked, and a column with another use needs its values.
		if f := plan.FactorOf(column); f >= 0 && key.Kind != Text && !key.uncut && !plan.HasRole(column) && !filtered(column) {
			key.Cuts = plan.Factors[f].Cuts
		}
		keys, used = append(keys, key), append(used, column)
	}
	return keys, used
}
