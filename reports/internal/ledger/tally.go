package ledger

import (
	"example.com/meritbook/internal/wording"
	"example.com/meritbook/reports/internal/document"
)

// Tally counts entries by verdict.
type Tally struct {
	Agrees      int `json:"agrees"`
	Follows     int `json:"follows"`
	Differs     int `json:"differs"`
	Unexplained int `json:"unexplained"`
	Undecided   int `json:"undecided,omitempty"`
}

// Count tallies entries.
func Count(entries []*Entry) Tally {
	n := map[Verdict]int{}
	for _, e := range entries {
		n[e.Verdict]++
	}
	return Tally{n[Agrees], n[Follows], n[Differs], n[Unexplained], n[Undecided]}
}

// List gives the counts in the order of Verdicts.
func (t Tally) List() []int { return []int{t.Agrees, t.Follows, t.Differs, t.Undecided, t.Unexplained} }

// Total is the number of entries.
func (t Tally) Total() int { return t.Agrees + t.Follows + t.Differs + t.Undecided + t.Unexplained }

// Plus adds two tallies.
func (t Tally) Plus(other Tally) Tally {
	t.Agrees += other.Agrees
	t.Follows += other.Follows
	t.Differs += other.Differs
	t.Unexplained += other.Unexplained
	t.Undecided += other.Undecided
	return t
}

// Sentence counts a tally in words: "5 agree, 1 follows and 2 differ".
func (t Tally) Sentence() string {
	verbs := map[Verdict][2]string{
		Agrees:      {"agrees", "agree"},
		Follows:     {"follows", "follow"},
		Differs:     {"differs", "differ"},
		Undecided:   {"is undecided", "are undecided"},
		Unexplained: {"is unexplained", "are unexplained"},
	}
	var parts []string
	for i, n := range t.List() {
		verb := verbs[Verdicts[i]]
		if n > 0 {
			parts = append(parts, wording.Counted(float64(n), verb[0], verb[1]))
		}
	}
	return document.Listing(parts)
}
