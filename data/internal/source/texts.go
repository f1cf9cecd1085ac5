package source

import (
	"encoding/xml"
	"io"
	"strconv"
	"strings"

	"example.com/meritbook/internal/lazy"
)

// readTexts reads the texts that cells refer to by their number.
func (b *workbook) readTexts(part string) error {
	if part == "" {
		return nil
	}
	return b.readPart(part, func(r io.Reader) error {
		var text richText
		return eachElement(r, "si", &text, func() bool {
			b.texts = append(b.texts, strings.Clone(text.String()))
			return true
		})
	})
}

// richText is a text that may come in runs of different fonts.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t *richText) decode(decoder *xml.Decoder, start xml.StartElement) error {
	*t = richText{}
	return decoder.DecodeElement(t, &start)
}

func (t *richText) match(p *plainXML) bool {
	return p.take("<si>") && t.matchPlain(p) && p.take("</si>")
}

// matchPlain reads a text without runs.
func (t *richText) matchPlain(p *plainXML) bool {
	if !p.take("<t") || !p.attributes(nil) || !p.take(">") {
		return false
	}
	text, ok := p.text("</t>")
	*t = richText{Plain: text}
	return ok
}

var escapedCharacter = lazy.Regexp(`_x[0-9A-Fa-f]{4}_`)

func (t *richText) String() string {
	text := t.Plain + strings.Join(t.Runs, "")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter().ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern admits only hexadecimals
		return string(rune(code))
	})
}
