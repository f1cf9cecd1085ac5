package fault

import (
	"fmt"
	"slices"
	"strings"
)

// Notes is what a stage of a read has to tell, in sentences.
type Notes struct {
	Reading  []string // how the rows were understood
	Warnings []string // what is doubtful
}

// Say adds to the reading.
func (n *Notes) Say(format string, args ...any) {
	n.Reading = append(n.Reading, fmt.Sprintf(format, args...))
}

// Warn adds a warning.
func (n *Notes) Warn(format string, args ...any) {
	n.Warnings = append(n.Warnings, fmt.Sprintf(format, args...))
}

// Add appends the sentences of other notes that these do not have yet.
func (n *Notes) Add(other Notes) {
	n.Reading = appendNew(n.Reading, other.Reading)
	n.Warnings = appendNew(n.Warnings, other.Warnings)
}

func appendNew(sentences, more []string) []string {
	for _, sentence := range more {
		if !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	return sentences
}

// Rows counts rows of one kind, and keeps the place of the first.
type Rows struct{ Count, First int }

// Add counts a row.
func (r *Rows) Add(place int) {
	if r.Count == 0 || place < r.First {
		r.First = place
	}
	r.Count++
}

// AddMany counts equal rows.
func (r *Rows) AddMany(place, rows int) {
	if rows > 0 {
		r.Add(place)
		r.Count += rows - 1
	}
}

// Merge counts other rows too.
func (r *Rows) Merge(other Rows) { r.AddMany(other.First, other.Count) }

// Percent writes a share to a tenth of a per cent.
func Percent(share float64) string {
	if share > 0 && share < 0.001 {
		return "under 0.1%"
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", 100*share), ".0") + "%"
}
