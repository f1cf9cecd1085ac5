// Package schema works out from a claims table's header and first rows how its
// rows are to be read.
package schema

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/source"
)

// Options is what the user said of the table.
type Options struct {
	Names
	Bands               map[string][]float64
	Unit, Decimal       string
	Totals, SkipInvalid bool
	// Numeric reports whether a column holds numbers. If nil, the sample shows it.
	Numeric func(column int) bool
}

// Across reports whether a header has a column for each number of claims.
func (o Options) Across(header []string) bool {
	_, ok := findLadder(header, o.Claims)
	return ok
}

// Score says how much a row looks like the header of a claims table: 0 if not at all.
func (o Options) Score(cells []string) int {
	if o.Across(cells) {
		return 1
	}
	return o.Names.Score(cells)
}

// Plan is how to read a table's rows.
type Plan struct {
	Roles Roles // its Factors are those of Spec
	Spec  reduce.Spec
	// Labels are the columns in which a word such as "Total" marks a row of sums.
	Labels            []int
	Across            bool // the table was laid out across, and has been turned
	Reading, Warnings []string
}

type planner struct {
	Plan
	table *source.Table
	opt   Options
}

// New plans the reading of a table. One that is laid out across is turned in place.
func New(t *source.Table, opt Options) (*Plan, error) {
	p := &planner{table: t, opt: opt}
	if err := p.turn(); err != nil {
		return nil, err
	}
	header := Header{Names: t.Header, Line: t.HeaderLine, Numeric: p.numeric}
	if err := p.findColumns(header); err != nil {
		return nil, err
	}
	if err := p.findNumbers(); err != nil {
		return nil, err
	}
	if err := p.findPolicies(); err != nil {
		return nil, err
	}
	r := &p.Roles
	if r.Policy >= 0 && (r.Policies >= 0 || opt.Totals) {
		if opt.Policy != "" || opt.Year != "" {
			return nil, fault.At(t.HeaderLine, "a panel needs one policy a row, but each row here stands for several")
		}
		r.Policy, r.Year = -1, -1
	}
	if r.Policies >= 0 {
		p.addGroups()
	}
	p.findLabels()
	p.checkUnused()

	s := &p.Spec
	s.Claims, s.Exposure, s.Policies, s.Policy, s.Year = p.name(r.Claims), p.name(r.Exposure), p.name(r.Policies), p.name(r.Policy), p.name(r.Year)
	s.Totals, s.SkipInvalid = opt.Totals, opt.SkipInvalid
	named := Unit(s.Exposure)
	s.Unit = cmp.Or(strings.ToLower(opt.Unit), named)
	if named != "" && named != s.Unit {
		p.Warn("Column %s was read in %s as asked, though its name speaks of %s.", fault.Quote(s.Exposure), s.Unit, named)
	}
	return &p.Plan, nil
}

func (p *planner) say(format string, args ...any) {
	p.Reading = append(p.Reading, fmt.Sprintf(format, args...))
}

// Warn adds a warning.
func (p *Plan) Warn(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

func (p *planner) name(column int) string {
	if column < 0 {
		return ""
	}
	return p.table.Header[column]
}

// numeric reports whether most values in the sample of a column are numbers.
func (p *planner) numeric(column int) bool {
	if p.opt.Numeric != nil {
		return p.opt.Numeric(column)
	}
	lead := 0
	for _, row := range p.table.Sample[:min(len(p.table.Sample), 200)] {
		if v := row.Cell(column); notation.IsNumber(v) {
			lead++
		} else if !notation.IsMissing(v) && !IsTotal(v) {
			lead--
		}
	}
	return lead > 0
}

// findColumns adds the factors that only the bands name, in the order of their names.
func (p *planner) findColumns(header Header) (err error) {
	names := p.opt.Names
	names.Factors = slices.Clone(names.Factors)
	if p.Roles, err = header.Find(names); err != nil {
		return err
	}
	cuts, factors := map[int][]float64{}, p.Roles.Factors
	for _, name := range slices.Sorted(maps.Keys(p.opt.Bands)) {
		column, err := header.Index(name, "bands")
		switch {
		case err != nil:
			return err
		case len(p.opt.Bands[name]) == 0 || cuts[column] != nil:
			return fault.At(0, "the bands of %s need one list of at least one number", name).Settle("give it", "bands", "{…}")
		case !slices.Contains(factors, column):
			names.Factors = append(names.Factors, name)
		}
		cuts[column] = p.opt.Bands[name]
	}
	if p.Roles, err = header.Find(names); err != nil {
		return err
	}
	for i, name := range names.Factors {
		p.Spec.Factors = append(p.Spec.Factors, reduce.Factor{Name: name, Cuts: cuts[p.Roles.Factors[i]]})
	}
	return nil
}

func (p *planner) findNumbers() error {
	t, r := p.table, p.Roles
	e := notation.Evidence{Typed: t.Typed, CommaSeparated: t.Separator == ','}
	for column := range t.Header {
		f := slices.Index(r.Factors, column)
		switch {
		case column == r.Claims, (column == r.Policies || column == r.MaybePolicies && r.Exposure < 0) && !p.opt.Totals:
			e.Counts = append(e.Counts, t.Column(column))
		case column == r.Exposure, column == r.Policies, f >= 0 && p.Spec.Factors[f].Cuts != nil:
			e.Measures = append(e.Measures, t.Column(column))
		default:
			e.Others = append(e.Others, t.Column(column))
		}
	}
	format, doubt, err := notation.DetectNumbers(p.opt.Decimal, e)
	if p.Spec.Numbers = format; doubt != "" {
		p.Warnings = append(p.Warnings, format.Doubt(doubt))
	}
	if format.Mark != 0 && !t.Typed {
		p.say("Its numbers were read with a %s.", format.Name())
	}
	return err
}

// unused lists the columns that have no role and are no factor.
func (p *planner) unused() []int {
	return slices.DeleteFunc(p.table.All(), func(column int) bool { return p.Roles.Has(column) || slices.Contains(p.Roles.Factors, column) })
}

// checkUnused warns of a column that may be the exposure, where none was found.
func (p *planner) checkUnused() {
	if p.Roles.Exposure >= 0 {
		return
	}
	for _, column := range p.unused() {
		key := notation.Key(p.name(column))
		if name := fault.Quote(p.name(column)); endOfCover.MatchString(key) {
			p.Warn("No exposure is worked out from dates such as those in %s; to use them, add a column of the days covered.", name)
			return
		} else if lengthOfTime.MatchString(key) || p.Roles.Policies < 0 && p.fractions(column) {
			p.Warn("No column was read as exposure, but %s may hold it; if it does, say so with %s.", name, fault.Option("exposure", name))
			return
		}
	}
}

var (
	lengthOfTime = regexp.MustCompile(`expos|durat|duree|dauer|days|months|earned|atrisk|fraction`)
	endOfCover   = regexp.MustCompile(`enddate|dateend|expiry|^end$`)
)

// fractions reports whether a column holds parts of a year, by the look of it.
func (p *planner) fractions(column int) bool {
	parts, others := 0, 0
	for _, row := range p.table.Sample {
		x, err := p.Spec.Numbers.ParseString(row.Cell(column))
		if err != nil || x < 0 || x > 1.1 {
			others++
		} else if x > 0 && x < 1 {
			parts++
		}
	}
	return parts > 0 && 20*others <= len(p.table.Sample)
}
