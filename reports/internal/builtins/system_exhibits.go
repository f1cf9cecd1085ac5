package builtins

import (
	"bytes"
	"fmt"
	"slices"

	"example.com/meritbook/data"
	"example.com/meritbook/reports/internal/document"
)

// A system of more classes than this is shown in part, or in bands.
const mostShown = 60

// shownClasses is all of them, or else a newcomer's claim-free path and where one claim on it leads.
func (s system) shownClasses() []int {
	var shown []int
	if len(s.Classes) <= mostShown {
		for class := range s.Classes {
			shown = append(shown, class)
		}
		return shown
	}
	for class := s.Entry; !slices.Contains(shown, class) && len(shown) < mostShown/2; class = s.Move(class, 0) {
		shown = append(shown, class)
	}
	for _, class := range shown {
		shown = append(shown, s.Move(class, 1))
	}
	slices.Sort(shown)
	return slices.Compact(shown)
}

// table lays a system out as it is printed. Its CSV file is one that read_system opens.
func (s system) table() (*document.Table, error) {
	t := &document.Table{Headings: append([]string{"Class", "Premium"}, s.columns()...)}
	if s.Levels != nil {
		t.Headings = slices.Insert(t.Headings, 1, "Level")
	}
	write := document.Writer(s.Premiums)
	for _, class := range s.shownClasses() {
		row := []document.Cell{{Text: s.Classes[class]}}
		if s.Levels != nil {
			row = append(row, document.Cell{Text: s.Levels[class]})
		}
		row = append(row, document.Cell{Kind: document.NumberCell, Number: s.Premiums[class], Text: write(s.Premiums[class])})
		t.Rows = append(t.Rows, append(row, each(s.names(s.Next[class]), func(name string) document.Cell { return document.Cell{Text: name} })...))
	}
	entered := s.Classes[s.Entry]
	if s.Entries != nil {
		entered = document.Listing(each(s.entries(), func(f field) string { return f.name + " (" + document.Natural(100*f.value.(float64)) + "%)" }))
	}
	t.Notes = []string{fmt.Sprintf("The numbered columns give the next class after a year with that many claims. Newcomers enter class %s.", entered)}
	if len(t.Rows) < len(s.Classes) {
		t.Notes = append(t.Notes, fmt.Sprintf("Of %s classes, these are a newcomer’s claim-free path and where one claim on it leads. The CSV file has them all.",
			document.Natural(float64(len(s.Classes)))))
	}
	var file bytes.Buffer
	err := data.WriteSystem(&file, s.System)
	t.File = file.Bytes()
	return t, err
}

// diagram has a node for each level, or for each band of a long ladder.
func diagram(c *call) (any, error) {
	var given result[system]
	if err := c.unpack("system", &given); err != nil {
		return nil, err
	}
	s, ladder := given.it, given.it.Ladder()
	most, columns := mostShown, s.columns()
	if len(ladder.Names) > mostShown {
		most, columns = mostBands/2, columns[:min(3, len(columns))]
	}
	d := &document.Diagram{Kinds: each(columns, func(k string) string { return k + " claims" })}
	d.Kinds[0] = "No claim"
	if len(d.Kinds) > 2 {
		d.Kinds[1] = "1 claim"
	}
	nodeOf := make([]int, len(ladder.Names))
	for node, band := range ladder.Bands(slices.Repeat([]float64{1}, len(nodeOf)), most, 0) {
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
		from := nodeOf[ladder.Of[class]]
		d.Nodes[from].Start = d.Nodes[from].Start || share > 0
		for k, next := range s.Next[class][:len(columns)] {
			edge := document.Edge{From: from, To: nodeOf[ladder.Of[next]], Kind: k}
			if !drawn[edge] {
				drawn[edge] = true
				d.Edges = append(d.Edges, edge)
			}
		}
	}
	return c.exhibit(&document.Chart{Diagram: d}), nil
}
