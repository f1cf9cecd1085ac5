package decode

import (
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
)

// filter is one parser's use of a schema.Filter.
type filter struct {
	schema.Filter
	found map[string]int // for each text met: the index of the value that it is, or −1
}

func (f *filter) keeps(cell []byte, numbers notation.Numbers) bool {
	i, known := f.found[string(cell)]
	if !known {
		i = f.Index(string(cell), numbers)
		if i >= 0 || len(f.found) < schema.MaxOthers {
			f.found[string(cell)] = i
		}
	}
	return i >= 0
}

// checkFilters refuses a chosen value that occurs nowhere. Grouped rows may not show all that do.
func (r *Reader) checkFilters() error {
	if r.first.Grouped {
		return nil
	}
	for i, f := range r.first.Filters {
		if err := r.first.CheckChosen(f, r.met[i]); err != nil {
			return err
		}
	}
	return nil
}
