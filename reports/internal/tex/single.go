package tex

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type symbol struct {
	class class
	char  rune
}

// symbols finds a symbol by its command or by the character typed directly.
var symbols = func() map[string]symbol {
	all := map[string]symbol{}
	for class, chars := range named {
		for name, char := range chars {
			all[name] = symbol{class, char}
			if !strings.ContainsRune(`\%#`, char) {
				all[string(char)] = symbol{class, char}
			}
		}
	}
	for typed, sym := range keyboard {
		all[typed] = sym
	}
	return all
}()

// single gives the atom for a token that takes no argument.
func single(t token, s scope) (atom, error) {
	if sym, ok := symbols[t.text]; ok {
		return sym.atom(s), nil
	}
	if limits, ok := functions[t.text]; ok {
		return atom{class: large, node: leaf("mi", cmp.Or(twoWords[t.text], t.text[1:])), limits: limits}, nil
	}
	if width, ok := spaces[t.text]; ok {
		return atom{class: glue, node: space(width * mu)}, nil
	}
	switch r, _ := utf8.DecodeRuneInString(t.text); {
	case isDigit(r):
		return atom{node: leaf("mn", string(s.alphabet.glyph(r)))}, nil
	case unicode.IsLetter(r):
		return letter(r, s.alphabet), nil
	}
	return atom{}, unknown(t)
}

func (sym symbol) atom(s scope) atom {
	if sym.class == ordinary && (unicode.IsLetter(sym.char) || sym.char == '∂') {
		return letter(sym.char, s.alphabet)
	}
	text := string(sym.char)
	a := atom{class: sym.class, node: operator(text)}
	switch {
	case sym.char == '′':
		a.node = primes(1)
	case strings.ContainsRune("()[]{}⟨⟩⌊⌋⌈⌉", sym.char):
		a.node, a.glyph = leaf("mo", text).set("stretchy", "false"), sym.char
	case sym.class == ordinary && !isDelimiter(sym.char):
		a.node = leaf("mi", text).set("mathvariant", "normal")
	case sym.class == large && !strings.ContainsRune("∫∬∭∮", sym.char):
		// We place the limits, so the browser must not move them.
		a.core, a.limits = a.node.set("movablelimits", "false"), inDisplay
	case isDelimiter(sym.char) || isArrow(sym.char):
		a.core = a.node.set("stretchy", "false")
	default:
		a.core = a.node
	}
	return a
}

func isArrow(r rune) bool { return '←' <= r && r <= '⇿' || '⟰' <= r && r <= '⟿' }

func letter(r rune, a *alphabet) atom {
	n, glyph := leaf("mi", string(r)), a.glyph(r)
	switch {
	case glyph != r:
		n.text = string(glyph)
	case a == roman || isCapitalGreek(r):
		n.set("mathvariant", "normal")
	default:
		glyph = italic.glyph(r) // which the browser substitutes in a one-letter <mi>
	}
	return atom{node: n, glyph: glyph, slant: metricsOf(glyph).slant}
}
