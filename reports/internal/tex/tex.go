// Package tex turns a subset of TeX, listed in docs/maths.md, into MathML Core, and supplies
// the font that sets it.
//
// A browser spaces an operator by its character alone, so it cannot tell a sign from a
// subtraction and puts nothing after "ln". We therefore parse into TeX's atoms, apply TeX's
// spacing rules and write every space out. Lengths are in em.
package tex

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault in a formula.
type Error struct {
	Offset int // in bytes from the start of the source
	Cause  string
}

// Error gives the cause alone: only the caller can turn the offset into a line and column.
func (e *Error) Error() string { return e.Cause }

func errorAt(offset int, format string, args ...any) error {
	return &Error{Offset: offset, Cause: fmt.Sprintf(format, args...)}
}

// MathML gives the <math> element for a formula, set on a line of its own if display is true.
// The element is safe to put in HTML as it is. Any error is an *Error.
func MathML(source string, display bool) (string, error) {
	if err := checkCharacters(source); err != nil {
		return "", err
	}
	root, outer := element("math"), scope{style: textStyle}
	if display {
		root.set("display", "block")
		outer.style = displayStyle
	}
	p := parser{source: source}
	atoms, err := p.list(outer)
	if err != nil {
		return "", err
	}
	if p.peek() != "" {
		return "", p.misplaced()
	}
	root.children = spaced(atoms, outer.style)
	var out strings.Builder
	root.write(&out)
	return out.String(), nil
}

// checkCharacters refuses what XML cannot hold even when escaped.
func checkCharacters(source string) error {
	for i, r := range source {
		switch {
		case r == utf8.RuneError:
			return errorAt(i, "the formula is not valid UTF-8")
		case r == 0xFFFE, r == 0xFFFF, unicode.IsControl(r) && !strings.ContainsRune("\t\n\r", r):
			return errorAt(i, "character %U cannot appear in a formula", r)
		}
	}
	return nil
}
