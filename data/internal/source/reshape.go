package source

import (
	"slices"
	"strings"
)

// Reshape gives the table other columns. Each row becomes one row for each
// layout, which has a Pick for every column of the new header.
func (t *Table) Reshape(header []string, layouts [][]Pick) {
	width, scan := len(t.Header), t.scan
	var sample []Row
	var in, out Record
	for _, row := range t.Sample {
		in.Reset(row.Line)
		in.Append(row.Cells...)
		for _, layout := range layouts {
			lay(&out, &in, layout, width)
			sample = append(sample, Row{Line: row.Line, Cells: out.Strings()})
		}
	}
	t.Header, t.Sample = header, sample
	t.scan = func(uses []Use, newVisitor func() Visitor) error {
		own := make([]Use, width)
		for _, layout := range layouts {
			for i, pick := range layout {
				if pick.Column >= 0 {
					own[pick.Column] = max(own[pick.Column], uses[i])
				}
			}
		}
		return scan(own, func() Visitor { return &reshaper{Visitor: newVisitor(), layouts: layouts, width: width} })
	}
}

// Pick is where a cell of a reshaped table comes from.
type Pick struct {
	Column int    // of the old table, or −1
	Text   string // for a Column of −1
}

// Keep picks an old column.
func Keep(column int) Pick { return Pick{Column: column} }

// Constant picks a text.
func Constant(text string) Pick { return Pick{Column: -1, Text: text} }

// lay keeps any cells beyond the old header, so that a row that is too long stays so.
func lay(out, in *Record, layout []Pick, width int) {
	out.Reset(in.Line)
	out.Repeats = in.Repeats
	for _, pick := range layout {
		if pick.Column >= 0 {
			out.Data = append(out.Data, in.Cell(pick.Column)...)
		} else {
			out.Data = append(out.Data, pick.Text...)
		}
		out.End()
	}
	for i := width; i < in.Len(); i++ {
		out.Data = append(out.Data, in.Cell(i)...)
		out.End()
	}
}

type reshaper struct {
	Visitor
	layouts [][]Pick
	width   int
	out     Record
}

func (r *reshaper) Visit(in *Record) {
	for _, layout := range r.layouts {
		lay(&r.out, in, layout, r.width)
		r.Visitor.Visit(&r.out)
	}
}

// Label is a column that a folder such as year=2020 gives to the files in it.
type Label struct{ Name, Value string }

// AddLabels adds a column for each label that the table has none for.
func (t *Table) AddLabels(labels []Label) {
	header := slices.Clone(t.Header)
	var layout []Pick
	for column := range header {
		layout = append(layout, Keep(column))
	}
	for _, label := range labels {
		if !slices.ContainsFunc(header, func(name string) bool { return strings.EqualFold(name, label.Name) }) {
			header = append(header, label.Name)
			layout = append(layout, Constant(label.Value))
		}
	}
	if len(header) > len(t.Header) {
		t.Reshape(header, [][]Pick{layout})
	}
}
