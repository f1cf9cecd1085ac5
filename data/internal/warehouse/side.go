package warehouse

import (
	"fmt"
	"hash"
	"slices"
	"strconv"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// side is one of a book's two tables, and the plan for it.
type side struct {
	*Table
	local *source.Table
	plan  *schema.Plan

	choices []choice
	kept    string // the condition that a row passes them
}

// used lists the columns that the plan reads, each once.
func (s *side) used() (used []int) {
	places := slices.Concat(s.plan.Columns[:]...)
	for _, f := range s.plan.Factors {
		places = append(places, f.Column)
	}
	for _, f := range s.plan.Filters {
		places = append(places, f.Column)
	}
	for _, place := range places {
		if !slices.Contains(used, place) {
			used = append(used, place)
		}
	}
	return used
}

func (s *side) filters(place int) bool {
	return slices.ContainsFunc(s.plan.Filters, func(f schema.Filter) bool { return f.Column == place })
}

// onlyFor reports whether a column has one of some roles, and no other use.
func (s *side) onlyFor(place int, roles ...schema.Role) bool {
	for role := range schema.RoleCount {
		if slices.Contains(s.plan.Columns[role], place) && !slices.Contains(roles, role) {
			return false
		}
	}
	return s.plan.HasRole(place) && s.plan.FactorOf(place) < 0 && !s.filters(place)
}

func (s *side) areNumbers(places []int) bool {
	return !slices.ContainsFunc(places, func(place int) bool { return s.Columns[place].Kind == Text })
}

// plainFields has every value that the plan reads, as far as it tells rows apart.
func (s *side) plainFields() (fields []field) {
	for _, place := range s.used() {
		if s.plan.HasRole(place) {
			fields = append(fields, s.field(place))
		} else {
			fields = append(fields, s.masked(place))
		}
	}
	return fields
}

// fetchGroups makes the table's rows of its groups, and gives their number.
func (s *side) fetchGroups(fields []field, where string, hash hash.Hash) (int, error) {
	var groups []group
	levels := newLevels(s.plan, fields)
	err := s.group(fields, where, func(g group) error {
		groups = append(groups, g)
		return levels.add(g.values)
	})
	if err != nil {
		return 0, err
	}
	groups = canonical(groups)
	digest(hash, groups)
	s.feed(func(yield func(source.Row) bool) {
		for _, g := range groups {
			if !yield(s.row(fields, g.values, g.times)) {
				return
			}
		}
	})
	return len(groups), nil
}

func (s *side) feed(rows func(yield func(source.Row) bool)) {
	s.local.Feed(rows)
	s.plan.FindBlanks(rows)
}

// canonical sorts and merges groups, so that neither the hash nor the first
// fault depends on the order in which a server's threads and shards finish.
func canonical(groups []group) []group {
	slices.SortFunc(groups, func(a, b group) int { return slices.Compare(a.values, b.values) })
	merged := groups[:0]
	for _, g := range groups {
		last := len(merged) - 1
		if last >= 0 && slices.Equal(merged[last].values, g.values) && merged[last].times+g.times <= maxAlike {
			merged[last].times += g.times
		} else {
			merged = append(merged, g)
		}
	}
	return merged
}

func digest(hash hash.Hash, groups []group) {
	var line []byte
	for _, g := range groups {
		line = strconv.AppendInt(line[:0], int64(g.times), 10)
		for _, value := range g.values {
			line = strconv.AppendQuoteToASCII(append(line, ','), value)
		}
		line = append(line, '\n')
		hash.Write(line)
	}
}

func sum(hash hash.Hash) string { return fmt.Sprintf("%x", hash.Sum(nil)) }

// levels stops a factor that identifies policies from drawing the whole table before the decoder sees it.
type levels []factorLevels

type factorLevels struct {
	name  string
	field int
	met   map[string]bool
}

func newLevels(plan *schema.Plan, fields []field) (l levels) {
	for _, factor := range plan.Factors {
		i := slices.IndexFunc(fields, func(f field) bool { return f.place == factor.Column })
		if factor.Cuts == nil {
			l = append(l, factorLevels{factor.Name, i, map[string]bool{}})
		}
	}
	return l
}

func (l levels) add(values []string) error {
	for _, factor := range l {
		level := values[factor.field]
		if factor.met[level] || level == "" {
			continue
		}
		factor.met[notation.Clean(level)] = true
		if len(factor.met) > schema.MaxLevels {
			return fault.At(0, "factor %s passes the limit of %s levels", factor.name, fault.Number(schema.MaxLevels)).
				Settle("leave it out, or cut it into bands", "bands", "{…}")
		}
	}
	return nil
}
