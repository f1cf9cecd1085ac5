// Package reduce checks typed rows of claim experience and reduces them to a
// portfolio as they come, so that memory follows the distinct rows. It knows
// nothing of files: a row may as well be a group that a database has counted.
package reduce

import (
	"encoding/binary"
	"math"
	"strconv"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
)

// Limits, well above real use.
const (
	MaxLevels   = 10_000 // of one factor
	MaxExposure = 100    // years of one policy
	maxAmount   = 1e12   // policies, or years of exposure, in one row
	maxYear     = 9999
)

// Spec says what the rows mean.
type Spec struct {
	// The headings of the columns, for messages; "" for a column that is not
	// there. Policies makes a count table, and Policy with Year may make a panel.
	Claims, Exposure, Policies, Policy, Year string

	Factors     []Factor
	Unit        string // of exposure: "years", "months", "days", or "" if nobody said
	Totals      bool
	SkipInvalid bool
	Numbers     notation.Numbers // of levels that are numbers
	// Grouped rows have no line to point to, so invalid ones are counted to the
	// end even if they are not to be skipped.
	Grouped bool
}

// Row is one row, or Times equal ones. A number that is missing is NaN, and
// those of columns that the Spec lacks are ignored.
type Row struct {
	Line                       int // for messages; may be 0
	Cell                       int // from Reducer.Cell
	Claims, Exposure, Policies float64
	Year                       float64
	Policy                     string
	Open                       bool // Claims is a lower bound
	Times                      int
}

// Reducer gathers rows. It is not safe for concurrent use.
type Reducer struct {
	spec    Spec
	perYear float64

	levels     [][]string // of each factor, as they were met
	levelIndex []map[string]int
	cells      [][]int
	cellIndex  map[string]int

	weights weights
	open    map[int32]Row // the lowest open class of each cell
	panel   panel

	read, empty int
	skipped     tally
	overlong    tally // rows past MaxExposure, which only the whole table can show to be invalid
}

// tally counts rows that are left out.
type tally struct {
	rows   int
	claims float64
	first  *fault.Error
}

func (t *tally) add(f *fault.Error, rows int, claims float64) {
	if t.first == nil || f.Line < t.first.Line {
		t.first = f
	}
	t.rows += rows
	if claims > 0 && !math.IsInf(claims, 0) {
		t.claims += claims
	}
}

// New checks a Spec.
func New(spec Spec) (*Reducer, error) {
	r := &Reducer{spec: spec, cellIndex: map[string]int{}, open: map[int32]Row{}}
	r.perYear = map[string]float64{"": 1, "years": 1, "months": 12, "days": 365.25}[spec.Unit]
	switch {
	case r.perYear == 0:
		return nil, fault.At(0, "%s is no unit of exposure", fault.Quote(spec.Unit)).Settle("give years, months or days", "exposure_unit", fault.Any)
	case spec.Exposure == "" && spec.Totals:
		return nil, fault.At(0, "rows of totals need a column of exposure or of policies, and none has a usual name").Settle("say which", "exposure", fault.Any)
	case spec.Exposure == "" && r.perYear != 1:
		return nil, fault.At(0, "exposure is said to be in %s, but no column has a usual name for it", spec.Unit).Settle("say which", "exposure", fault.Any)
	}
	for _, f := range spec.Factors {
		if err := f.check(); err != nil {
			return nil, err
		}
		r.levels, r.levelIndex = append(r.levels, nil), append(r.levelIndex, map[string]int{})
	}
	return r, nil
}

// Cell numbers the rating cell with one level of each factor: the label of a
// band, any text, or "" for a missing value.
func (r *Reducer) Cell(line int, levels []string) (int, error) {
	cell := make([]int, len(levels))
	var id []byte
	for f, level := range levels {
		i, known := r.levelIndex[f][level]
		if !known {
			if level = notation.Clean(level); level == "" {
				level = Missing
			}
			i, known = r.levelIndex[f][level]
		}
		if !known {
			if i = len(r.levels[f]); i == MaxLevels {
				return 0, fault.At(line, "factor %s passes the limit of %s levels at %s", r.spec.Factors[f].Name, fault.Number(MaxLevels), fault.Quote(level)).
					Settle("leave it out, or cut it into bands", "bands", "{…}")
			}
			r.levelIndex[f][level], r.levels[f] = i, append(r.levels[f], level)
		}
		cell[f], id = i, binary.AppendUvarint(id, uint64(i))
	}
	i, known := r.cellIndex[string(id)]
	if !known {
		i = len(r.cells)
		r.cellIndex[string(id)], r.cells = i, append(r.cells, cell)
	}
	return i, nil
}

// Add takes a row in, drops it if it has neither exposure nor claims, or rejects it.
func (r *Reducer) Add(row *Row) error {
	years, policies := 1.0, 1.0
	if r.spec.Exposure != "" {
		years = row.Exposure / r.perYear
	}
	if r.spec.Policies != "" {
		policies = row.Policies
	}
	if !(years > 0) && isEmpty(years, row.Claims, policies) {
		r.read, r.empty = r.read+row.Times, r.empty+row.Times
		return nil
	}
	weight := policies * float64(row.Times)
	if f := r.check(row, years, policies); f != nil {
		return r.Reject(f, row.Times, row.Claims*weight)
	}
	r.read += row.Times
	if weight == 0 {
		return nil
	}
	if years > MaxExposure && !r.spec.Totals {
		r.noteOverlong(row, weight)
	}
	k := key{years, int32(row.Cell), int32(row.Claims)}
	if row.Open {
		if lowest, ok := r.open[k.cell]; !ok || row.Claims < lowest.Claims {
			r.open[k.cell] = *row
		}
		k.claims = -k.claims
	}
	r.weights.add(k, weight)
	if r.spec.Policy != "" {
		r.panel.add(row, years)
	}
	return nil
}

// isEmpty reports whether a row that has no exposure has no claims either. A
// missing exposure beside 0 claims is not that: the policy may have been at risk.
func isEmpty(years, claims, policies float64) bool {
	if math.IsNaN(years) {
		return math.IsNaN(claims) || policies == 0
	}
	return years == 0 && (claims == 0 || math.IsNaN(claims) || policies == 0)
}

// Reject stops at invalid rows, or counts them and their claims if they are to be skipped.
func (r *Reducer) Reject(f *fault.Error, rows int, claims float64) error {
	if !r.spec.SkipInvalid && !r.spec.Grouped {
		return refuse(f)
	}
	r.read += rows
	r.skipped.add(f, rows, claims)
	return nil
}

func refuse(f *fault.Error) error {
	if f.Option != "" {
		return f
	}
	return f.Settle("mend the row, or leave out all such rows", "skip_invalid", "True")
}

// refuseAll stops at the rows of a tally.
func (r *Reducer) refuseAll(t tally) error {
	if !r.spec.Grouped {
		return refuse(t.first)
	}
	f := fault.At(0, "%s invalid, with %s; the first fault: %s", fault.Count(t.rows, "row is", "rows are"), fault.Count(t.claims, "claim", "claims"), t.first.Cause)
	if f.Option = t.first.Option; f.Option != "" {
		return f
	}
	return f.Settle("mend the table, or leave out all such rows", "skip_invalid", "True")
}

func (r *Reducer) check(row *Row, years, policies float64) *fault.Error {
	s := &r.spec
	switch {
	case !whole(row.Claims, math.MaxInt32):
		return invalid(row.Line, s.Claims, row.Claims, "a number of claims is a whole number from 0 to 2 billion")
	case years == 0:
		return fault.At(row.Line, "the row has %s and no exposure: column %s has 0", fault.Count(row.Claims, "claim", "claims"), fault.Quote(s.Exposure))
	case !(years > 0 && years <= maxAmount):
		return invalid(row.Line, s.Exposure, row.Exposure, "an exposure lies between 0 and 10¹² years")
	case !whole(policies, maxAmount):
		return invalid(row.Line, s.Policies, policies, "a number of policies is a whole number from 0 to 10¹²")
	case row.Claims > claims.MaxClaims && !s.Totals:
		return invalid(row.Line, s.Claims, row.Claims, "one policy may have at most "+fault.Number(claims.MaxClaims)+" claims").
			Settle("if each row sums many policies, say so", "totals", "True")
	case row.Open && (s.Totals || row.Claims == 0):
		return fault.At(row.Line, "column %s has the open class %v+, which needs single policies and at least one claim", fault.Quote(s.Claims), row.Claims)
	case s.Policy == "":
	case row.Policy == "":
		return invalid(row.Line, s.Policy, math.NaN(), "")
	case !whole(row.Year, maxYear):
		return invalid(row.Line, s.Year, row.Year, "a year is a whole number from 0 to 9999")
	}
	return nil
}

func whole(x, most float64) bool { return x >= 0 && x <= most && x == float64(int64(x)) }

func invalid(line int, column string, value float64, rule string) *fault.Error {
	if math.IsNaN(value) {
		return fault.At(line, "column %s has no value", fault.Quote(column))
	}
	return fault.At(line, "column %s has %s, but %s", fault.Quote(column), plain(value), rule)
}

func plain(x float64) string {
	if a := math.Abs(x); a >= 1e-6 && a < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func (r *Reducer) noteOverlong(row *Row, weight float64) {
	f := r.overlong.first
	if f == nil {
		f = invalid(row.Line, r.spec.Exposure, row.Exposure, "one policy may have at most "+fault.Number(MaxExposure)+" years")
	}
	r.overlong.add(f, row.Times, row.Claims*weight)
}
