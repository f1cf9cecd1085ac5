package document

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// NewFigure makes a figure of a chart. Values that a log axis cannot show stay
// in the figure's data, and a note counts them.
func NewFigure(c Chart) *Figure {
	f := &Figure{Chart: c, Data: dataOf(c)}
	f.Chart.Panels = slices.Clone(c.Panels)
	hidden := 0
	for i, p := range c.Panels {
		if !p.Y.Log {
			continue
		}
		f.Chart.Panels[i].Series = slices.Clone(p.Series)
		for j := range p.Series {
			s := &f.Chart.Panels[i].Series[j]
			for _, values := range []*[]float64{&s.Y, &s.Low, &s.High} {
				*values = slices.Clone(*values)
				for k, y := range *values {
					if y <= 0 {
						(*values)[k] = math.NaN()
						hidden++
					}
				}
			}
		}
	}
	if hidden > 0 {
		f.Notes = []string{fmt.Sprintf("A log scale cannot show 0 or less, which leaves out %d of the values.", hidden)}
	}
	return f
}

// dataOf lists a chart's values, one to a row, without the columns that it has no use for.
func dataOf(c Chart) *Table {
	if d := c.Diagram; d != nil {
		t := &Table{Headings: []string{"from", "to", "after"}}
		for _, e := range d.Edges {
			t.Rows = append(t.Rows, []Cell{
				{Text: d.Nodes[e.From].Name}, {Text: d.Nodes[e.To].Name}, {Text: d.Kinds[e.Kind]},
			})
		}
		return t
	}
	first := c.Panels[0]
	t := &Table{Headings: []string{"panel", "series", "x", "y", "low", "high", "label"}}
	hasOtherTitles := func(p Panel) bool { return p.X.Title != first.X.Title || p.Y.Title != first.Y.Title }
	if !slices.ContainsFunc(c.Panels, hasOtherTitles) {
		t.Headings[2], t.Headings[3] = cmp.Or(first.X.Title, "x"), cmp.Or(first.Y.Title, "y")
	}
	at := func(values []float64, i int) Cell {
		if len(values) == 0 || math.IsNaN(values[i]) {
			return Missing()
		}
		return Cell{Kind: NumberCell, Number: values[i]}
	}
	var hasIntervals, hasLabels bool
	for _, p := range c.Panels {
		all := p.Series
		if p.Behind != nil {
			all = append(slices.Clip(all), *p.Behind)
		}
		for _, s := range all {
			hasIntervals = hasIntervals || len(s.Low) > 0
			hasLabels = hasLabels || len(s.Labels) > 0
			for i := range s.X {
				row := []Cell{{Text: p.Title}, {Text: s.Name}, at(s.X, i), at(s.Y, i), at(s.Low, i), at(s.High, i), {}}
				if p.X.Categories != nil {
					row[2] = Cell{Text: p.X.Categories[i]}
				}
				if len(s.Labels) > 0 {
					row[6].Text = s.Labels[i]
				}
				t.Rows = append(t.Rows, row)
			}
		}
	}
	used := []bool{first.Title != "", true, true, true, hasIntervals, hasIntervals, hasLabels}
	t.Headings = keep(t.Headings, used)
	for i, row := range t.Rows {
		t.Rows[i] = keep(row, used)
	}
	return t
}

func keep[T any](items []T, used []bool) []T {
	kept := items[:0]
	for i, item := range items {
		if used[i] {
			kept = append(kept, item)
		}
	}
	return kept
}
