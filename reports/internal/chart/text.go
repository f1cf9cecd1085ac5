package chart

import (
	"image/color"
	"math"
	"strings"
	"unicode"
)

// lettering is a size and weight of type.
type lettering struct {
	size float64
	bold bool
}

var (
	titleType  = lettering{size: 12, bold: true}
	axisType   = lettering{size: 12.5}
	legendType = lettering{size: 12}
	noteType   = lettering{size: 11}
)

// leading is the distance between the lines of a title.
const leading = 15

// anchor says which part of a label stands at its position.
type anchor int

const (
	atStart anchor = iota
	atMiddle
	atEnd
)

func (a anchor) share() float64 { return float64(a) / 2 }

// label is one line of text, centred vertically on its position.
type label struct {
	lettering
	text   string
	at     point
	anchor anchor
	turn   float64 // degrees anticlockwise
	colour color.NRGBA
	backed bool // set on a white patch, to be legible over data
}

// bounds is the upright box around the label.
func (l label) bounds() box {
	width := l.width(l.text)
	sin, cos := math.Sincos(l.turn * math.Pi / 180)
	shift := width * (0.5 - l.anchor.share())
	return around(l.at.plus(point{shift * cos, -shift * sin}), width*cos+l.size*sin, width*sin+l.size*cos)
}

// clean makes one line that XML can hold, with no controls that would reorder the text around it.
func clean(s string) string {
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, s)), " ")
}

func cleanAll(texts []string) []string {
	var cleaned []string
	for _, s := range texts {
		cleaned = append(cleaned, clean(s))
	}
	return cleaned
}

func (t lettering) face() *typeface {
	if t.bold {
		return boldFace()
	}
	return regularFace()
}

func (t lettering) width(s string) float64 {
	face, ems := t.face(), 0.0
	for _, r := range s {
		ems += face.advance(r)
	}
	return ems * t.size
}

func (t lettering) widest(texts []string) float64 {
	widest := 0.0
	for _, s := range texts {
		widest = max(widest, t.width(s))
	}
	return widest
}

// fitting is the length in bytes of the longest start of s that is no wider than room.
func (t lettering) fitting(s string, room float64) int {
	face, ems := t.face(), 0.0
	for i, r := range s {
		ems += face.advance(r)
		if ems*t.size > room+1e-6 {
			return i
		}
	}
	return len(s)
}

func (t lettering) shorten(s string, room float64) string {
	if t.fitting(s, room) == len(s) {
		return s
	}
	return strings.TrimSpace(s[:t.fitting(s, room-t.width("…"))]) + "…"
}

// wrap breaks s at spaces into at most the given number of lines, and shortens what is still too long.
func (t lettering) wrap(s string, room float64, most int) []string {
	var lines []string
	for s != "" {
		end := t.fitting(s, room)
		if end == len(s) || len(lines) == most-1 {
			return append(lines, t.shorten(s, room))
		}
		space := strings.LastIndexByte(s[:end+1], ' ')
		if space < 0 {
			return append(lines, t.shorten(s, room))
		}
		lines, s = append(lines, s[:space]), s[space+1:]
	}
	return lines
}

// stacked sets lines one under another, as seen when reading them, from the place of the first.
func stacked(lines []string, first label) []label {
	step := point{0, leading}
	if first.turn == 90 {
		step = point{leading, 0}
	}
	labels := make([]label, len(lines))
	for i, line := range lines {
		labels[i] = first
		labels[i].text, labels[i].at = line, first.at.plus(step.times(float64(i)))
	}
	return labels
}
