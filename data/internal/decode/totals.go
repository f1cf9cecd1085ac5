package decode

import (
	"maps"
	"math"
	"slices"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/schema"
)

// sums holds a row's numbers, or their sums over rows. NaN is a missing one.
type sums [len(summed)]float64

const (
	claimsSum = iota
	exposureSum
	policiesSum
	amountSum
)

var summed = [...]schema.Role{schema.Claims, schema.Exposure, schema.Policies, schema.Amount}

// maxSubtotals is how many earlier totals a subtotal may reach back over.
const maxSubtotals = 1000

// totals checks the rows that say they sum others.
type totals struct {
	fault.Notes
	plan     *schema.Plan
	lines    *fault.Lines
	rows     int
	running  sums
	last     sums // the last row of data
	lastLine int
	marks    []sums // running as it stood at each earlier total

	top     *sums // a total above all the rows, which is checked at the end
	topLine int
	agreed  int
}

// totalsOf gives those that a row of that year adds to.
func (f *file) totalsOf(year int) *totals {
	if !f.plan.Unpivoted {
		return &f.totals
	}
	if f.yearly == nil {
		f.yearly = map[int]*totals{}
	}
	if f.yearly[year] == nil {
		f.yearly[year] = &totals{plan: f.plan, lines: &f.Lines}
	}
	return f.yearly[year]
}

func (f *file) allTotals() []*totals {
	all := []*totals{&f.totals}
	for _, year := range slices.Sorted(maps.Keys(f.yearly)) {
		all = append(all, f.yearly[year])
	}
	return all
}

func (f *file) finishTotals() error {
	for _, t := range f.allTotals() {
		if err := t.finish(); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) sumsOf(r *Record) sums {
	return sums{float64(r.Claims), r.Exposure * f.perYear, r.Weight, r.Amount}
}

func (t *totals) add(line int, row sums) {
	t.rows++
	t.last, t.lastLine = row, line
	for i, x := range row {
		if x >= 0 || i == amountSum && x < 0 {
			t.running[i] += x
		}
	}
}

// checks reports whether a column adds up. In a count table only the policies do.
func (t *totals) checks(i int) bool {
	switch {
	case t.plan.IsRegister:
		return i == amountSum && t.plan.Has(schema.Amount)
	case t.plan.Has(schema.Policies):
		return i == policiesSum
	}
	return i != amountSum && t.plan.Has(summed[i]) && !t.plan.Optional[summed[i]]
}

// mismatch is the first stated number that is not the sum of the rows since a
// mark, or -1. Exposures and amounts are printed rounded, so they get some room.
func (t *totals) mismatch(stated, since sums) int {
	for i, x := range stated {
		sum, room := t.running[i]-since[i], 0.0
		if i == exposureSum || i == amountSum {
			room = 0.051 + 0.005*math.Abs(sum)
		}
		if t.checks(i) && math.Abs(x-sum) > room {
			return i
		}
	}
	return -1
}

func (t *totals) check(line int, stated sums) error {
	if t.rows == 0 && t.top == nil {
		t.top, t.topLine = &stated, line
		return nil
	}
	i := t.mismatch(stated, sums{})
	isSubtotal := slices.ContainsFunc(t.marks, func(mark sums) bool { return t.mismatch(stated, mark) < 0 })
	t.marks = append(t.marks[max(0, len(t.marks)-maxSubtotals):], t.running)
	if i < 0 || isSubtotal {
		t.agreed++
		return nil
	}
	f := fault.At(line, "the total of %s is %s, but the rows add up to %s",
		t.plan.Name(summed[i]), fault.Number(stated[i]), fault.Number(t.running[i]))
	if n := len(t.marks); n > 1 {
		f.Cause += ", and those since the last total to " + fault.Number(t.running[i]-t.marks[n-2][i])
	}
	if !t.plan.SkipInvalid {
		return f
	}
	if t.Warnings == nil {
		t.Warn("On %s, which was left out, %s.", t.lines.Name(line), f.Cause)
	}
	return nil
}

// finish checks a total at the top, and looks for one at the bottom that has no label.
func (t *totals) finish() error {
	if t.top != nil && t.rows > 0 {
		t.marks = nil
		if err := t.check(t.topLine, *t.top); err != nil {
			return err
		}
	}
	large := t.last[exposureSum] > 2 && t.last[claimsSum] > 0 || t.last[claimsSum] > 20
	addsUp := !t.plan.Has(schema.Policies) && !t.plan.Grouped && t.checks(claimsSum)
	if t.rows > 2 && large && addsUp && t.mismatch(t.last, t.last) < 0 {
		t.Warn("The last row, on %s, is the sum of those above it but was read as data; "+
			"if it is a total, write Total in its first column.",
			t.lines.Name(t.lastLine))
	}
	return nil
}
