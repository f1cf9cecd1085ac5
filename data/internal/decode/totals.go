package decode

import (
	"fmt"
	"math"
	"slices"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/reduce"
)

// sums holds a row's numbers, or their sums over rows. NaN is a missing one.
type sums [3]float64

const (
	claimsSum = iota
	exposureSum
	policiesSum
)

// maxSubtotals is how many earlier totals a subtotal may reach back over.
const maxSubtotals = 1000

// totals checks the rows that say they sum others.
type totals struct {
	spec     *reduce.Spec
	rows     int
	running  sums
	last     sums // the last row of data
	lastLine int
	marks    []sums // running as it stood at each earlier total

	top      *sums // a total above all the rows, which is checked at the end
	topLine  int
	agreed   int
	warnings []string
}

func (t *totals) add(line int, claims, exposure, policies float64) {
	t.rows, t.lastLine = t.rows+1, line
	t.put(claimsSum, claims)
	t.put(exposureSum, exposure)
	t.put(policiesSum, policies)
}

func (t *totals) put(i int, x float64) {
	if t.last[i] = x; x >= 0 {
		t.running[i] += x
	}
}

// checks reports whether a column adds up. In a count table only the policies do.
func (t *totals) checks(i int) bool {
	if t.spec.Policies != "" {
		return i == policiesSum
	}
	return i == claimsSum || i == exposureSum && t.spec.Exposure != ""
}

// mismatch is the first stated number that is not the sum of the rows since a
// mark, or -1. Exposures are printed rounded, so they get some room.
func (t *totals) mismatch(stated, since sums) int {
	for i, x := range stated {
		sum, room := t.running[i]-since[i], 0.0
		if i == exposureSum {
			room = 0.051 + 0.005*sum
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
		fault.Quote([]string{t.spec.Claims, t.spec.Exposure, t.spec.Policies}[i]), fault.Number(stated[i]), fault.Number(t.running[i]))
	if n := len(t.marks); n > 1 {
		f.Cause += ", and those since the last total to " + fault.Number(t.running[i]-t.marks[n-2][i])
	}
	if !t.spec.SkipInvalid {
		return f
	}
	if t.warnings == nil {
		t.warnings = []string{fmt.Sprintf("On line %d, which was left out, %s.", line, f.Cause)}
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
	if t.rows > 2 && large && t.spec.Policies == "" && t.mismatch(t.last, t.last) < 0 {
		t.warnings = append(t.warnings, fmt.Sprintf("The last row, on line %d, is the sum of those above it but was read as data; if it is a total, write Total in its first column.", t.lastLine))
	}
	return nil
}
