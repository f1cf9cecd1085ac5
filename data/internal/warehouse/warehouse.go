// Package warehouse reads a claims table from a database, which does the
// reduction as one GROUP BY. The groups then pass the checks of a file's rows.
//
// Drivers and servers put hosts and users in their messages, a shard's too, and
// no filter would catch them all. So none of their text leaves this package: an
// error is a sentence of our own, chosen by the code or type of theirs.
package warehouse

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// reader is the state of one read.
type reader struct {
	*schema.Plan
	table   *Table
	head    *source.Table // the headings, and the rows too if it may be a count table
	bands   [][]string    // each factor's labels, or nil if it has no bands
	reducer *reduce.Reducer
}

// A group is equal rows, by their values in the columns that are used.
type group struct {
	values []string
	times  int
}

// Read reduces a table to a portfolio, and gives the SHA-256 of the groups that it was made from.
func Read(conn *Conn, name Name, opt schema.Options) (result *reduce.Result, hash string, err error) {
	r := &reader{}
	if r.table, err = conn.Table(name); err != nil {
		return nil, "", err
	}
	if err = r.plan(opt); err != nil {
		return nil, "", err
	}
	r.Spec.Grouped = true
	if r.reducer, err = reduce.New(r.Spec); err != nil {
		return nil, "", err
	}
	for _, f := range r.Spec.Factors {
		r.bands = append(r.bands, f.Bands())
	}
	groups, used, err := r.groups()
	if err != nil {
		return nil, "", err
	}
	groups = canonical(groups)
	cells := make([]string, len(r.head.Header))
	for _, g := range groups {
		for i, column := range used {
			cells[column] = g.values[i]
		}
		if err := r.add(cells, g.times); err != nil {
			return nil, "", err
		}
	}
	if result, err = r.reducer.Finish(); err != nil {
		return nil, "", err
	}
	r.checkDoubts(result)
	source := fmt.Sprintf("The table is in %s, and came down to %s.", conn.Product, fault.Count(len(groups), "distinct row", "distinct rows"))
	result.Reading = slices.Concat([]string{source}, r.Reading, result.Reading)
	result.Warnings = slices.Concat(r.Warnings, result.Warnings)
	return result, digest(groups), nil
}

// groups gives the table's groups, and the column of each of their values.
func (r *reader) groups() (groups []group, used []int, err error) {
	if r.Across { // the planner has turned it, so its columns are no longer the server's
		for _, row := range r.head.Sample {
			groups = append(groups, group{row.Cells, 1})
		}
		return groups, r.head.All(), nil
	}
	keys, used := r.keys()
	// A factor that identifies policies must not draw the whole table before the reducer sees it.
	levels := make([]map[string]bool, len(r.bands))
	for f := range levels {
		levels[f] = map[string]bool{}
	}
	err = r.table.Group(keys, func(values []string, times int) error {
		groups = append(groups, group{values, times})
		for f, column := range r.Roles.Factors {
			if level := values[slices.Index(used, column)]; r.bands[f] == nil && !levels[f][level] {
				if levels[f][notation.Clean(level)] = true; len(levels[f]) > reduce.MaxLevels {
					return fault.At(0, "factor %s passes the limit of %s levels", r.Spec.Factors[f].Name, fault.Number(reduce.MaxLevels)).
						Settle("leave it out, or cut it into bands", "bands", "{…}")
				}
			}
		}
		return nil
	})
	return groups, used, err
}

// canonical sorts and merges groups, so that neither the hash nor the first
// fault depends on the order in which a server's threads and shards finish.
func canonical(groups []group) []group {
	slices.SortFunc(groups, func(a, b group) int { return slices.Compare(a.values, b.values) })
	merged := groups[:0]
	for _, g := range groups {
		if n := len(merged); n > 0 && slices.Equal(merged[n-1].values, g.values) {
			merged[n-1].times += g.times
		} else {
			merged = append(merged, g)
		}
	}
	return merged
}

func digest(groups []group) string {
	hash := sha256.New()
	var line []byte
	for _, g := range groups {
		line = strconv.AppendInt(line[:0], int64(g.times), 10)
		for _, value := range g.values {
			line = strconv.AppendQuoteToASCII(append(line, ','), value)
		}
		line = append(line, '\n')
		hash.Write(line)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// checkDoubts warns of what a file's reader tells from the order of the rows, which a table lacks.
func (r *reader) checkDoubts(result *reduce.Result) {
	p := result.Portfolio
	if result.Shape == reduce.Policies {
		if counts := p.Counts(); len(counts) > 2 && slices.Min(counts) == slices.Max(counts) {
			r.Warn("The claims run 0, 1, 2… as in a count table, but each row was read as one policy; if a column gives the number of policies, say which with %s.",
				fault.Option("policies", fault.Any))
		}
		return
	}
	total, years := p.Claims(), p.Exposure()
	sumsTheRest := func(row claims.Row) bool {
		return row.Claims > 0 && 2*float64(row.Claims) == total && math.Abs(2*row.Exposure-years) < 0.005*years
	}
	if p.Totals && result.Rows > 2 && slices.ContainsFunc(p.Rows, sumsTheRest) {
		r.Warn("One row is the sum of all the others but was read as data; if it is a total, read a view without it.")
	}
	for _, factor := range p.Factors {
		if i := slices.IndexFunc(factor.Levels, schema.IsTotal); i >= 0 && result.Shape != reduce.Panel {
			r.Warn("Level %s of %s was read as data; if its rows sum others, read a view without them.", fault.Quote(factor.Levels[i]), factor.Name)
		}
	}
}
