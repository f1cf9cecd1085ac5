package tex

import "strconv"

func (p *parser) fractionParts(t token, s scope) (*node, error) {
	s = s.in(s.style.ofFractionParts())
	above, err := p.argument(t, s)
	if err != nil {
		return nil, err
	}
	below, err := p.argument(t, s)
	if err != nil {
		return nil, err
	}
	return element("mfrac", above.boxed(), below.boxed()), nil
}

func fraction(p *parser, t token, s scope) (atom, error) {
	n, err := p.fractionParts(t, s)
	return atom{node: n}, err
}

func binomial(p *parser, t token, s scope) (atom, error) {
	n, err := p.fractionParts(t, s)
	if err != nil {
		return atom{}, err
	}
	return atom{node: fitted(between("(", ")", n.set("linethickness", "0")), s.style)}, nil
}

func radical(p *parser, t token, s scope) (atom, error) {
	var index []atom
	if p.peek() == "[" {
		open := p.next()
		var err error
		if index, err = p.listUntil("]", s.in(scriptScriptStyle)); err != nil {
			return atom{}, err
		}
		if err := p.expect("]", open); err != nil {
			return atom{}, err
		}
	}
	body, err := p.argument(t, s)
	if err != nil {
		return atom{}, err
	}
	if len(index) == 0 {
		return atom{node: element("msqrt", body.boxed())}, nil
	}
	return atom{node: element("mroot", body.boxed(), grouped(index, scriptScriptStyle).boxed())}, nil
}

// styled runs a command in a fixed style.
func styled(style style, parse command) command {
	return func(p *parser, t token, s scope) (atom, error) {
		a, err := parse(p, t, s.in(style))
		if err != nil {
			return atom{}, err
		}
		return atom{node: style.apply(element("mstyle", a.boxed()))}, nil
	}
}

func (s style) apply(n *node) *node {
	return n.set("displaystyle", strconv.FormatBool(s == displayStyle)).
		set("scriptlevel", strconv.Itoa(int(max(s-textStyle, 0))))
}

func restOfGroup(p *parser, _ token, s scope) (atom, error) {
	atoms, err := p.list(s)
	return grouped(atoms, s.style), err
}

func operatorName(p *parser, t token, s scope) (atom, error) {
	limits := never
	if p.accept("*") {
		limits = inDisplay
	}
	s.alphabet = roman
	name, err := p.argument(t, s)
	return atom{class: large, node: name.node, limits: limits}, err
}

func asClass(c class) command {
	return func(p *parser, t token, s scope) (atom, error) {
		a, err := p.argument(t, s)
		a.class = c
		if c == large {
			a.limits = inDisplay
		}
		return a, err
	}
}

func binaryModulo(*parser, token, scope) (atom, error) {
	mod := operator("mod")
	return atom{class: infix, node: mod, core: mod}, nil
}

func bracketedModulo(p *parser, t token, s scope) (atom, error) {
	modulus, err := p.argument(t, s)
	if err != nil {
		return atom{}, err
	}
	return atom{node: row(space(8*mu), symbols["("].atom(s).node, leaf("mi", "mod"), space(6*mu),
		modulus.boxed(), symbols[")"].atom(s).node)}, nil
}

func negated(p *parser, t token, s scope) (atom, error) {
	char, ok := negations[symbols[p.next().text].char]
	if !ok {
		return atom{}, errorAt(t.offset, `\not needs a relation that has a negated form, such as = or \in`)
	}
	return symbol{relation, char}.atom(s), nil
}

// dots sit on the line in a list and at the height of the operator in a sum, as in amsmath.
func dots(p *parser, _ token, s scope) (atom, error) {
	if next := symbols[p.peek()].class; next == infix || next == relation {
		return symbols[`\cdots`].atom(s), nil
	}
	return symbols[`\ldots`].atom(s), nil
}

func phantom(p *parser, t token, s scope) (atom, error) {
	body, err := p.argument(t, s)
	return atom{node: element("mphantom", body.boxed())}, err
}
