package tex

import (
	"strings"
	"unicode"
)

// noBreakSpace stands for a space, which a browser would trim from the ends of an <mtext>.
const noBreakSpace = "\u00A0"

func prose(a *alphabet) command {
	return func(p *parser, t token, s scope) (atom, error) {
		parts, err := p.text(t, a, s)
		return atom{node: row(parts...)}, err
	}
}

func equationNumber(p *parser, t token, s scope) (atom, error) {
	parts, err := p.text(t, roman, s)
	if err != nil {
		return atom{}, err
	}
	return atom{class: glue, node: row(space(2), leaf("mtext", "("), row(parts...), leaf("mtext", ")"))}, nil
}

// text parses a braced argument as words, among which $…$ returns to maths.
func (p *parser) text(owner token, a *alphabet, s scope) ([]*node, error) {
	open := p.next()
	if open.text != "{" {
		return nil, errorAt(owner.offset, "%s needs an argument in braces", owner.text)
	}
	var parts []*node
	var words strings.Builder
	flush := func() {
		if words.Len() > 0 {
			parts = append(parts, leaf("mtext", strings.Map(a.glyph, words.String())))
			words.Reset()
		}
	}
	for braces := 1; braces > 0; {
		t := token{p.ahead(), p.pos}
		p.pos += len(t.text)
		switch {
		case t.text == "":
			return nil, errorAt(open.offset, "{ has no matching }")
		case t.text == "{":
			braces++
		case t.text == "}":
			braces--
		case t.text == "$":
			flush()
			formula, err := p.formulaInText(t, s)
			if err != nil {
				return nil, err
			}
			parts = append(parts, formula)
		case t.text == "~" || t.text == `\ `:
			words.WriteString(noBreakSpace)
		case strings.TrimFunc(t.text, unicode.IsSpace) == "":
			p.peek()
			words.WriteString(noBreakSpace)
		case spaces[t.text] != 0:
			flush()
			parts = append(parts, space(spaces[t.text]*mu))
		case t.text[0] != '\\':
			words.WriteString(t.text)
		case len(t.text) == 2 && strings.Contains("%$#&_{}", t.text[1:]):
			words.WriteString(t.text[1:])
		default:
			return nil, errorAt(t.offset, "%s cannot be used in %s; put maths outside it or between $ signs",
				t.text, owner.text)
		}
	}
	flush()
	return parts, nil
}

func (p *parser) formulaInText(open token, s scope) (*node, error) {
	s.alphabet = nil
	atoms, err := p.list(s)
	if err != nil {
		return nil, err
	}
	return row(spaced(atoms, s.style)...), p.expect("$", open)
}
