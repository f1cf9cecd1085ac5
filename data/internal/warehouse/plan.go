package warehouse

import (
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
func (r *reader) plan(opt schema.Options) (err error) {
	r.head = &source.Table{Typed: true}
	for _, column := range r.table.Columns {
		r.head.Header = append(r.head.Header, notation.Clean(column.Name))
	}
	opt.Decimal = "."
	isNumber := func(column int) bool { return r.table.Columns[column].Kind != Text }
	// The planner reports a fault in the names, once it has turned a table that runs across.
	roles, unfound := schema.Header{Names: r.head.Header, Numeric: isNumber}.Find(opt.Names)
	across := opt.Across(r.head.Header)
	counts := unfound == nil && !opt.Totals && roles.Policies >= 0
	perhaps := unfound == nil && !opt.Totals && roles.Policies < 0 && roles.MaybePolicies >= 0

	fetched := false
	if across || counts || perhaps && !slices.ContainsFunc(r.head.Header, schema.NamesPolicy) {
		if fetched, err = r.fetch(); err != nil {
			return err
		}
	}
	switch {
	case fetched:
	case across:
		return fault.At(0, "a count table laid out across may have at most %s rows in a warehouse", fault.Number(maxFetched))
	case counts && opt.Policies == "":
		return schema.CountsOrTotals(0, r.head.Header[roles.Claims], r.head.Header[roles.Policies])
	default:
		opt.Numeric = isNumber
	}
	if r.Plan, err = schema.New(r.head, opt); err != nil {
		return err
	}
	if fetched && r.Roles.Policies >= 0 {
		return r.refuseSums()
	}
	if perhaps && !fetched {
		r.WarnUnread(r.head.Header[roles.MaybePolicies])
	}
	r.checkTextYears(opt)
	return nil
}

// fetch makes the whole table the planner's sample, if it is small enough.
func (r *reader) fetch() (bool, error) {
	if large, err := r.table.Exceeds(maxFetched); large || err != nil {
		return false, err
	}
	keys := make([]Key, len(r.table.Columns))
	for i, column := range r.table.Columns {
		keys[i].Column = column
	}
	var rows []source.Row
	err := r.table.Group(keys, func(values []string, times int) error {
		if len(rows)+times > maxFetched {
			return fault.At(0, "the table grew while it was read; try again")
		}
		rows = append(rows, slices.Repeat([]source.Row{{Cells: values}}, times)...)
		return nil
	})
	slices.SortFunc(rows, func(a, b source.Row) int { return slices.Compare(a.Cells, b.Cells) })
	r.head.Replace(r.head.Header, rows)
	return err == nil, err
}

// refuseSums stops a count table's rows of totals from being counted again. What
// such a row sums shows only in the order of a file.
func (r *reader) refuseSums() error {
	for _, row := range r.head.Sample {
		if i := slices.IndexFunc(row.Cells, schema.IsTotal); i >= 0 {
			return fault.At(0, "column %s has %s, which marks a row that sums others; read a view without such rows", fault.Quote(r.head.Header[i]), fault.Quote(row.Cells[i]))
		}
	}
	return nil
}

// checkTextYears warns of a panel that its column's type has hidden.
func (r *reader) checkTextYears(opt schema.Options) {
	if r.Roles.Year >= 0 || r.Roles.Policies >= 0 || opt.Totals {
		return
	}
	if roles, err := (schema.Header{Names: r.head.Header}).Find(opt.Names); err == nil && roles.Year >= 0 {
		name := fault.Quote(r.head.Header[roles.Year])
		r.Warn("The table was not read as a panel, because column %s has no numeric type; if it holds the years, say so with %s.", name, fault.Option("year", name))
	}
}

// keys lists what the server groups by, and the column that each key is.
func (r *reader) keys() (keys []Key, used []int) {
	roles := r.Roles
	for _, column := range slices.Concat([]int{roles.Claims, roles.Exposure, roles.Policies, roles.Policy, roles.Year}, roles.Factors) {
		if column < 0 || slices.Contains(used, column) {
			continue
		}
		key := Key{Column: r.table.Columns[column]}
		// Text is cut here, where it can be checked, and a column with another role needs its values.
		if f := slices.Index(roles.Factors, column); f >= 0 && key.Kind != Text && !roles.Has(column) {
			key.Cuts = r.Spec.Factors[f].Cuts
		}
		keys, used = append(keys, key), append(used, column)
	}
	return keys, used
}
