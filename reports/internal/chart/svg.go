package chart

import (
	"fmt"
	"html"
	"image/color"
	"strings"

	"gonum.org/v1/plot/vg"

	"example.com/meritbook/reports/internal/document"
)

// SVG draws the chart as a file that can also be inlined in HTML as it is: it has real text, and no ids or styles.
func SVG(c *document.Chart, l Layout) ([]byte, error) {
	f := arrange(c, l)
	s := &svgCanvas{out: fmt.Appendf(make([]byte, 0, 16<<10),
		`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]g %[2]g" width="%[1]g" height="%[2]g"`+
			` font-family="%s" fill="none" stroke-linejoin="round">`+"\n", f.width, f.height, fontFamily)}
	if err := (&painter{canvas: s, setText: s.text}).figure(f); err != nil {
		return nil, err
	}
	s.endGroup()
	return append(s.out, "</svg>\n"...), nil
}

// pen is the state that a canvas keeps between calls.
type pen struct {
	colour color.NRGBA
	width  vg.Length
	dash   []vg.Length
}

func (p *pen) SetColor(c color.Color)                       { p.colour, _ = color.NRGBAModel.Convert(c).(color.NRGBA) }
func (p *pen) SetLineWidth(width vg.Length)                 { p.width = width }
func (p *pen) SetLineDash(pattern []vg.Length, _ vg.Length) { p.dash = pattern }

// svgCanvas writes a fraction of the bytes that vgsvg does, which matters to a page of sixty figures.
type svgCanvas struct {
	pen
	out []byte
	// group is the style of the open <g>, which a run of like labels shares.
	group   textStyle
	grouped bool
}

type textStyle struct {
	lettering
	anchor anchor
	colour color.NRGBA
}

func (s *svgCanvas) Fill(path vg.Path) {
	s.beginPath(path, "fill")
	s.out = append(s.out, "/>\n"...)
}

func (s *svgCanvas) Stroke(path vg.Path) {
	s.beginPath(path, "stroke")
	if s.width != 1 {
		s.attribute("stroke-width", s.width)
	}
	if len(s.dash) > 0 {
		s.attribute("stroke-dasharray", s.dash...)
	}
	s.out = append(s.out, "/>\n"...)
}

func (s *svgCanvas) attribute(name string, values ...vg.Length) {
	s.out = append(append(append(s.out, ' '), name...), `="`...)
	s.out = append(appendLengths(s.out, values...), '"')
}

func (s *svgCanvas) command(letter byte, values ...vg.Length) {
	s.out = appendLengths(append(s.out, letter), values...)
}

func (s *svgCanvas) beginPath(path vg.Path, paint string) {
	s.endGroup()
	s.out = append(s.out, `<path d="`...)
	var last vg.Point
	for _, c := range path {
		switch {
		case c.Type == vg.MoveComp:
			s.command('M', c.Pos.X, c.Pos.Y)
		case c.Type == vg.LineComp && c.Pos.Y == last.Y:
			s.command('H', c.Pos.X)
		case c.Type == vg.LineComp && c.Pos.X == last.X:
			s.command('V', c.Pos.Y)
		case c.Type == vg.LineComp:
			s.command('L', c.Pos.X, c.Pos.Y)
		case c.Type == vg.CurveComp:
			s.command('C', c.Control[0].X, c.Control[0].Y, c.Control[1].X, c.Control[1].Y, c.Pos.X, c.Pos.Y)
		case c.Type == vg.ArcComp:
			s.command('a', c.Radius, c.Radius, 0, 0, 1, -2*c.Radius, 0, c.Radius, c.Radius, 0, 0, 1, 2*c.Radius, 0)
		default:
			s.command('Z')
		}
		last = c.Pos
	}
	// Opacity is an attribute of its own, because drawing programs do not all read #rrggbbaa.
	s.out = fmt.Appendf(s.out, `" %s="%s"`, paint, css(translucent(s.colour, 1)))
	if s.colour.A < 255 {
		s.attribute("opacity", vg.Length(s.colour.A)/255)
	}
}

func (s *svgCanvas) endGroup() {
	if s.grouped {
		s.out, s.grouped = append(s.out, "</g>\n"...), false
	}
}

func (s *svgCanvas) text(l label) {
	if style := (textStyle{l.lettering, l.anchor, l.colour}); !s.grouped || style != s.group {
		s.endGroup()
		s.group, s.grouped = style, true
		s.out = fmt.Appendf(s.out, `<g fill="%s" font-size="%g"%s`, css(l.colour), l.size,
			[]string{atStart: "", atMiddle: ` text-anchor="middle"`, atEnd: ` text-anchor="end"`}[l.anchor])
		if l.bold {
			s.out = append(s.out, ` font-weight="bold"`...)
		}
		s.out = append(s.out, '>')
	}
	s.out = append(s.out, "<text"...)
	s.attribute("x", vg.Length(l.at.x))
	s.attribute("y", vg.Length(l.at.y+baseline*l.size))
	if l.turn != 0 {
		s.out = append(appendLengths(append(s.out, ` transform="rotate(`...), -l.turn, l.at.x, l.at.y), `)"`...)
	}
	s.out = append(s.out, '>')
	if base := strings.TrimRight(l.text, superscripts); base != l.text && strings.HasSuffix(base, "10") {
		s.out = append(append(s.out, html.EscapeString(base)...), "<tspan"...)
		s.attribute("dy", vg.Length(-raisedBy*l.size))
		s.attribute("font-size", vg.Length(raisedSize*l.size))
		s.out = fmt.Appendf(s.out, ">%s</tspan>", strings.Map(lowered, l.text[len(base):]))
	} else {
		s.out = append(s.out, html.EscapeString(l.text)...)
	}
	s.out = append(s.out, "</text>"...)
}
