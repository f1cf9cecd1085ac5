package decode

import (
	"maps"
	"slices"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
)

// maxOthers bounds the values that are remembered of a column that where chooses by.
const maxOthers = 2000

// filter is one parser's use of a schema.Filter.
type filter struct {
	schema.Filter
	found map[string]int // for each text met: the index of the value that it is, or −1
}

func (f *filter) keeps(cell []byte, numbers notation.Numbers) bool {
	i, known := f.found[string(cell)]
	if !known {
		text := notation.Clean(string(cell))
		i = slices.IndexFunc(f.Values, func(value string) bool { return sameValue(text, value, numbers) })
		if i >= 0 || len(f.found) < maxOthers {
			f.found[string(cell)] = i
		}
	}
	return i >= 0
}

// sameValue takes 3.0 for 3 and 31JAN2024 for 2024-01-31, as the levels of a factor do, but not 03 for 3.
func sameValue(cell, value string, numbers notation.Numbers) bool {
	if cell == value || cell == "" && value == Missing {
		return true
	}
	x, isNumber := numbers.Level(cell)
	y, isChosen := notation.Numbers{Mark: '.'}.Level(value)
	if isNumber && isChosen {
		return x == y
	}
	date, isDate := notation.Dates{}.Parse([]byte(cell))
	return isDate && date.Order() != notation.Either && date.Day(date.Order()).String() == value
}

// checkFilters refuses a chosen value that occurs nowhere.
func (r *Reader) checkFilters() error {
	for i, f := range r.first.Filters {
		for v, value := range f.Values {
			if slices.Contains(slices.Collect(maps.Values(r.met[i])), v) {
				continue
			}
			nearest := slices.Sorted(maps.Keys(r.met[i]))
			fault.SortByLikeness(value, nearest)
			const shown = 5
			e := fault.At(0, "no row has %s in column %s", fault.Quote(value), fault.Quote(r.first.Header[f.Column]))
			if len(nearest) > 0 {
				e.Cause += "; the nearest values are " + fault.QuoteList(nearest[:min(shown, len(nearest))], "and")
			}
			e.File = r.first.File
			return e.Settle("choose among its values", r.first.Option("where"), "{…}")
		}
	}
	return nil
}
