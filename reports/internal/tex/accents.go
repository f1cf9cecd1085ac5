package tex

// accent sets a mark over its argument.
func accent(mark string) command {
	return func(p *parser, t token, s scope) (atom, error) {
		base, err := p.argument(t, s)
		n := operator(mark).set("stretchy", "false")
		// As in TeX, a mark takes no more room than its letter.
		if excess := metricsOf([]rune(mark)[0]).width - metricsOf(base.glyph).width; base.glyph != 0 && excess > 0 {
			n.css("margin:0 " + em(-excess/2))
		}
		return accented(base, n), err
	}
}

func wideAccent(mark string) command {
	return func(p *parser, t token, s scope) (atom, error) {
		base, err := p.argument(t, s)
		return accented(base, wide(mark)), err
	}
}

// wideTilde scales the mark, because Chromium stretches no tilde.
func wideTilde(p *parser, t token, s scope) (atom, error) {
	base, err := p.argument(t, s)
	mark := operator("~").set("stretchy", "false")
	if base.glyph == 0 {
		mark.css("transform:scaleX(2.2)")
	}
	return accented(base, mark), err
}

// wide gives a mark that grows to the width of its base. Chromium repaints only the area of the
// unstretched glyph, which cuts pieces off a long brace; an invisible shadow enlarges that area.
func wide(mark string) *node {
	return operator(mark).set("stretchy", "true").css("box-shadow:0 0 0 30em transparent")
}

// accented lifts the mark and moves it over the top of a leaning letter. Chromium would let it
// touch the letter and centre it on the box.
func accented(base atom, mark *node) atom {
	mark.css("padding-bottom:0.1em")
	if skew := metricsOf(base.glyph).skew; skew != 0 {
		mark.css("position:relative;left:" + em(skew))
	}
	return atom{node: element("mover", base.node, mark).set("accent", "true"), glyph: base.glyph, slant: base.slant}
}

// rule is as thick as a fraction's bar.
const rule = "0.04em solid"

// ruled draws lines as borders, because a stretched bar falls short of a long base.
func ruled(css string) command {
	return func(p *parser, t token, s scope) (atom, error) {
		body, err := p.argument(t, s)
		return atom{node: element("mrow", body.boxed()).css(css)}, err
	}
}

func brace(tag, char string) command {
	return func(p *parser, t token, s scope) (atom, error) {
		body, err := p.argument(t, s)
		mark := wide(char).set("scriptlevel", "+0")
		return atom{node: element(tag, body.boxed(), mark), limits: always}, err
	}
}

// stacked keeps the class of its base, so that \overset{d}{=} is still spaced as a relation.
func stacked(tag string) command {
	return func(p *parser, t token, s scope) (atom, error) {
		label, err := p.argument(t, s.in(s.style.ofScripts()))
		if err != nil {
			return atom{}, err
		}
		base, err := p.argument(t, s)
		class := ordinary
		if base.was == infix || base.was == relation || base.was == large {
			class = base.was
		}
		return atom{class: class, node: element(tag, base.boxed(), label.boxed())}, err
	}
}

func labelledArrow(p *parser, t token, s scope) (atom, error) {
	if p.peek() == "[" {
		return atom{}, errorAt(p.pos, `%s takes no label in [ ]; put the arrow in \underset`, t.text)
	}
	label, err := p.argument(t, s.in(s.style.ofScripts()))
	arrow := wide("→")
	padded := row(space(6*mu), label.boxed(), space(9*mu))
	return atom{class: relation, node: element("mover", arrow, padded), core: arrow}, err
}
