package source

import (
	"encoding/xml"
	"errors"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// storedRow is a row as the sheet has it.
type storedRow struct {
	line   int // not above 0 if it only follows the last
	hidden bool
	cells  []storedCell
}

// storedCell is a cell as the sheet has it.
type storedCell struct {
	column            int // −1 if it only follows the last
	style             int
	kind, value       string
	formula, hasValue bool
}

func (r *storedRow) reset() { *r = storedRow{cells: r.cells[:0]} }

func (r *storedRow) newCell() *storedCell {
	r.cells = append(r.cells, storedCell{column: -1})
	return &r.cells[len(r.cells)-1]
}

// set takes an attribute. One that is malformed counts as absent.
func (r *storedRow) set(name, value string) error {
	switch name {
	case "r":
		if line, err := strconv.Atoi(value); err == nil {
			r.line = line
		}
	case "hidden":
		r.hidden, _ = strconv.ParseBool(value)
	}
	return nil
}

// set takes an attribute.
func (c *storedCell) set(name, value string) error {
	switch {
	case value == "":
	case name == "t":
		c.kind = value
	case name == "s":
		c.style, _ = strconv.Atoi(value) // the default style serves for one that is malformed
	case name == "r":
		column, _, err := excelize.CellNameToCoordinates(value)
		c.column = column - 1
		return err
	}
	return nil
}

func (c *storedCell) setValue(value string) {
	c.value = value
	c.hasValue = value != "" || c.kind == "str"
}

func (c *storedCell) setText(text richText) {
	c.value = text.String()
	c.hasValue = true
}

func (r *storedRow) match(p *plainXML) bool {
	r.reset()
	if !p.take("<row") || !p.attributes(r.set) {
		return false
	}
	if !p.take(">") {
		return p.take("/>")
	}
	for p.take("<c") {
		if !r.newCell().match(p) {
			return false
		}
	}
	return p.take("</row>")
}

// match reads what follows "<c".
func (c *storedCell) match(p *plainXML) bool {
	if !p.attributes(c.set) {
		return false
	}
	if !p.take(">") {
		return p.take("/>")
	}
	c.formula = p.take("<f")
	if c.formula && !skipFormula(p) {
		return false
	}
	switch {
	case p.take("<v>"):
		value, ok := p.text("</v>")
		c.setValue(value)
		return ok && p.take("</c>")
	case p.take("<is>"):
		var text richText
		ok := text.matchPlain(p)
		c.setText(text)
		return ok && p.take("</is></c>")
	}
	return p.take("</c>")
}

// skipFormula reads what follows "<f".
func skipFormula(p *plainXML) bool {
	if !p.attributes(nil) {
		return false
	}
	if !p.take(">") {
		return p.take("/>")
	}
	p.span(&inFormula)
	return p.take("</f>")
}

func (r *storedRow) decode(decoder *xml.Decoder, start xml.StartElement) error {
	r.reset()
	if err := eachAttribute(start, r.set); err != nil {
		return err
	}
	return eachChild(decoder, func(child xml.StartElement) error {
		if child.Name.Local != "c" {
			return decoder.Skip()
		}
		return r.newCell().decode(decoder, child)
	})
}

func (c *storedCell) decode(decoder *xml.Decoder, start xml.StartElement) error {
	if err := eachAttribute(start, c.set); err != nil {
		return err
	}
	return eachChild(decoder, func(child xml.StartElement) error {
		switch child.Name.Local {
		case "v":
			value, err := textIn(decoder)
			c.setValue(value)
			return err
		case "is":
			var text richText
			err := text.decode(decoder, child)
			c.setText(text)
			return err
		case "f":
			c.formula = true
		}
		return decoder.Skip()
	})
}

// eachAttribute passes over those of other namespaces.
func eachAttribute(start xml.StartElement, set func(name, value string) error) error {
	for _, a := range start.Attr {
		if a.Name.Space != "" {
			continue
		}
		if err := set(a.Name.Local, a.Value); err != nil {
			return err
		}
	}
	return nil
}

// eachChild reads to the end of the open element. Visit must read each child to its end.
func eachChild(decoder *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.EndElement:
			return nil
		case xml.StartElement:
			if err := visit(token); err != nil {
				return err
			}
		}
	}
}

// textIn reads the open element's text, and its end.
func textIn(decoder *xml.Decoder) (text string, err error) {
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.CharData:
			text += string(token)
		case xml.StartElement:
			return "", errors.New("a cell's value holds an element")
		case xml.EndElement, nil:
			return text, err
		}
	}
}
