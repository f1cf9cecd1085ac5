package tex

import "strings"

// spelledOut has the commands that GitHub or pandoc refuses, in terms that both know.
var spelledOut = map[string]string{
	`\argmax`: `\mathop{\mathrm{arg\,max}}`, `\argmin`: `\mathop{\mathrm{arg\,min}}`,
	`\bm`: `\boldsymbol`, `\tbinom`: `\binom`, `\dbinom`: `\binom`,
	`\Bigl`: `\Big`, `\bigm`: `\big`, `\Bigm`: `\Big`, `\biggm`: `\bigg`, `\Biggm`: `\Bigg`,
	`\coloneqq`: `{:=}`, `\degree`: `{}^{\circ}`, `\omicron`: `{o}`, `\enspace`: `\;\;`,
	`\euro`: `\text{€}`, `\permil`: `\text{‰}`, `\pounds`: `\text{£}`,
	`\|`: `\Vert{}`, // a table in Markdown would take it for an escaped bar
}

// Portable writes a valid formula on one line, for programs that set TeX themselves.
func Portable(source string) string {
	var b strings.Builder
	p := parser{source: strings.Join(strings.Fields(source), " ")}
	for p.pos < len(p.source) {
		text := p.ahead()
		p.pos += len(text)
		switch {
		case text == `\`: // the end of the formula has taken its space
		case text == `\angl`:
			b.WriteString(`\overline{` + Portable(p.rawArgument()) + `}\vert{}`)
		case text == `\operatorname` && p.accept("*"):
			b.WriteString(`\mathop{\mathrm{` + Portable(p.rawArgument()) + `}}`)
		case text == `\operatorname`:
			b.WriteString(`\mathop{\mathrm{` + Portable(p.rawArgument()) + `}}\nolimits `)
		case spelledOut[text] != "":
			b.WriteString(spelledOut[text])
		default:
			b.WriteString(text)
		}
	}
	return strings.TrimSpace(b.String())
}

// rawArgument gives the source of the next token, or of the next group without its braces.
func (p *parser) rawArgument() string {
	first := p.next()
	if first.text != "{" {
		return first.text
	}
	for depth := 1; p.peek() != ""; {
		switch t := p.next(); t.text {
		case "{":
			depth++
		case "}":
			depth--
			if depth == 0 {
				return p.source[first.offset+1 : t.offset]
			}
		}
	}
	return p.source[first.offset+1:]
}
