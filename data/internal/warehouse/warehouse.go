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
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// Rows is a server's table, grouped, as a source for the stages of a read.
type Rows struct {
	Table *source.Table
	Plan  *schema.Plan
	// SHA256 is that of the groups.
	SHA256 string

	server *Table
}

// A group is equal rows, by their values in the columns that are used.
type group struct {
	values []string
	times  int
}

// Fetch plans the reading of a table, and has the server group its rows.
func Fetch(conn *Conn, name Name, opt schema.Options) (r *Rows, err error) {
	r = &Rows{}
	if r.server, err = conn.Table(name); err != nil {
		return nil, err
	}
	if err = r.plan(opt); err != nil {
		return nil, err
	}
	groups, used, err := r.groups()
	if err != nil {
		return nil, err
	}
	groups = canonical(groups)
	rows := make([]source.Row, len(groups))
	for i, g := range groups {
		rows[i] = source.Row{Cells: make([]string, len(r.Table.Header)), Repeats: g.times - 1}
		for j, column := range used {
			rows[i].Cells[column] = g.values[j]
		}
	}
	r.Table.Replace(r.Table.Header, rows)
	r.Plan.FindBlanks(rows)
	r.SHA256 = digest(groups)
	from := fmt.Sprintf("The table is in %s, and came down to %s.", conn.Product, fault.Count(len(groups), "distinct row", "distinct rows"))
	r.Plan.Reading = slices.Insert(r.Plan.Reading, 0, from)
	return r, nil
}

// groups gives the table's groups, and the column of each of their values.
func (r *Rows) groups() (groups []group, used []int, err error) {
	if r.Plan.Turned { // its columns are no longer the server's
		for _, row := range r.Table.Sample {
			groups = append(groups, group{row.Cells, 1})
		}
		return groups, r.Table.All(), nil
	}
	if err := r.dropKey(); err != nil {
		return nil, nil, err
	}
	keys, used := r.keys()
	// A factor that identifies policies must not draw the whole table before the decoder sees it.
	levels := make([]map[string]bool, len(r.Plan.Factors))
	for f := range levels {
		levels[f] = map[string]bool{}
	}
	err = r.server.Group(keys, func(values []string, times int) error {
		groups = append(groups, group{values, times})
		for f, factor := range r.Plan.Factors {
			level := values[slices.Index(used, factor.Column)]
			if factor.Cuts != nil || levels[f][level] {
				continue
			}
			levels[f][notation.Clean(level)] = true
			if len(levels[f]) > schema.MaxLevels {
				return fault.At(0, "factor %s passes the limit of %s levels", factor.Name, fault.Number(schema.MaxLevels)).
					Settle("leave it out, or cut it into bands", "bands", "{…}")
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

// Doubts warns of what a file's reader tells from the order of the rows, which a table lacks.
func (r *Rows) Doubts(p *claims.Portfolio) []string {
	var notes fault.Notes
	if r.Plan.Single() && p.Years() == nil {
		if counts := p.Counts(); len(counts) > 2 && slices.Min(counts) == slices.Max(counts) {
			notes.Warn("The claims run 0, 1, 2… as in a count table, but each row was read as one policy; if a column gives the number of policies, say which with %s.",
				fault.Option("policies", fault.Any))
		}
		return notes.Warnings
	}
	total, years := p.Claims(), p.Exposure()
	sumsTheRest := func(row claims.Row) bool {
		return row.Claims > 0 && 2*float64(row.Claims) == total && math.Abs(2*row.Exposure-years) < 0.005*years
	}
	if p.Totals && p.Policies() > 2 && slices.ContainsFunc(p.Rows, sumsTheRest) {
		notes.Warn("One row is the sum of all the others but was read as data; if it is a total, read a view without it.")
	}
	for _, factor := range p.Factors {
		if i := slices.IndexFunc(factor.Levels, schema.IsTotal); i >= 0 && p.Years() == nil {
			notes.Warn("Level %s of %s was read as data; if its rows sum others, read a view without them.", fault.Quote(factor.Levels[i]), factor.Name)
		}
	}
	return notes.Warnings
}
