package chart

import (
	"fmt"
	"image/color"
	"math"
)

func rgb(v uint32) color.NRGBA { return color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

var (
	white      = rgb(0xffffff)
	ink        = rgb(0x1f2328)
	softInk    = rgb(0x4b535c)
	axisColour = rgb(0x7d858e)
	gridColour = rgb(0xe6e8eb)
)

// palette is Okabe and Ito's without its yellow, which is faint on white, and then five of Paul Tol's.
var palette = []color.NRGBA{
	rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9),
	rgb(0x332288), rgb(0x882255), rgb(0x999933), rgb(0x555555), rgb(0x117733), rgb(0xcc6677),
}

// There are seven dashes to twelve colours, so that a pair of them recurs only after 84 series.
var dashes = [][]float64{nil, {7, 3}, {2, 2.5}, {9, 3, 2, 3}, {13, 4}, {4, 3}, {8, 2.5, 2, 2.5, 2, 2.5}}

var guideDash = []float64{4, 3}

// ramp samples viridis, short of its yellow end.
var ramp = []color.NRGBA{
	rgb(0x440154), rgb(0x46327e), rgb(0x365c8d), rgb(0x277f8e), rgb(0x1fa187), rgb(0x4ac16d), rgb(0xa0da39),
}

// sequential is the colour of step i of n.
func sequential(i, n int) color.NRGBA {
	if n < 2 {
		return palette[0]
	}
	along := float64(i) / float64(n-1) * float64(len(ramp)-1)
	stop := min(int(along), len(ramp)-2)
	return mix(ramp[stop], ramp[stop+1], along-float64(stop))
}

func mix(a, b color.NRGBA, share float64) color.NRGBA {
	between := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.NRGBA{between(a.R, b.R), between(a.G, b.G), between(a.B, b.B), 255}
}

// legible darkens a colour until small text in it stands out from white.
func legible(c color.NRGBA) color.NRGBA {
	const lightest = 100
	luma := 0.2126*float64(c.R) + 0.7152*float64(c.G) + 0.0722*float64(c.B)
	return mix(c, rgb(0), 1-lightest/max(luma, lightest))
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(math.Round(255 * opacity))
	return c
}

// css writes a colour as #rrggbb or #rrggbbaa, and no colour at all as nothing.
func css(c color.NRGBA) string {
	switch c.A {
	case 0:
		return ""
	case 255:
		return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	}
	return fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A)
}

// marker is the symbol of a point.
type marker struct {
	corners []point // within ±1; none for a circle
	weight  float64 // evens out the areas of the shapes
}

var markers = []marker{
	{nil, 1},
	{[]point{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}, 0.9},
	{[]point{{0, -1}, {1, 1}, {-1, 1}}, 1.1},
	{[]point{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}, 1.25},
	{[]point{{-1, -1}, {1, -1}, {0, 1}}, 1.1},
}

// look is what tells a series from the others.
type look struct {
	colour color.NRGBA
	dash   []float64
	marker marker
}

func (l look) bandColour() color.NRGBA { return translucent(l.colour, 0.18) }

// shape is a line, a polygon or a circle, simple enough for every format to draw alike.
type shape struct {
	points []point
	radius float64 // makes a circle around the only point
	colour color.NRGBA
	width  float64 // of a line; 0 fills the shape
	dash   []float64
}

func (m marker) shape(at point, radius float64, colour color.NRGBA) shape {
	if m.corners == nil {
		return shape{points: []point{at}, radius: radius, colour: colour}
	}
	s := shape{colour: colour}
	for _, corner := range m.corners {
		s.points = append(s.points, at.plus(corner.times(radius*m.weight)))
	}
	return s
}
