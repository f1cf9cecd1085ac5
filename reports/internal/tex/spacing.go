package tex

import "cmp"

// A class decides the space around an atom.
type class int

const (
	ordinary class = iota
	large          // ∑, and names such as ln
	infix          // a binary operator
	relation
	opening
	closing
	punctuation
	inner // \left…\right and dots
	glue  // explicit space, which the rules look through
)

// An atom is one item of a formula, with its scripts.
type atom struct {
	class  class
	was    class // the class of a lone atom before braces made it ordinary
	node   *node
	core   *node   // the <mo> that can carry the space around the atom, if it has one
	glyph  rune    // set if the atom is one letter or bracket, perhaps accented
	slant  float64 // how far the glyph leans out of its box: TeX's italic correction
	limits placement
}

// A style is TeX's size of a part of a formula.
type style int

const (
	displayStyle style = iota
	textStyle
	scriptStyle
	scriptScriptStyle
)

func (s style) ofScripts() style { return min(max(s+1, scriptStyle), scriptScriptStyle) }

func (s style) ofFractionParts() style { return min(s+1, scriptScriptStyle) }

// scale is the size of the font relative to text, as Latin Modern Math sets it.
func (s style) scale() float64 { return [...]float64{1, 1, 0.7, 0.5}[s] }

// mu is TeX's unit of space in formulas.
const mu = 1.0 / 18

// gaps is TeX's space in mu between a left (row) and a right (column) atom.
// A negative entry is a space that scripts leave out.
var gaps = [glue][glue]float64{
	ordinary:    {0, 3, -4, -5, 0, 0, 0, -3},
	large:       {3, 3, 0, -5, 0, 0, 0, -3},
	infix:       {-4, -4, 0, 0, -4, 0, 0, -4},
	relation:    {-5, -5, 0, 0, -5, 0, 0, -5},
	opening:     {},
	closing:     {0, 3, -4, -5, 0, 0, 0, -3},
	punctuation: {-3, -3, 0, -3, -3, -3, -3, -3},
	inner:       {-3, 3, -4, -5, -3, 0, -3, -3},
}

func gap(left, right class, s style) float64 {
	width := gaps[left][right]
	if width < 0 && s < scriptStyle {
		width = -width
	}
	return max(width, 0) * mu
}

// spaced gives the atoms' elements with TeX's spaces between them.
func spaced(atoms []atom, s style) []*node {
	demoteSigns(atoms)
	var nodes []*node
	var left *atom
	for i := range atoms {
		right := &atoms[i]
		if right.class == glue {
			nodes = append(nodes, right.node)
			continue
		}
		if left != nil {
			switch width := gap(left.class, right.class, s); {
			case width == 0:
			case left.core != nil:
				left.core.set("rspace", em(width))
			case right.core != nil:
				right.core.set("lspace", em(width))
			default:
				nodes = append(nodes, space(width))
			}
		}
		nodes = append(nodes, right.node)
		if right.slant > 0 {
			nodes = append(nodes, space(right.slant))
		}
		left = right
	}
	return nodes
}

// demoteSigns makes a binary operator that lacks an operand ordinary: the minus of −x, the star of π*.
func demoteSigns(atoms []atom) {
	left := &atom{class: opening}
	for i := range atoms {
		right := &atoms[i]
		switch right.class {
		case glue:
			continue
		case infix:
			if left.class != ordinary && left.class != closing && left.class != inner {
				right.class = ordinary
			}
		case relation, closing, punctuation:
			if left.class == infix {
				left.class = ordinary
			}
		}
		left = right
	}
	if left.class == infix {
		left.class = ordinary
	}
}

// grouped makes one ordinary atom of a list, as braces do.
func grouped(atoms []atom, s style) atom {
	if len(atoms) == 1 && atoms[0].class != glue {
		a := atoms[0]
		return atom{was: cmp.Or(a.class, a.was), node: a.node, glyph: a.glyph, slant: a.slant}
	}
	return atom{node: row(spaced(atoms, s)...)}
}

// boxed gives the atom as one element wide enough to hold its slant.
func (a atom) boxed() *node {
	if a.slant > 0 {
		return row(a.node, space(a.slant))
	}
	return a.node
}
