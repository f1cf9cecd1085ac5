package tex

import (
	"sync"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
)

// metrics are the measures of a glyph that TeX's rules need and Chromium does not apply.
type metrics struct {
	width, height, depth float64
	slant                float64 // italic correction
	skew                 float64 // from the middle of the letter's box to where an accent belongs
}

const unitsPerEm = 1000

type mathFont struct {
	*sfnt.Font
	slants, accentPositions map[int]float64 // by glyph
}

var loadFont = sync.OnceValues(func() (mathFont, error) {
	parsed, err := sfnt.Parse(lmmath.TTF)
	f := mathFont{Font: parsed}
	for _, table := range fontTables(lmmath.TTF) {
		if table.tag == "MATH" {
			glyphInfo := follow(table.data, 6)
			f.slants, f.accentPositions = glyphValues(follow(glyphInfo, 0)), glyphValues(follow(glyphInfo, 2))
		}
	}
	return f, err
})

// metricsOf gives zeros for a character that the font lacks.
func metricsOf(r rune) metrics {
	if known, ok := measured.Load(r); ok {
		return known.(metrics)
	}
	m := measure(r)
	measured.Store(r, m)
	return m
}

// measured maps characters to their metrics, since bounds come from tracing the outline.
var measured sync.Map

func measure(r rune) metrics {
	f, err := loadFont()
	if err != nil {
		return metrics{}
	}
	glyph, err := f.GlyphIndex(nil, r)
	if err != nil || glyph == 0 {
		return metrics{}
	}
	// At this size, one unit of the fixed-point results is one unit of the font.
	bounds, advance, err := f.GlyphBounds(nil, glyph, unitsPerEm, font.HintingNone)
	if err != nil {
		return metrics{}
	}
	m := metrics{
		width:  float64(advance) / unitsPerEm,
		height: float64(-bounds.Min.Y) / unitsPerEm,
		depth:  float64(bounds.Max.Y) / unitsPerEm,
		slant:  f.slants[int(glyph)],
	}
	if position, ok := f.accentPositions[int(glyph)]; ok {
		m.skew = position - m.width/2
	}
	return m
}

func number(table []byte, at int) int { return int(bigEndian.Uint16(table[at:])) }

// follow gives the subtable that the offset at a position points to.
func follow(table []byte, at int) []byte { return table[number(table, at):] }

// glyphValues reads a subtable that holds one length for each glyph that it covers.
func glyphValues(table []byte) map[int]float64 {
	values := make(map[int]float64, number(table, 2))
	for i, glyph := range coverage(follow(table, 0)) {
		values[glyph] = float64(int16(number(table, 4+4*i))) / unitsPerEm
	}
	return values
}

// coverage reads a set of glyphs, stored as a list (format 1) or as ranges (format 2).
func coverage(table []byte) []int {
	var glyphs []int
	for i := range number(table, 2) {
		if number(table, 0) == 1 {
			glyphs = append(glyphs, number(table, 4+2*i))
			continue
		}
		for glyph := number(table, 4+6*i); glyph <= number(table, 6+6*i); glyph++ {
			glyphs = append(glyphs, glyph)
		}
	}
	return glyphs
}
