// Package ledger gives each number that a paper prints a computed verdict.
package ledger

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/meritbook/data"
	"example.com/meritbook/reports/internal/document"
)

// Verdict is how a printed value stands to the recomputed one.
type Verdict string

// The verdicts.
const (
	Agrees      Verdict = "agrees"
	Follows     Verdict = "follows"
	Differs     Verdict = "differs"
	Unexplained Verdict = "unexplained"
	// Undecided is for a statement that what we have cannot settle.
	Undecided Verdict = "undecided"
)

// Verdicts lists them from the best.
var Verdicts = []Verdict{Agrees, Follows, Differs, Undecided, Unexplained}

// Key locates a printed value.
type Key struct{ Table, Row, Column string }

func (k Key) String() string {
	return fmt.Sprintf("table %s, row %s, column %s", k.Table, k.Row, k.Column)
}

// Entry is a line of the ledger.
type Entry struct {
	Key
	Printed  string
	Computed document.Cell
	Verdict  Verdict
	Note     string
	// Fault is a mistake in how the notebook judges the value, which fails a check as an unexplained value does.
	Fault string

	value, unit float64
	judged      bool
	source      string // of a value that follows
}

// Ledger holds a paper's printed values, which stay unexplained until they are
// compared, and the checks of statements in its text.
type Ledger struct {
	Values, Statements []*Entry
	index              map[Key]*Entry
}

// Load enters a paper's printed values.
func (l *Ledger) Load(values []data.PrintedValue) error {
	if l.index != nil {
		return fmt.Errorf("a notebook compares with one paper, and this one has read its printed values already")
	}
	l.index = map[Key]*Entry{}
	for _, v := range values {
		e := &Entry{
			Key: Key{v.Table, v.Row, v.Column}, Printed: v.Text, Computed: document.Missing(),
			Verdict: Unexplained, Note: "never compared", value: v.Value, unit: v.Unit,
		}
		l.Values, l.index[e.Key] = append(l.Values, e), e
	}
	return nil
}

// Find gives a printed value's entry, or nil.
func (l *Ledger) Find(k Key) *Entry { return l.index[k] }

// Value is the printed number.
func (e *Entry) Value() float64 { return e.value }

// Entries lists the values, then the statements.
func (l *Ledger) Entries() []*Entry { return slices.Concat(l.Values, l.Statements) }

// Failures describes each entry that is unexplained or at fault.
func (l *Ledger) Failures() []string {
	var failures []string
	for _, e := range l.Entries() {
		if e.Fault != "" {
			failures = append(failures, fmt.Sprintf("%s: %s", e.Key, e.Fault))
		} else if e.Verdict == Unexplained {
			failures = append(failures, fmt.Sprintf("%s: unexplained: printed %s, computed %s (%s)",
				e.Key, e.Printed, e.Computed.Text, e.Note))
		}
	}
	return failures
}

// Recomputation is a value computed another way, and how far the rounding of
// its printed inputs could move it.
type Recomputation struct {
	Value, Allowance float64
	Inputs           []Key
	// Source names the inputs in words, and may be empty.
	Source string
}

// Explanation says why a value differs. It counts only if Holds, and if Gives,
// when there is one, reproduces the printed value.
type Explanation struct {
	Reason string
	Holds  bool
	Gives  *Recomputation
}

func (e *Entry) matches(r Recomputation) bool {
	return math.Abs(r.Value-e.value) <= (e.unit+r.Allowance)*(1+1e-9)
}

const needless = "an explanation is attached, but it agrees"

// Judge gives a printed value its verdict. computed is NaN if there is no such
// value. follows and why may be nil.
func (e *Entry) Judge(computed float64, follows *Recomputation, why *Explanation) error {
	if e.judged {
		return fmt.Errorf("%s is compared twice", e.Key)
	}
	e.judged = true
	if !math.IsNaN(computed) {
		e.Computed = document.Cell{Kind: document.NumberCell, Number: computed, Text: document.Exact(computed)}
	}
	switch {
	case e.matches(Recomputation{Value: computed}):
		e.agree(why)
	case follows != nil && !slices.Contains(follows.Inputs, e.Key) && e.matches(*follows):
		e.Verdict, e.Note = Follows, fmt.Sprintf("the printed estimates give %.9g", follows.Value)
		e.source = cmp.Or(follows.Source, "the paper’s own printed estimates")
	case why != nil && why.Gives != nil && !e.matches(*why.Gives):
		e.Note = fmt.Sprintf("the explanation gives %.9g instead", why.Gives.Value)
	default:
		e.explain(why)
	}
	return nil
}

func (e *Entry) agree(why *Explanation) {
	e.Verdict, e.Note = Agrees, ""
	if why != nil {
		e.Fault, e.Note = needless, needless
	}
}

func (e *Entry) explain(why *Explanation) {
	switch {
	case why == nil:
		e.Verdict, e.Note = Unexplained, "no cause is shown"
	case !why.Holds:
		e.Verdict, e.Note = Unexplained, "the explanation does not hold"
	default:
		e.Verdict, e.Note = Differs, why.Reason
	}
}

// State enters the check of a statement: what the paper says, whether it holds, and what was found.
func (l *Ledger) State(name, says string, holds bool, found string, why *Explanation) (*Entry, error) {
	e := &Entry{Key: Key{"text", name, "statement"}, Printed: says, Computed: document.Cell{Text: found}}
	if slices.ContainsFunc(l.Statements, func(other *Entry) bool { return other.Key == e.Key }) {
		return nil, fmt.Errorf("there are two statements named %q", name)
	}
	if holds {
		e.agree(why)
	} else {
		e.explain(why)
	}
	l.Statements = append(l.Statements, e)
	return e, nil
}

// Leave makes a statement undecided, whether or not it held this time.
func (e *Entry) Leave(reason string) { e.Verdict, e.Note = Undecided, reason }
