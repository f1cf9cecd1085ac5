// Package exhibit lays out the results that a notebook can show as they are: a system, its diagram, and a move.
package exhibit

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/data"
	"example.com/meritbook/internal/wording"
	"example.com/meritbook/reports/internal/document"
)

// MostRows is the rows of a table that can still be read at a glance.
const MostRows = 30

// A system of more classes than this is shown in part, or in bands.
const mostClasses = 60

// System lays a system out as it is printed. Its CSV file is one that read_system opens.
func System(s *bms.System) (*document.Table, error) {
	t := &document.Table{Headings: append([]string{"Class", "Premium"}, claimCounts(s)...)}
	if s.Levels != nil {
		t.Headings = slices.Insert(t.Headings, 1, "Level")
	}
	write := document.Writer(s.Premiums)
	for _, class := range shownClasses(s) {
		row := []document.Cell{{Text: s.Classes[class]}}
		if s.Levels != nil {
			row = append(row, document.Cell{Text: s.Levels[class]})
		}
		row = append(row, document.Number(s.Premiums[class], write(s.Premiums[class])))
		for _, next := range s.Next[class] {
			row = append(row, document.Cell{Text: s.Classes[next]})
		}
		t.Rows = append(t.Rows, row)
	}
	t.Notes = []string{"The numbered columns give the next class after a year with that many claims. " +
		"Newcomers enter class " + entryClasses(s) + "."}
	if len(t.Rows) < len(s.Classes) {
		t.Notes = append(t.Notes, wording.Sprintf("Of %d classes, these are a newcomer’s claim-free path "+
			"and where one claim on it leads. The CSV file has them all.", len(s.Classes)))
	}
	var file bytes.Buffer
	err := data.WriteSystem(&file, s)
	t.File = file.Bytes()
	return t, err
}

// claimCounts names the counts that the rules tell apart.
func claimCounts(s *bms.System) []string {
	names := make([]string, len(s.Next[0]))
	for k := range names {
		names[k] = strconv.Itoa(k)
	}
	names[len(names)-1] += "+"
	return names
}

// entryClasses names the one, or lists several with their shares.
func entryClasses(s *bms.System) string {
	if s.Entries == nil {
		return s.Classes[s.Entry]
	}
	var entries []string
	for class, share := range s.EntryShares() {
		if share > 0 {
			entries = append(entries, fmt.Sprintf("%s (%s%%)", s.Classes[class], document.Natural(100*share)))
		}
	}
	return document.Listing(entries)
}

// shownClasses is all of them, or else a newcomer's claim-free path and where one claim on it leads.
func shownClasses(s *bms.System) []int {
	var shown []int
	if len(s.Classes) <= mostClasses {
		for class := range s.Classes {
			shown = append(shown, class)
		}
		return shown
	}
	for class := s.Entry; !slices.Contains(shown, class) && len(shown) < mostClasses/2; class = s.Move(class, 0) {
		shown = append(shown, class)
	}
	for _, class := range shown {
		shown = append(shown, s.Move(class, 1))
	}
	slices.Sort(shown)
	return slices.Compact(shown)
}

// Diagram has a node for each level, or for each band of a long ladder.
func Diagram(s *bms.System) *document.Diagram {
	ladder, mostNodes, counts := s.Ladder(), mostClasses, claimCounts(s)
	if len(ladder.Names) > mostClasses {
		mostNodes, counts = MostRows/2, counts[:min(3, len(counts))]
	}
	d := &document.Diagram{Kinds: edgeKinds(counts)}
	nodeOf := make([]int, len(ladder.Names))
	for node, band := range ladder.Bands(slices.Repeat([]float64{1}, len(nodeOf)), mostNodes, 0) {
		detail := document.Natural(ladder.Premiums[band[0]])
		if len(band) > 1 {
			detail += "+"
		}
		d.Nodes = append(d.Nodes, document.Node{Name: ladder.BandName(band), Detail: detail})
		for _, level := range band {
			nodeOf[level] = node
		}
	}
	drawn := map[document.Edge]bool{}
	for class, share := range s.EntryShares() {
		from := nodeOf[ladder.LevelOf[class]]
		d.Nodes[from].Start = d.Nodes[from].Start || share > 0
		for k, next := range s.Next[class][:len(counts)] {
			edge := document.Edge{From: from, To: nodeOf[ladder.LevelOf[next]], Kind: k}
			if !drawn[edge] {
				drawn[edge] = true
				d.Edges = append(d.Edges, edge)
			}
		}
	}
	return d
}

func edgeKinds(counts []string) []string {
	kinds := []string{"No claim"}
	for _, count := range counts[1:] {
		kinds = append(kinds, count+" claims")
	}
	if len(kinds) > 2 {
		kinds[1] = "1 claim"
	}
	return kinds
}
