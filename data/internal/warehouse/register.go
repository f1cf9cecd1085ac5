package warehouse

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/prepare"
	"example.com/meritbook/data/internal/schema"
)

// register is a table of payments, which the server sums into claims.
type register struct {
	*side
	policies *schema.Plan
	// noYears, for a column of years, lists as literals its values that are no year.
	noYears []string
}

// hasDays reports whether claims have days, and byDays whether these pick the term.
func (r *register) hasDays() bool {
	return r.plan.Has(schema.Date) && r.Columns[r.plan.Column(schema.Date)].dated
}

func (r *register) byDays() bool {
	return r.hasDays() && r.policies.Has(schema.Start) && !r.policies.Optional[schema.Start]
}

// holdsYears reports whether a column that has no type of date holds plain years,
// and otherwise only what is no time at all.
func (r *register) holdsYears() (bool, error) {
	f := r.field(r.plan.Column(schema.Date))
	if f.Kind == Text {
		return false, nil
	}
	const tooMany = 1000
	plain, seen := true, 0
	err := r.distinct(f, tooMany, func(value, literal string) {
		year, isTime := notation.Year(value)
		plain = plain && (!isTime || value == fmt.Sprint(year))
		if !isTime {
			r.noYears = append(r.noYears, literal)
		}
		seen++
	})
	return plain && seen < tooMany, err
}

// when gives the condition that a payment has a time, the time, and its year.
func (r *register) when() (isKnown, time, year string) {
	if !r.plan.Has(schema.Date) {
		return always, "0", "0"
	}
	f := r.field(r.plan.Column(schema.Date))
	if f.dated {
		day := r.driver.day(f.Column)
		return day + " > 0", day, choose(day+" > 0", r.driver.calendar("year", f.Column, 0), "0")
	}
	isKnown = always
	if r.noYears != nil {
		isKnown = f.sql + " NOT IN (" + strings.Join(r.noYears, ", ") + ")"
	}
	year = choose(isKnown, r.driver.number(f.Column), "0")
	return isKnown, year, year
}

// isWild is the condition that an amount is neither blank nor money.
func (r *register) isWild(c Column) string {
	return not(anyOf(r.driver.isBlank(c), isMoney(r.driver.number(c))))
}

// census gives the fields by which the reader can tell the rows that are invalid, and count them.
// Every valid value is replaced by one and the same.
func (r *register) census() (fields []field) {
	for _, place := range r.used() {
		f := r.field(place)
		has := func(role schema.Role) bool { return slices.Contains(r.plan.Columns[role], place) }
		isKnown, _, _ := r.when()
		switch {
		case !r.plan.HasRole(place):
			f = r.masked(place)
		case r.filters(place):
		case has(schema.Policy):
			f.sql = choose(r.key([]int{place})+" = ''", "''", r.spelt(f, "1"))
		case has(schema.Date):
			f.sql = choose(isKnown, r.spelt(f, "2000"), f.sql)
		case has(schema.Amount):
			f.sql = choose(anyOf(r.driver.isBlank(f.Column), r.isWild(f.Column)), f.sql, "'1'")
		default:
			continue
		}
		fields = append(fields, f)
	}
	return fields
}

// claims is a query with a row for each claim.
// Payments that are filtered out are only counted, and invalid ones are left out.
func (r *register) claims() string {
	d := r.driver
	key := r.key(r.plan.Columns[schema.Policy])
	isKnown, time, year := r.when()
	valid := allOf(key+" <> ''", isKnown)
	if !r.plan.Optional[schema.Amount] {
		for _, place := range r.plan.Columns[schema.Amount] {
			valid = allOf(valid, not(r.isWild(r.Columns[place])))
		}
	}
	units, billionths := inParts(d, r.kept, r.total(r.plan.Columns[schema.Amount]))
	const noTime = "99999999"
	figures := []struct{ name, of, how string }{
		{"rows", d.whole(choose(r.kept, "1", "0")), "sum"},
		{"filtered", d.whole(choose(r.kept, "0", "1")), "sum"},
		{"first", d.whole(choose(r.kept, time, noTime)), "min"},
		{"last", d.whole(choose(r.kept, time, "0")), "max"},
		{"year", d.whole(choose(r.kept, year, noTime)), "min"},
		{"units", units, "sum"},
		{"billionths", billionths, "sum"},
	}
	single, gathered := key+" AS mb_policy", key+" AS mb_policy"
	for _, f := range figures {
		single += ", " + f.of + " AS mb_" + f.name
		gathered += ", " + d.whole(f.how+"("+f.of+")") + " AS mb_" + f.name
	}
	from := " FROM " + r.from + " WHERE " + anyOf(valid, not(r.kept))
	if !r.plan.Has(schema.Claim) {
		return "SELECT " + single + from
	}
	number := r.key(r.plan.Columns[schema.Claim])
	return "SELECT " + gathered + from + " AND " + number + " <> '' GROUP BY mb_policy, " + number +
		" UNION ALL SELECT " + single + from + " AND " + number + " = ''"
}

// cost is that of a row of claims.
const cost = "(mb_units + mb_billionths / 1e9)"

// costs is a query for dear.find.
func (r *register) costs() string {
	return "SELECT " + cost + " AS mb_cost FROM (" + r.claims() + ") AS claims"
}

// summarise finds what is told of the register as a whole.
func (r *register) summarise(m *prepare.Merged) error {
	const query = `SELECT sum(mb_filtered), sum(CASE WHEN mb_rows = 0 THEN 1 ELSE 0 END),
		sum(CASE WHEN mb_first < mb_last THEN 1 ELSE 0 END), min(mb_first), max(mb_last) FROM (%s) AS claims`
	var filtered, first, last int
	err := r.numbers(fmt.Sprintf(query, r.claims()), &m.Filtered.Rows, &filtered, &m.Redated, &first, &last)
	m.Filtered.Claims = float64(filtered)
	if r.hasDays() && last > 0 {
		m.First, m.Last = notation.Day(first), notation.Day(last)
	}
	return err
}

// claimSums is how many sums a claim has: the two parts of its cost, and its rows.
const claimSums = 3

// events has an event for each claim. Its cells tell apart the claims that cost nothing, and each of the dear ones.
func (r *register) events(large *dear, sums int) string {
	d := r.driver
	e := event{key: "mb_policy", kind: aClaimOfYear, from: "0", to: "0", anchor: "0",
		sums: []string{"mb_units", "mb_billionths", "mb_rows"}}
	switch until := r.policies.Until; {
	case r.byDays():
		e.from, e.kind = "mb_first", aClaimInTerm
		if !r.policies.Has(schema.End) {
			e.kind = aClaimOnDay
		}
		if until != 0 {
			e.kind = choose(fmt.Sprint("mb_first > ", int(until)), aLateClaim, e.kind)
		}
	case r.policies.Has(schema.Year) || r.policies.Has(schema.Start):
		e.from = "mb_year"
	}
	exactly := "concat(" + d.digits("mb_units") + ", '+', " + d.digits("mb_billionths") + ")"
	e.cells = choose(large.holds(cost), exactly, choose(cost+" > 0", "'"+summed+"'", "''"))
	return e.selectFrom(d, "("+r.claims()+") AS claims WHERE mb_rows > 0", sums)
}

// twins takes the query of all events. It does there what prepare does for files.
func (r *register) twins(events string) (twins prepare.Twins, err error) {
	d := r.driver
	const drivers = `SELECT mb_key, CASE WHEN min(mb_kind) = 0 THEN 1 ELSE 0 END AS mb_is_known
		FROM (%s) AS events GROUP BY mb_key`
	// There is a row for each likeness that an unknown key has.
	const unknown = `SELECT sum(mb_is_known) AS mb_known,
		max(CASE WHEN mb_is_known = 1 THEN mb_key ELSE '' END) AS mb_ours,
		max(CASE WHEN mb_is_known = 0 THEN mb_key ELSE '' END) AS mb_theirs
		FROM (%s) AS drivers GROUP BY %s HAVING min(mb_is_known) = 0`
	const counted = `SELECT count(*), sum(mb_known), max(CASE WHEN mb_known > 0 THEN concat(%s, ',', %s) ELSE '' END)
		FROM (%s) AS unknown`
	sql := fmt.Sprintf(drivers, events)
	sql = fmt.Sprintf(unknown, sql, d.likeness("mb_key"))
	sql = fmt.Sprintf(counted, d.hex("mb_ours"), d.hex("mb_theirs"), sql)
	err = d.query(sql, func(cells []string) (err error) {
		if err := scan(cells, &twins.Unknown, &twins.Count); err != nil {
			return err
		}
		ours, theirs, _ := strings.Cut(cells[len(cells)-1], ",")
		if twins.Ours, err = keyFrom(ours); err != nil {
			return err
		}
		twins.Theirs, err = keyFrom(theirs)
		return err
	})
	return twins, err
}

// keyFrom gives a key that has travelled the form that it has in prepare.
func keyFrom(cell string) (string, error) {
	key, err := hex.DecodeString(cell)
	if err != nil {
		return "", errBroken
	}
	return strings.ReplaceAll(string(key), keySeparator, "\x00"), nil
}
