package schema

import (
	"math"
	"slices"
	"strings"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/source"
)

// A counted row is a row of the sample with a number of claims, and no total.
type counted struct {
	source.Row
	claims float64
	open   bool
}

func (p *planner) countedRows() []counted {
	var rows []counted
	for _, row := range p.table.Sample {
		c := counted{Row: row}
		var err error
		if c.claims, err = p.Spec.Numbers.ParseString(row.Cell(p.Roles.Claims)); err != nil {
			k, open, ok := notation.ClaimCount(row.Cell(p.Roles.Claims))
			if !ok {
				continue
			}
			c.claims, c.open = float64(k), open
		}
		if !slices.ContainsFunc(row.Cells, IsTotal) {
			rows = append(rows, c)
		}
	}
	return rows
}

// A pattern is how a column that may count policies goes with the claims.
type pattern struct {
	rows                 int
	whole, ones, open    bool    // every value is whole; every value is 1; some class is open
	claimFree, withClaim float64 // the mean value in such rows; NaN if there are none
	groups               int     // distinct combinations of the other columns
	repeated             bool    // some group has the same number of claims twice
	labelled             bool    // some other column holds text
	dense                bool    // the numbers of claims run up from 0 or 1 with few gaps
}

func (p *planner) patternOf(column int, rows []counted) pattern {
	pat := pattern{whole: true, ones: true}
	var sums, sizes [2]float64
	groups, classes := map[string][]float64{}, map[float64]bool{}
	most := 0.0
	for _, row := range rows {
		n, err := p.Spec.Numbers.ParseString(row.Cell(column))
		if err != nil {
			continue
		}
		pat.rows++
		pat.whole, pat.ones, pat.open = pat.whole && n == math.Trunc(n), pat.ones && n == 1, pat.open || row.open
		side := 0
		if row.claims > 0 {
			side = 1
		}
		sums[side], sizes[side] = sums[side]+n, sizes[side]+1
		var group strings.Builder
		for i := range p.table.Header {
			if cell := row.Cell(i); i != column && i != p.Roles.Claims {
				group.WriteString(cell + "\x00")
				pat.labelled = pat.labelled || isText(cell)
			}
		}
		seen := groups[group.String()]
		pat.repeated = pat.repeated || slices.Contains(seen, row.claims)
		groups[group.String()] = append(seen, row.claims)
		classes[row.claims], most = true, max(most, row.claims)
	}
	pat.claimFree, pat.withClaim, pat.groups = sums[0]/sizes[0], sums[1]/sizes[1], len(groups)
	pat.dense = (classes[0] || classes[1]) && float64(2*len(classes)) > most
	return pat
}

func isText(cell string) bool {
	return !notation.IsMissing(cell) && !notation.IsNumber(strings.TrimRight(cell, "% \u00a0"))
}

// ladders reports whether each group lists several numbers of claims, once each.
func (pat pattern) ladders() bool { return pat.dense && !pat.repeated && pat.rows >= 2*pat.groups }

// likeTotals rests on this: in a count table the rows with claims have the fewer
// policies, and among rating cells they have the more.
func (pat pattern) likeTotals() bool {
	if pat.open || pat.ones || pat.ladders() || math.IsNaN(pat.withClaim) {
		return false
	}
	return !(pat.withClaim <= pat.claimFree)
}

// findPolicies settles whether a column counts policies, and whether its rows
// are then classes of a count table or rating cells.
func (p *planner) findPolicies() error {
	r := &p.Roles
	if p.opt.Totals {
		if r.Exposure < 0 && r.Policies >= 0 {
			r.Exposure = r.Policies
			p.say("There is no exposure column, so each policy in %s counts as one year.", fault.Quote(p.name(r.Policies)))
		}
		r.Policies = -1
		return nil
	}
	rows := p.countedRows()
	if r.Policies < 0 && r.MaybePolicies >= 0 {
		pat := p.patternOf(r.MaybePolicies, rows)
		fits := pat.whole && !pat.repeated && !slices.ContainsFunc(p.table.Header, NamesPolicy) &&
			(pat.ladders() || pat.open || pat.claimFree > 1.5*pat.withClaim)
		if fits || pat.dense && !pat.repeated && len(p.table.Header) == 2 {
			r.Policies = r.MaybePolicies
		} else if pat.whole && !pat.ones {
			p.WarnUnread(p.name(r.MaybePolicies))
		}
	}
	if r.Policies < 0 {
		return p.refuseUnnamedCounts(rows)
	}
	if p.Across {
		return nil
	}
	pat := p.patternOf(r.Policies, rows)
	oneEach := pat.labelled && pat.groups == pat.rows && pat.rows > 1 && r.Exposure < 0 && !pat.ones && !pat.open && !math.IsNaN(pat.withClaim)
	switch doubt := pat.likeTotals() || oneEach; {
	case doubt && p.opt.Policies == "":
		return CountsOrTotals(p.table.HeaderLine, p.name(r.Claims), p.name(r.Policies))
	case doubt:
		p.Warn("The rows look like totals over many policies, but were read as a count table, in which each policy of a row has the claims in %s; if they are totals, say so with %s.",
			fault.Quote(p.name(r.Claims)), fault.Option("totals", "True"))
	case pat.repeated && pat.groups == 1 && !pat.ones:
		p.Warn("The table lists a number of claims more than once; the policies of such rows were added up.")
	}
	return nil
}

// CountsOrTotals is the fault of a table that could be a count table or rating cells.
func CountsOrTotals(line int, claims, policies string) error {
	return fault.At(line, "column %s may be the total claims of each row's policies, or the claims of each one of them; for a count table name the column with %s",
		fault.Quote(claims), fault.Option("policies", fault.Quote(policies))).Settle("for rating cells of totals say so", "totals", "True")
}

// WarnUnread warns of a column that may count policies, and was not read.
func (p *Plan) WarnUnread(column string) {
	name := fault.Quote(column)
	p.Warn("Column %s was not read; if it says how many policies each row stands for, say so with %s.", name, fault.Option("policies", name))
}

// refuseUnnamedCounts stops a count table whose policies have an unknown heading
// from passing for a handful of policies with 0, 1, 2… claims.
func (p *planner) refuseUnnamedCounts(rows []counted) error {
	steps := 0
	for i := 1; i < len(rows); i++ {
		if rows[i].claims == rows[i-1].claims+1 {
			steps++
		}
	}
	if steps < 2 || 5*steps < 3*(len(rows)-1) || rows[0].claims != 0 || rows[2].claims != 2 {
		return nil
	}
	for _, column := range p.unused() {
		none, err := p.Spec.Numbers.ParseString(rows[0].Cell(column))
		two, err2 := p.Spec.Numbers.ParseString(rows[2].Cell(column))
		if err == nil && err2 == nil && none > 3*two && two >= 0 && !NamesPolicy(p.name(column)) {
			return fault.At(p.table.HeaderLine, "the claims run 0, 1, 2… as in a count table, but no column has a usual name for the number of policies").
				Settle("say which", "policies", fault.Quote(p.name(column)))
		}
	}
	if steps > 2 {
		p.Warn("The claims run 0, 1, 2… as in a count table, but no column gives the number of policies, so each row was read as one policy.")
	}
	return nil
}

// addGroups makes factors of the columns that split a count table into groups.
// If the user named factors, the others are hidden, and kept only where each
// group may have its own open class.
func (p *planner) addGroups() {
	rows := p.countedRows()
	hidden := len(p.opt.Factors) > 0
	if hidden && !slices.ContainsFunc(rows, func(row counted) bool { return row.open }) {
		return
	}
	var left []string
	for _, column := range p.unused() {
		name := p.name(column)
		if name != "" && slices.Index(p.table.Header, name) == column && p.splits(column, rows) {
			p.Roles.Factors = append(p.Roles.Factors, column)
			p.Spec.Factors = append(p.Spec.Factors, reduce.Factor{Name: name, Hidden: hidden})
		} else if name != "" && !hidden {
			left = append(left, name)
		}
	}
	if left != nil {
		p.say("No use was made of %s.", fault.QuoteList(left, "or"))
	}
}

// splits reports whether a column holds several texts or whole-number codes that recur,
// which remarks, shares and fitted counts do not.
func (p *planner) splits(column int, rows []counted) bool {
	distinct := map[string]bool{}
	text, codes, filled := false, true, 0
	for _, row := range rows {
		if cell := row.Cell(column); cell != "" {
			x, err := p.Spec.Numbers.ParseString(cell)
			distinct[cell], filled = true, filled+1
			text, codes = text || isText(cell), codes && err == nil && x == math.Trunc(x)
		}
	}
	switch {
	case len(distinct) < 2:
		return false
	case text:
		return len(distinct) < filled || filled < len(rows) && rows[0].Cell(column) != ""
	}
	return codes && 2*len(distinct) <= filled
}
