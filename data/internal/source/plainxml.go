package source

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"
)

// An element is one of the many like items of a workbook's part: a row, or a shared text.
//
// encoding/xml reads any form of it, but slowly. So the form that spreadsheets write is
// matched directly, and only what departs from it goes to the decoder.
type element interface {
	// decode reads from after the start to the end.
	decode(*xml.Decoder, xml.StartElement) error
	// match reads the whole of it, and reports whether it has the plain form.
	match(*plainXML) bool
}

// eachElement reads each element of that name into e, until yield returns false.
func eachElement(part io.Reader, name string, e element, yield func() bool) error {
	w := &window{part: part}
	decoder := xml.NewDecoder(w)
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		start, isStart := token.(xml.StartElement)
		if !isStart || start.Name.Local != name {
			continue
		}
		if err := e.decode(decoder, start); err != nil {
			return err
		}
		// The decoder stands right after an end tag, and does not miss whole elements taken from there.
		for more := true; more; more = w.takePlain(e) {
			if !yield() {
				return nil
			}
		}
	}
}

// window is the bytes of a part that come next. As an io.ByteReader, it keeps a decoder from reading ahead.
type window struct {
	part   io.Reader
	buffer []byte
	rest   string
	err    error // what follows the rest
	plain  plainXML
}

// leastWindow is the length of element that is sure to lie whole in a window.
const leastWindow = 16 << 10

func (w *window) fill() {
	if len(w.rest) >= leastWindow || w.err != nil {
		return
	}
	if w.buffer == nil {
		w.buffer = make([]byte, 8*leastWindow)
	}
	n, err := fillBuffer(w.part, w.buffer, copy(w.buffer, w.rest))
	w.rest, w.err = string(w.buffer[:n]), err
}

func (w *window) ReadByte() (byte, error) {
	var one [1]byte
	_, err := w.Read(one[:])
	return one[0], err
}

func (w *window) Read(p []byte) (int, error) {
	w.fill()
	if w.rest == "" {
		return 0, w.err
	}
	n := copy(p, w.rest)
	w.rest = w.rest[n:]
	return n, nil
}

// takePlain reads the next element if it has the plain form, and otherwise leaves it.
func (w *window) takePlain(e element) bool {
	w.fill()
	w.plain.rest = w.rest
	w.plain.skipSpace()
	if !e.match(&w.plain) {
		return false
	}
	w.rest = w.plain.rest
	return true
}

// plainXML matches XML that has no entities, comments or prefixed tags, and whose attributes are in double quotes.
type plainXML struct{ rest string }

func (p *plainXML) take(text string) bool {
	if len(p.rest) < len(text) || p.rest[:len(text)] != text {
		return false
	}
	p.rest = p.rest[len(text):]
	return true
}

func (p *plainXML) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\r\n") }

// attributes reads those of a tag whose name has been taken, and hands each to set, which may be nil.
func (p *plainXML) attributes(set func(name, value string) error) bool {
	for p.take(" ") {
		name := p.span(&inName)
		if name == "" {
			return true
		}
		if !p.take(`="`) {
			return false
		}
		value := p.span(&inAttribute)
		if !p.take(`"`) || set != nil && set(name, value) != nil {
			return false
		}
	}
	return true
}

// text reads up to an end tag, and the tag.
func (p *plainXML) text(end string) (string, bool) {
	text := p.span(&inText)
	return text, p.take(end) && utf8.ValidString(text)
}

// span takes the longest run of bytes that are in a set.
func (p *plainXML) span(set *[256]bool) string {
	rest, n := p.rest, 0
	for n < len(rest) && set[rest[n]] {
		n++
	}
	p.rest = rest[n:]
	return rest[:n]
}

var inName, inAttribute, inText, inFormula = func() (name, attribute, text, formula [256]bool) {
	for c := ' '; c < 256; c++ {
		name[c] = c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= ':'
		formula[c] = c != '<'
		text[c] = formula[c] && c != '&'
		attribute[c] = text[c] && c != '"' && c < utf8.RuneSelf
	}
	return name, attribute, text, formula
}()
