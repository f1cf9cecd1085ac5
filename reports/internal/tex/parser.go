package tex

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxDepth keeps our recursion, and the browser's tree of at most 512 levels, in bounds.
const maxDepth = 50

type parser struct {
	source string
	pos    int
}

// A scope is what a part of a formula inherits from the parts around it.
type scope struct {
	style    style
	alphabet *alphabet // nil for TeX's default: italic letters, upright capital Greek
	depth    int
}

func (s scope) in(style style) scope {
	s.style = style
	return s
}

// A token is a command with its backslash, or one character.
type token struct {
	text   string
	offset int
}

// ahead gives the text of the token at the cursor, which may be white space, or "" at the end.
func (p *parser) ahead() string {
	rest := p.source[p.pos:]
	_, n := utf8.DecodeRuneInString(rest)
	if strings.HasPrefix(rest, `\`) {
		for n < len(rest) && isLatin(rune(rest[n])) {
			n++
		}
		if n == 1 {
			_, size := utf8.DecodeRuneInString(rest[1:])
			n += size
		}
	}
	if len(rest) > 1 && rest[0] == '\\' && strings.ContainsRune("\t\n\r", rune(rest[1])) {
		return `\ `
	}
	return rest[:n]
}

// peek moves past white space and gives the text of the next token.
func (p *parser) peek() string {
	p.pos = len(p.source) - len(strings.TrimLeftFunc(p.source[p.pos:], unicode.IsSpace))
	return p.ahead()
}

func (p *parser) next() token {
	text := p.peek()
	p.pos += len(text)
	return token{text, p.pos - len(text)}
}

func (p *parser) accept(text string) bool {
	if p.peek() != text {
		return false
	}
	p.next()
	return true
}

func isLatin(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// terminators end a list. Each has the complaint for when nothing was waiting for it.
var terminators = map[string]string{
	"":        "the formula ends too soon",
	"}":       "} has no matching {",
	"$":       `$ inside a formula; write \$ for a dollar sign`,
	"&":       `& separates columns only in an environment such as aligned; write \& for an ampersand`,
	`\\`:      `\\ separates rows only in an environment such as aligned`,
	`\right`:  `\right has no matching \left`,
	`\middle`: `\middle is not between \left and \right`,
	`\end`:    `\end has no matching \begin`,
}

func (p *parser) misplaced() error {
	t := p.next()
	return errorAt(t.offset, "%s", terminators[t.text])
}

// expect consumes the token that closes open.
func (p *parser) expect(closer string, open token) error {
	if p.accept(closer) {
		return nil
	}
	if p.peek() == "&" || p.peek() == `\\` {
		return errorAt(open.offset, "%s has no matching %s before %s", open.text, closer, p.peek())
	}
	if p.peek() == "$" {
		return p.misplaced()
	}
	return errorAt(open.offset, "%s has no matching %s", open.text, closer)
}

// list parses atoms up to a terminator, which it leaves.
func (p *parser) list(s scope) ([]atom, error) { return p.listUntil("", s) }

func (p *parser) listUntil(closer string, s scope) ([]atom, error) {
	var atoms []atom
	for {
		text := p.peek()
		if _, ends := terminators[text]; ends || text == closer {
			return atoms, nil
		}
		a, err := p.scripted(s)
		if err != nil {
			return nil, err
		}
		atoms = append(atoms, a)
	}
}

// nucleus parses one token with its arguments, or one group. All recursion passes through here.
func (p *parser) nucleus(s scope) (atom, error) {
	t := p.next()
	s.depth++
	if s.depth > maxDepth {
		return atom{}, errorAt(t.offset, "the formula is nested more than %d levels deep", maxDepth)
	}
	if t.text == "{" {
		atoms, err := p.list(s)
		if err != nil {
			return atom{}, err
		}
		return grouped(atoms, s.style), p.expect("}", t)
	}
	if parse, ok := commands[t.text]; ok {
		return parse(p, t, s)
	}
	return single(t, s)
}

// word is nucleus, but keeps a number or an upright name in one piece, so that it is read aloud as one.
func (p *parser) word(s scope) (atom, error) {
	rest, n := p.source[p.pos:], 0
	for n < len(rest) && (isDigit(rune(rest[n])) || rest[n] == '.' && n+1 < len(rest) && isDigit(rune(rest[n+1]))) {
		n++
	}
	tag := "mn"
	if n == 0 && s.alphabet == roman {
		tag, n = "mi", len(rest)-len(strings.TrimLeftFunc(rest, isLatin))
	}
	if n < 2 {
		return p.nucleus(s)
	}
	p.pos += n
	return atom{node: leaf(tag, strings.Map(s.alphabet.glyph, rest[:n]))}, nil
}

// argument parses the group or single token that owner applies to.
func (p *parser) argument(owner token, s scope) (atom, error) {
	if _, ends := terminators[p.peek()]; ends || startsScript(p.peek()) {
		return atom{}, errorAt(owner.offset, "%s is missing an argument", owner.text)
	}
	a, err := p.nucleus(s)
	if err != nil {
		return atom{}, err
	}
	return grouped([]atom{a}, s.style), nil
}

// name reads a braced argument that is not a formula, such as the name of an environment.
func (p *parser) name(owner token) (token, error) {
	open := p.next()
	if open.text != "{" {
		return token{}, errorAt(owner.offset, "%s needs an argument in braces", owner.text)
	}
	text, _, closed := strings.Cut(p.source[p.pos:], "}")
	if !closed {
		return token{}, errorAt(open.offset, "{ has no matching }")
	}
	p.pos += len(text) + 1
	return token{text, open.offset + 1}, nil
}
