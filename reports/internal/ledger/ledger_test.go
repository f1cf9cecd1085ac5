package ledger

import (
	"math"
	"testing"

	"example.com/meritbook/data"
)

func TestVerdicts(t *testing.T) {
	key := Key{"1", "a", "b"}
	near, far := &Recomputation{Value: 1.53, Allowance: 0.025}, &Recomputation{Value: 1.53, Allowance: 0.015}
	for name, c := range map[string]struct {
		computed float64
		follows  *Recomputation
		why      *Explanation
		want     Verdict
		fails    bool
	}{
		"one unit off":               {computed: 1.51, want: Agrees},
		"more than one unit off":     {computed: 1.5101, want: Unexplained, fails: true},
		"no value":                   {computed: math.NaN(), want: Unexplained, fails: true},
		"within the rounding":        {computed: 2, follows: near, want: Follows},
		"beyond the rounding":        {computed: 2, follows: far, want: Unexplained, fails: true},
		"follows from itself":        {computed: 2, follows: &Recomputation{Value: 1.5, Inputs: []Key{key}}, want: Unexplained, fails: true},
		"explained":                  {computed: 2, why: &Explanation{Holds: true, Gives: near}, want: Differs},
		"explanation gives another":  {computed: 2, why: &Explanation{Holds: true, Gives: far}, want: Unexplained, fails: true},
		"explanation does not hold":  {computed: 2, why: &Explanation{}, want: Unexplained, fails: true},
		"explanation without a need": {computed: 1.5, why: &Explanation{Holds: true}, want: Agrees, fails: true},
	} {
		var l Ledger
		if err := l.Load([]data.PrintedValue{{Table: "1", Row: "a", Column: "b", Text: "1.50", Value: 1.5, Unit: 0.01}}); err != nil {
			t.Fatal(err)
		}
		if len(l.Failures()) != 1 {
			t.Errorf("%s: a value that was never compared passes", name)
		}
		e := l.Find(key)
		if err := e.Judge(c.computed, c.follows, c.why); err != nil || e.Verdict != c.want || (len(l.Failures()) > 0) != c.fails {
			t.Errorf("%s: %v, %s, failures %q", name, err, e.Verdict, l.Failures())
		}
		if e.Judge(1.5, nil, nil) == nil {
			t.Errorf("%s: a second comparison replaced the first", name)
		}
	}
}
