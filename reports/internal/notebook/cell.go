package notebook

import (
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/meritbook/internal/lazy"
	"example.com/meritbook/reports/internal/document"
)

// cell is a block of code and its options.
type cell struct {
	offset        int
	code          string
	label, number span
	caption       []*document.Inline
	pending       pending
}

// expectsExhibit says that the cell has an option that only a table or a figure can use.
func (c *cell) expectsExhibit() bool {
	labelsOne := strings.HasPrefix(c.label.text, "fig-") || strings.HasPrefix(c.label.text, "tbl-")
	return labelsOne || c.caption != nil || c.number.text != ""
}

func (p *prose) isCell(node *ast.FencedCodeBlock) bool {
	return node.Info != nil && strings.HasPrefix(string(node.Info.Value(p.text)), "{")
}

var (
	optionPattern = lazy.Regexp(`^\s*#\|\s*([\w-]+)\s*:[ \t]*(.*?)\s*$`)
	// A caption goes on in lines that are indented, as in YAML, unless they are options.
	continuation  = lazy.Regexp(`^\s*#\| {3,}(.*?)\s*$`)
	knownOption   = lazy.Regexp(`^\s*#\|\s*(label|number)\s*:`)
	numberPattern = lazy.Regexp(`^[0-9A-Z][0-9A-Za-z.]{0,9}$`)
	closingFence  = lazy.Regexp("^ {0,3}(```|~~~)")
)

func (c *compiler) compileCell(p *prose, node *ast.FencedCodeBlock) error {
	info := span{strings.TrimSpace(string(node.Info.Value(p.text))), p.locate(node.Info.Segment.Start)}
	if info.text != "{starlark}" {
		return c.errorAt(info.offset, "cells are {starlark}, not %s; "+
			"to show code without running it, leave out the braces", info.text)
	}
	lines := node.Lines()
	own, opening := c.holding(c.position(info.offset).Line)
	if !closingFence().MatchString(own.line(opening + lines.Len() + 1)) {
		return c.errorAt(info.offset, "this cell is never closed by a line of ```")
	}
	cl, options := &cell{offset: info.offset}, map[string]span{}
	code, inCaption := span{offset: info.offset}, false
	for i := range lines.Len() {
		segment := lines.At(i)
		line := span{string(segment.Value(p.text)), p.locate(segment.Start)}
		if !strings.HasPrefix(strings.TrimSpace(line.text), "#|") {
			if code.text == "" {
				code.offset = line.offset
			}
			code.text += line.text
		} else if code.text != "" {
			return c.errorAt(line.offset, "options come first in a cell")
		} else if inCaption && continuation().MatchString(line.text) && !knownOption().MatchString(line.text) {
			more := continuation().FindStringSubmatch(line.text)
			options["caption"] = span{options["caption"].text + " " + more[1], options["caption"].offset}
		} else if err := c.option(line, options); err != nil {
			return err
		} else {
			inCaption = optionPattern().FindStringSubmatch(line.text)[1] == "caption"
		}
	}
	cl.code, cl.label, cl.number = strings.Trim(code.text, "\n"), options["label"], options["number"]
	file, err := dialect.Parse(c.file, c.portion(code), 0)
	if err != nil {
		return c.explain(err, nil)
	}
	statements, last := splitLast(file.Stmts)
	c.add(statements...)
	var shown starlark.Value
	c.emit(cl.offset, last, func(_ *run, v starlark.Value) error { shown = v; return nil })
	caption := options["caption"]
	if cl.caption, err = c.phrase(caption.text, func(offset int) int { return caption.offset + offset }); err != nil {
		return err
	}
	cl.pending = c.takePending()
	if last != nil {
		cl.offset = own.base + own.starts[min(int(syntax.Start(last).Line)-own.linesBefore, len(own.starts))-1]
	}
	c.emit(cl.offset, nil, func(r *run, _ starlark.Value) error { return r.cell(cl, shown) })
	return nil
}

// splitLast takes off a final expression.
func splitLast(statements []syntax.Stmt) ([]syntax.Stmt, syntax.Expr) {
	if n := len(statements); n > 0 {
		if last, ok := statements[n-1].(*syntax.ExprStmt); ok {
			return statements[:n-1], last.X
		}
	}
	return statements, nil
}

func (c *compiler) option(line span, options map[string]span) error {
	match := optionPattern().FindStringSubmatchIndex(line.text)
	if match == nil {
		return c.errorAt(line.offset, `an option is one line, "#| name: value"`)
	}
	name, value := line.text[match[2]:match[3]], span{line.text[match[4]:match[5]], line.offset + match[4]}
	if unquoted, err := strconv.Unquote(value.text); err == nil && value.text[0] == '"' {
		value = span{unquoted, value.offset + 1}
	}
	if _, again := options[name]; again {
		return c.errorAt(line.offset, "option %s is given twice", name)
	}
	options[name] = value
	switch name {
	case "label":
		return c.declare(value)
	case "number":
		if !numberPattern().MatchString(value.text) {
			return c.errorAt(value.offset, "a number looks like 4, 2.7 or A1")
		}
	case "caption":
	default:
		return c.errorAt(line.offset+match[2], "there is no option %s; the options are label, caption and number", name)
	}
	return nil
}
