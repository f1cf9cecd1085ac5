package tex

import (
	"strconv"
	"strings"

	"example.com/meritbook/internal/lazy"
)

var (
	lengthPattern = lazy.Regexp(`^ *(-?(?:\d{1,3}(?:\.\d*)?|\.\d+)) *([a-z]{2}) *$`)
	// units are in em, for TeX's usual text of 10 points.
	units = map[string]float64{"em": 1, "ex": 0.431, "mu": mu, "pt": 0.1, "mm": 0.285, "cm": 2.845}
)

func parseLength(text string) (float64, bool) {
	match := lengthPattern().FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	count, err := strconv.ParseFloat(match[1], 64)
	unit, known := units[match[2]]
	return count * unit, known && err == nil
}

func horizontalSpace(p *parser, t token, _ scope) (atom, error) {
	length, err := p.name(t)
	if err != nil {
		return atom{}, err
	}
	width, ok := parseLength(length.text)
	if !ok {
		return atom{}, errorAt(length.offset, "%s needs a length such as 4pt or 0.5em", t.text)
	}
	return atom{class: glue, node: space(width)}, nil
}

// rowSkip reads the length in \\[4pt]. As in amsmath, a bracket after a space belongs to the next row.
func (p *parser) rowSkip() (float64, error) {
	if p.ahead() != "[" {
		return 0, nil
	}
	text, _, closed := strings.Cut(p.source[p.pos+1:], "]")
	length, ok := parseLength(text)
	if !closed || !ok {
		return 0, errorAt(p.pos, `\\[ needs a length such as 4pt or 0.5em; put a space before a [ that starts a row`)
	}
	p.pos += len(text) + len("[]")
	return length, nil
}
