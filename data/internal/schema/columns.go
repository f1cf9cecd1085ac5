package schema

import (
	"regexp"
	"slices"
	"strings"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
)

// Names are the columns that the user named. Any may be empty.
type Names struct {
	Claims, Exposure, Policies, Policy, Year string
	Factors                                  []string
}

// Roles are indices into a header, with -1 for a column that is not there.
type Roles struct {
	Claims, Exposure, Policies int
	Policy, Year               int // both or neither
	Factors                    []int
	// MaybePolicies has a name such as "count", which only its values can show
	// to be a number of policies.
	MaybePolicies int
}

// Has reports whether a column has a role other than that of a factor.
func (r Roles) Has(column int) bool {
	return slices.Contains([]int{r.Claims, r.Exposure, r.Policies, r.Policy, r.Year}, column)
}

// Score says how much a row looks like the header of a claims table: 0 if not at all.
func (n Names) Score(cells []string) int {
	score, numbers := 0, 0
	for _, cell := range cells {
		switch {
		case cell == "" || len(cell) > 200:
		case slices.ContainsFunc([]string{n.Claims, n.Exposure, n.Policies}, func(name string) bool { return name != "" && sameKey(name, cell) }):
			score += 3
		case notation.IsNumber(cell):
			numbers++
		case claimsRole.names(cell, claimsRole.sure):
			score += 3
		case NamesClaims(cell) || NamesExposure(cell) || NamesPolicies(cell):
			score += 2
		}
	}
	if 2*numbers >= len(cells) || numbers > 0 && score <= 3 && !slices.ContainsFunc(cells, NamesClaims) {
		return 0
	}
	return score
}

func sameKey(a, b string) bool {
	return a == b || notation.Key(a) != "" && notation.Key(a) == notation.Key(b)
}

// Header is a table's headings.
type Header struct {
	Names []string
	Line  int // for errors
	// Numeric reports whether a column holds numbers. If nil, any may.
	Numeric func(column int) bool
}

// Find gives each role to the column that was named for it, or else to the only
// one with a usual name.
func (h Header) Find(n Names) (Roles, error) {
	r := Roles{-1, -1, -1, -1, -1, nil, -1}
	for _, given := range []struct {
		name   string
		role   role
		column *int
	}{
		{n.Claims, claimsRole, &r.Claims}, {n.Exposure, exposureRole, &r.Exposure}, {n.Policies, policiesRole, &r.Policies},
		{n.Policy, policyRole, &r.Policy}, {n.Year, yearRole, &r.Year},
	} {
		if given.name == "" {
			continue
		}
		i, err := h.Index(given.name, given.role.option)
		if err != nil {
			return r, err
		}
		if r.Has(i) {
			return r, fault.At(h.Line, "column %s cannot hold %s as well", fault.Quote(h.Names[i]), given.role.holds).
				Settle("name another", given.role.option, fault.Any)
		}
		*given.column = i
	}
	for _, name := range n.Factors {
		i, err := h.Index(name, "factors")
		if err != nil {
			return r, err
		}
		if slices.Contains(r.Factors, i) {
			return r, fault.At(0, "column %s is a factor twice", fault.Quote(h.Names[i])).Settle("name it once", "factors", "[…]")
		}
		r.Factors = append(r.Factors, i)
	}
	if err := h.findAmounts(&r); err != nil {
		return r, err
	}
	if slices.Contains(r.Factors, r.Claims) {
		return r, fault.At(0, "column %s holds the claims, so it cannot be a factor", fault.Quote(h.Names[r.Claims])).Settle("name others", "factors", "[…]")
	}
	return r, h.findPanel(&r)
}

func (h Header) findAmounts(r *Roles) (err error) {
	if r.Claims < 0 {
		if r.Claims, err = h.only(claimsRole, h.usual(claimsRole, *r)); err != nil {
			return err
		}
	}
	if r.Claims < 0 {
		return h.noClaims()
	}
	if r.Exposure < 0 {
		if r.Exposure, err = h.only(exposureRole, h.usual(exposureRole, *r)); err != nil {
			return err
		}
	}
	if r.Policies >= 0 {
		return nil
	}
	found := h.usual(policiesRole, *r)
	if len(found) > 0 && !policiesRole.names(h.Names[found[0]], policiesRole.sure) {
		r.MaybePolicies = found[0]
		return nil
	}
	r.Policies, err = h.only(policiesRole, found)
	return err
}

func (h Header) noClaims() error {
	if !slices.ContainsFunc(h.Names, func(name string) bool { return name != "" && !notation.IsNumber(name) }) {
		return fault.At(h.Line, "the table has no header: its first row is %s; add a row that names the columns, such as claims,exposure", h.list())
	}
	return fault.At(h.Line, "no column has a usual name for the number of claims: the header has %s", h.list()).Settle("say which", "claims", fault.Any)
}

// findPanel leaves both columns out unless it finds both.
func (h Header) findPanel(r *Roles) (err error) {
	policy, year := []int{r.Policy}, []int{r.Year}
	if r.Policy < 0 {
		policy = h.usual(policyRole, *r)
	}
	if r.Year < 0 {
		year = slices.DeleteFunc(h.usual(yearRole, *r), func(i int) bool { return h.Numeric != nil && !h.Numeric(i) })
	}
	switch {
	case len(policy) == 0 && r.Year >= 0:
		return fault.At(h.Line, "a panel needs a column that identifies the policy, and the header has %s", h.list()).Settle("say which", "policy", fault.Any)
	case len(year) == 0 && r.Policy >= 0:
		return fault.At(h.Line, "a panel needs a column of years, and the header has %s", h.list()).Settle("say which", "year", fault.Any)
	case len(policy) == 0 || len(year) == 0:
		return nil
	}
	if r.Policy, err = h.only(policyRole, policy); err != nil {
		return err
	}
	r.Year, err = h.only(yearRole, year)
	return err
}

// usual lists the free columns with a sure name for the role, or else those with a loose one.
func (h Header) usual(ro role, taken Roles) []int {
	for _, pattern := range []*regexp.Regexp{ro.sure, ro.loose} {
		var found []int
		for i, name := range h.Names {
			// A factor stays free for its sure role, so that one-way tables by year work.
			doubtful := slices.Contains(taken.Factors, i) || h.Numeric != nil && ro.option != policyRole.option && ro.names(name, pattern) && !h.Numeric(i)
			if !taken.Has(i) && ro.names(name, pattern) && (pattern == ro.sure || !doubtful) {
				found = append(found, i)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

func (h Header) only(ro role, found []int) (int, error) {
	switch len(found) {
	case 0:
		return -1, nil
	case 1:
		return found[0], nil
	}
	names := make([]string, len(found))
	for i, column := range found {
		names[i] = h.Names[column]
	}
	if len(slices.Compact(slices.Clone(names))) == 1 {
		return -1, h.repeated(names[0])
	}
	return -1, fault.At(h.Line, "%s could be in column %s", ro.holds, fault.QuoteList(names, "or")).Settle("say which", ro.option, fault.Any)
}

// Index finds a column by its exact name, else in any letter case, else without
// regard to spaces and punctuation. The option is the one that named it.
func (h Header) Index(name, option string) (int, error) {
	name = notation.Clean(name)
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold, sameKey} {
		matches := func(heading string) bool { return name != "" && same(heading, name) }
		if i := slices.IndexFunc(h.Names, matches); i >= 0 {
			if slices.ContainsFunc(h.Names[i+1:], matches) {
				return -1, h.repeated(name)
			}
			return i, nil
		}
	}
	f := fault.At(h.Line, "there is no column %s: the header has %s", fault.Quote(name), h.list())
	if nearest := fault.Nearest(name, h.Names); nearest != "" {
		f.Cause += ", of which " + fault.Quote(nearest) + " is nearest"
	}
	if option == "factors" {
		return -1, f.Settle("say which", option, "[…]")
	}
	return -1, f.Settle("say which", option, fault.Any)
}

func (h Header) repeated(name string) error {
	return fault.At(h.Line, "more than one column is named %s; rename or remove the others", fault.Quote(name))
}

func (h Header) list() string { return fault.QuoteList(h.Names, "and") }
