package tex

import "strings"

// A placement says when scripts go above and below an atom and not beside it.
type placement int

const (
	never placement = iota
	inDisplay
	always
)

func isPrime(text string) bool { return text == "'" || text == "′" || text == "’" }

func startsScript(text string) bool { return text == "^" || text == "_" || isPrime(text) }

// scripted parses an atom with its scripts and primes.
func (p *parser) scripted(s scope) (atom, error) {
	base, err := p.base(s)
	if err != nil || base.class == glue {
		return base, err
	}
	var sub, sup *node
	for startsScript(p.peek()) {
		mark, slot, kind := p.next(), &sup, "superscript"
		if mark.text == "_" {
			slot, kind = &sub, "subscript"
		}
		if *slot != nil {
			return atom{}, errorAt(mark.offset, "double %s; use braces to show what it belongs to", kind)
		}
		if *slot, err = p.script(mark, s.in(s.style.ofScripts())); err != nil {
			return atom{}, err
		}
	}
	return attach(base, sub, sup, s.style), nil
}

func (p *parser) base(s scope) (atom, error) {
	if startsScript(p.peek()) {
		return atom{node: row()}, nil
	}
	base, err := p.word(s)
	for err == nil && base.class == large {
		switch {
		case p.accept(`\limits`):
			base.limits = always
		case p.accept(`\nolimits`):
			base.limits = never
		default:
			return base, nil
		}
	}
	return base, err
}

// script parses what follows mark. As in TeX, primes and a ^ right after them are one superscript.
func (p *parser) script(mark token, s scope) (*node, error) {
	var parts []*node
	if isPrime(mark.text) {
		count := 1
		for ; isPrime(p.peek()); count++ {
			p.next()
		}
		parts = append(parts, primes(count))
		if p.peek() != "^" {
			return parts[0], nil
		}
		mark = p.next()
	}
	a, err := p.argument(mark, s)
	if err != nil {
		return nil, err
	}
	return row(append(parts, a.boxed())...), nil
}

// primes undoes what a superscript does to them, since the font's prime is already small and raised.
func primes(count int) *node {
	marks := leaf("mtext", strings.Repeat("′", count)).set("mathsize", "140%")
	return element("mpadded", marks).set("voffset", "-0.5em").set("height", "0.55em").set("depth", "0")
}

// levelled hides a character's ascender and descender from its scripts. TeX sets the scripts of
// all characters at one height, while a browser hangs the 0 of p₀ from the tail of the p.
func levelled(base atom, hasSub, hasSup bool) *node {
	const lowHeight, lowDepth = 0.6, 0.05 // the most that leaves scripts where they are
	m, padded := metricsOf(base.glyph), element("mpadded", base.node)
	if hasSup && (m.height > lowHeight || base.glyph != 0 && base.node.tag == "mover") {
		padded.set("height", em(lowHeight))
	}
	if hasSub && m.depth > lowDepth {
		padded.set("depth", "0")
	}
	if padded.attributes == nil {
		return base.node
	}
	return padded
}

func attach(base atom, sub, sup *node, s style) atom {
	if sub == nil && sup == nil {
		return base
	}
	accented := base.glyph != 0 && base.node.tag == "mover"
	tags := [...]string{"msub", "msup", "msubsup"}
	if base.limits == always || base.limits == inDisplay && s == displayStyle {
		tags = [...]string{"munder", "mover", "munderover"}
	} else {
		base.node = levelled(base, sub != nil, sup != nil)
	}
	// A subscript tucks under a leaning letter, while a superscript has to clear it.
	if sup != nil && base.slant > 0 {
		sup = row(space(base.slant*s.scale()/s.ofScripts().scale()), sup)
	}
	scripted := atom{class: base.class, core: base.core}
	switch {
	case sup == nil:
		scripted.node = element(tags[0], base.node, sub)
	case sub == nil:
		scripted.node = element(tags[1], base.node, sup)
	default:
		scripted.node = element(tags[2], base.node, sub, sup)
	}
	if accented && sup != nil {
		// Levelling hid the accent, which a root or a fraction bar still has to clear.
		const accentHeight = 0.3
		height := em(metricsOf(base.glyph).height + accentHeight)
		scripted.node = row(scripted.node, element("mspace").set("height", height))
	}
	return scripted
}
