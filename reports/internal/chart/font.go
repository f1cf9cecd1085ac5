package chart

import (
	"math"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// Arial and Helvetica have the widths of Liberation Sans, so a layout holds in all three.
const fontFamily = "'Liberation Sans',Arial,Helvetica,sans-serif"

// em is the size that glyphs are loaded at: the fonts' own grid, so that nothing is rounded.
const em = fixed.Int26_6(2048)

// baseline is how far below the middle of a line of text its baseline lies, in ems.
const baseline = 0.35

type typeface struct {
	font *sfnt.Font
	// Latin, Greek and Cyrillic widths are kept, because layouts measure the same labels many times.
	advances [0x500]float64
}

var (
	regularFace = sync.OnceValue(func() *typeface { return loadTypeface(liberationsansregular.TTF) })
	boldFace    = sync.OnceValue(func() *typeface { return loadTypeface(liberationsansbold.TTF) })
)

func loadTypeface(ttf []byte) *typeface {
	parsed, err := sfnt.Parse(ttf)
	if err != nil {
		panic("chart: a font compiled into the program is damaged: " + err.Error())
	}
	t := &typeface{font: parsed}
	for r := range t.advances {
		t.advances[r] = t.lookUp(rune(r))
	}
	return t
}

// lookUp gives a whole em to a character that the font lacks, as a browser's fallback is likely to.
func (t *typeface) lookUp(r rune) float64 {
	glyph, err := t.font.GlyphIndex(nil, r)
	if err != nil || glyph == 0 {
		return 1
	}
	advance, err := t.font.GlyphAdvance(nil, glyph, em, font.HintingNone)
	if err != nil {
		return 1
	}
	return float64(advance) / float64(em)
}

// The font has only some of the superscripts, so all are set as small, raised characters.
const (
	superscripts = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
	raisedSize   = 0.75 // ems
	raisedBy     = 0.38
)

// lowered gives the plain form of a superscript, and any other character as it is.
func lowered(r rune) rune {
	switch {
	case r == '⁻':
		return '−'
	case r == '¹':
		return '1'
	case r == '²' || r == '³':
		return '2' + r - '²'
	case r == '⁰' || r >= '⁴' && r <= '⁹':
		return '0' + r - '⁰'
	}
	return r
}

func (t *typeface) advance(r rune) float64 {
	if plain := lowered(r); plain != r {
		return raisedSize * t.advance(plain)
	}
	if int(r) < len(t.advances) {
		return t.advances[r]
	}
	return t.lookUp(r)
}

// outline gives a label's glyphs as a path, for the formats that carry no fonts.
func (l label) outline() (vg.Path, error) {
	var (
		path vg.Path
		buf  sfnt.Buffer
	)
	face := l.face()
	sin, cos := math.Sincos(l.turn * math.Pi / 180)
	cursor := -l.width(l.text) * l.anchor.share()
	for _, r := range l.text {
		size, drop := l.size, baseline*l.size
		if lowered(r) != r {
			size, drop = raisedSize*l.size, (baseline-raisedBy)*l.size
		}
		place := func(p fixed.Point26_6) vg.Point {
			x, y := cursor+float64(p.X)/float64(em)*size, drop+float64(p.Y)/float64(em)*size
			return l.at.plus(point{x*cos + y*sin, y*cos - x*sin}).vg()
		}
		glyph, err := face.font.GlyphIndex(&buf, lowered(r))
		if err != nil {
			return nil, err
		}
		segments, err := face.font.LoadGlyph(&buf, glyph, em, nil)
		if err != nil {
			return nil, err
		}
		var last vg.Point
		for _, s := range segments {
			a, b, c := place(s.Args[0]), place(s.Args[1]), place(s.Args[2])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
			case sfnt.SegmentOpLineTo:
				path.Line(a)
			case sfnt.SegmentOpQuadTo: // raised to a cubic, the only curve that PDF has
				path.CubeTo(last.Add(a.Sub(last).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(a, b, c)
			}
			last = path[len(path)-1].Pos
		}
		cursor += face.advance(r) * l.size
	}
	return path, nil
}
