package tex

import (
	"maps"
	"slices"
	"strings"
)

// A layout describes an environment.
type layout struct {
	left, right       string // delimiters
	columns           string // l, c or r for each column, repeated as needed
	most              int    // columns allowed, or 0 for any number
	style             style
	columnGap, rowGap float64
	paired            bool // each two columns are the sides of one equation
}

func matrix(left, right string) layout {
	return layout{left: left, right: right, columns: "c", style: textStyle, columnGap: 1, rowGap: 0.2}
}

var environments = map[string]layout{
	"aligned":  {columns: "rl", style: displayStyle, columnGap: 2, rowGap: 0.4, paired: true},
	"gathered": {columns: "c", most: 1, style: displayStyle, rowGap: 0.4},
	"cases":    {left: "{", columns: "l", most: 2, style: textStyle, columnGap: 1, rowGap: 0.3},
	"array":    matrix("", ""),
	"matrix":   matrix("", ""),
	"pmatrix":  matrix("(", ")"),
	"bmatrix":  matrix("[", "]"),
	"Bmatrix":  matrix("{", "}"),
	"vmatrix":  matrix("|", "|"),
	"Vmatrix":  matrix("‖", "‖"),
}

// Chromium ignores columnalign, and moves a cell's content only for the prefixed values of text-align.
var alignments = map[byte]struct{ attribute, css string }{
	'l': {"left", "text-align:-webkit-left;"},
	'r': {"right", "text-align:-webkit-right;"},
}

func environment(p *parser, t token, s scope) (atom, error) {
	name, l, err := p.layout(t)
	if err != nil {
		return atom{}, err
	}
	table, err := p.table(l, s)
	if err != nil {
		return atom{}, err
	}
	end := token{p.peek(), p.pos}
	if !p.accept(`\end`) {
		if end.text != "" {
			return atom{}, p.misplaced()
		}
		return atom{}, errorAt(t.offset, `\begin{%s} has no matching \end{%[1]s}`, name)
	}
	closed, err := p.name(end)
	if err != nil {
		return atom{}, err
	}
	if closed.text != name {
		return atom{}, errorAt(end.offset, `\begin{%s} is closed by \end{%s}`, name, closed.text)
	}
	if l.left == "" {
		return atom{node: table}, nil
	}
	return atom{class: inner, node: between(l.left, l.right, space(2*mu), table, space(2*mu))}, nil
}

// layout reads the name after \begin, and an array's columns.
func (p *parser) layout(begin token) (string, layout, error) {
	name, err := p.name(begin)
	if err != nil {
		return "", layout{}, err
	}
	l, ok := environments[name.text]
	if !ok {
		return "", l, errorAt(name.offset, "unknown TeX environment %s%s",
			name.text, suggestion(name.text, slices.Sorted(maps.Keys(environments))))
	}
	if name.text == "array" {
		columns, err := p.name(token{`\begin{array}`, begin.offset})
		if err != nil {
			return "", l, err
		}
		l.columns = strings.ReplaceAll(columns.text, " ", "")
		l.most = len(l.columns)
		if l.most == 0 || strings.Trim(l.columns, "lcr") != "" {
			return "", l, errorAt(columns.offset, "the columns of an array must each be l, c or r")
		}
	}
	return name.text, l, nil
}

func substack(p *parser, t token, s scope) (atom, error) {
	open := p.next()
	if open.text != "{" {
		return atom{}, errorAt(t.offset, "%s needs an argument in braces", t.text)
	}
	table, err := p.table(layout{columns: "c", most: 1, style: scriptStyle}, s)
	if err != nil {
		return atom{}, err
	}
	return atom{node: table}, p.expect("}", open)
}

func (p *parser) table(l layout, s scope) (*node, error) {
	table := l.style.apply(element("mtable"))
	above := 0.0
	for {
		line, err := p.tableRow(l, above, s.in(l.style))
		if err != nil {
			return nil, err
		}
		table.children = append(table.children, line)
		if !p.accept(`\\`) {
			return table, nil
		}
		extra, err := p.rowSkip()
		if err != nil {
			return nil, err
		}
		// A closing \\ starts no new row.
		if p.peek() == `\end` || p.peek() == "}" {
			return table, nil
		}
		above = max(l.rowGap+extra, 0)
	}
}

func (p *parser) tableRow(l layout, above float64, s scope) (*node, error) {
	line := element("mtr")
	for column := 0; ; column++ {
		atoms, err := p.list(s)
		if err != nil {
			return nil, err
		}
		line.children = append(line.children, l.cell(atoms, column, above))
		if !p.accept("&") {
			return line, nil
		}
		if column+1 == l.most {
			return nil, errorAt(p.pos-1, "too many columns: there is room for %d", l.most)
		}
	}
}

func (l layout) cell(atoms []atom, column int, above float64) *node {
	// Rows are as tall as their ink, so a strut keeps those without tall letters evenly apart.
	strut := atom{class: glue, node: element("mspace").set("height", "0.75em").set("depth", "0.25em")}
	before := l.columnGap
	switch {
	case column == 0:
		before = 0
	case l.paired && column%2 == 1:
		// The strut stands for the left side, so that &= and &+ keep their spaces.
		strut.class, before = ordinary, 0
	}
	cell := element("mtd", spaced(append([]atom{strut}, atoms...), l.style)...)
	alignment, ok := alignments[l.columns[column%len(l.columns)]]
	if ok {
		cell.set("columnalign", alignment.attribute)
	}
	return cell.css(alignment.css + "padding:" + em(above) + " 0 0 " + em(before))
}
