package tex

import "strings"

func isDelimiter(r rune) bool { return strings.ContainsRune(`()[]{}⟨⟩⌊⌋⌈⌉|‖/\↑↓`, r) }

// lookalikes are the characters that mean a delimiter after \left and its kin.
var lookalikes = map[rune]string{'.': "", '<': "⟨", '>': "⟩", '∣': "|", '∥': "‖"}

// delimiter reads the bracket after owner; the full stop gives "".
func (p *parser) delimiter(owner token) (string, error) {
	char := symbols[p.next().text].char
	if text, ok := lookalikes[char]; ok {
		return text, nil
	}
	if !isDelimiter(char) {
		return "", errorAt(owner.offset, `%s needs a delimiter such as (, [, \{ or |, or a full stop for none`,
			owner.text)
	}
	return string(char), nil
}

// stretchy gives a delimiter that grows to the height of its row.
func stretchy(delimiter string) *node {
	if delimiter == "" {
		return space(0.12) // TeX's \nulldelimiterspace
	}
	return operator(delimiter).set("stretchy", "true").set("symmetric", "true")
}

func between(left, right string, body ...*node) *node {
	return row(append(append([]*node{stretchy(left)}, body...), stretchy(right))...)
}

func fenced(p *parser, t token, s scope) (atom, error) {
	left, err := p.delimiter(t)
	if err != nil {
		return atom{}, err
	}
	var body []*node
	for {
		atoms, err := p.list(s)
		if err != nil {
			return atom{}, err
		}
		body = append(body, spaced(atoms, s.style)...)
		end := token{p.peek(), p.pos}
		if !p.accept(`\middle`) {
			if err := p.expect(`\right`, t); err != nil {
				return atom{}, err
			}
		}
		delimiter, err := p.delimiter(end)
		if err != nil {
			return atom{}, err
		}
		if end.text == `\right` {
			return atom{class: inner, node: fitted(between(left, delimiter, body...), s.style)}, nil
		}
		body = append(body, stretchy(delimiter))
	}
}

// bigNames lists the fixed sizes of delimiter, from size 0.
var bigNames = []string{`\big`, `\Big`, `\bigg`, `\Bigg`}

func big(size int, c class) command {
	// A little under TeX's 1.2, 1.8, 2.4 and 3 em, since the browser takes the first glyph that is tall enough.
	height := em(1.15 + 0.6*float64(size))
	return func(p *parser, t token, _ scope) (atom, error) {
		delimiter, err := p.delimiter(t)
		n := stretchy(delimiter)
		if delimiter != "" {
			narrow(n.set("minsize", height).set("maxsize", height), size)
		}
		return atom{class: c, node: element("mrow", n)}, err
	}
}

// narrow gives a bracket the width that suits a size. Chromium leaves room for the largest.
func narrow(bracket *node, size int) {
	if r := []rune(bracket.text); len(r) == 1 && !strings.ContainsRune("|‖↑↓", r[0]) {
		bracket.css("width:" + em(metricsOf(r[0]).width+0.05+0.13*float64(size)))
	}
}

// fitted narrows the brackets at the ends of a row if what they hold is known to be low.
func fitted(fence *node, s style) *node {
	size := 0
	for _, inside := range fence.children {
		switch {
		case inside.has(isBlock), s == displayStyle && inside.has(isStack):
			return fence
		case inside.has(isStack):
			size = 1
		}
	}
	narrow(fence.children[0], size)
	narrow(fence.children[len(fence.children)-1], size)
	return fence
}

func isBlock(n *node) bool { return n.tag == "mtable" || n.tag == "mstyle" }

func isStack(n *node) bool {
	return n.tag == "mfrac" || strings.HasPrefix(n.tag, "munder") || strings.ContainsAny(n.text, "∑∏∫∬∭∮")
}
