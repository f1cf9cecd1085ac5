package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/meritbook/reports/internal/document"
)

// canvas is the part of vg.Canvas that figures need.
type canvas interface {
	SetColor(color.Color)
	SetLineWidth(vg.Length)
	SetLineDash(pattern []vg.Length, offset vg.Length)
	Stroke(vg.Path)
	Fill(vg.Path)
}

// painter draws a figure on a canvas.
type painter struct {
	canvas canvas
	// setText writes real text. Without it, glyphs are filled as outlines.
	setText func(label)
	err     error
}

const (
	tickLength   = 4
	whiskerWidth = 1.2
	leaderWidth  = 0.7
)

func (d *painter) figure(f *figure) error {
	d.shapes(shape{points: box{0, 0, f.width, f.height}.corners(), colour: white})
	for _, e := range f.legend {
		d.shapes(e.key...)
		d.labels(e.label)
	}
	for _, p := range f.panels {
		d.panel(p)
	}
	if f.diagram != nil {
		d.diagram(f.diagram)
	}
	d.labels(f.titles...)
	return d.err
}

func (d *painter) fill(path vg.Path, colour color.NRGBA) {
	if len(path) > 0 {
		d.canvas.SetColor(colour)
		d.canvas.Fill(path)
	}
}

func (d *painter) stroke(path vg.Path, colour color.NRGBA, width float64, dash []float64) {
	if len(path) == 0 {
		return
	}
	pattern := make([]vg.Length, len(dash))
	for i, length := range dash {
		pattern[i] = vg.Length(length)
	}
	d.canvas.SetColor(colour)
	d.canvas.SetLineWidth(vg.Length(width))
	d.canvas.SetLineDash(pattern, 0)
	d.canvas.Stroke(path)
}

func (s shape) addTo(path *vg.Path) {
	switch {
	case s.radius > 0:
		addCircle(path, s.points[0], s.radius)
	case s.width > 0:
		addLine(path, s.points...)
	default:
		addPolygon(path, s.points...)
	}
}

func (d *painter) shapes(shapes ...shape) {
	for _, s := range shapes {
		var path vg.Path
		s.addTo(&path)
		if s.width > 0 {
			d.stroke(path, s.colour, s.width, s.dash)
		} else {
			d.fill(path, s.colour)
		}
	}
}

func (d *painter) labels(labels ...label) {
	for _, l := range labels {
		if l.text == "" {
			continue
		}
		if l.backed {
			d.shapes(shape{points: l.bounds().grown(1.5).corners(), colour: white})
		}
		if d.setText != nil {
			d.setText(l)
			continue
		}
		path, err := l.outline()
		if err != nil {
			d.err = err
		}
		d.fill(path, l.colour)
	}
}

func (d *painter) panel(p *panel) {
	d.backdrop(p)
	d.grid(p)
	for _, s := range p.marked(document.Line) {
		d.band(p, s)
	}
	for _, s := range p.marked(document.Bars) {
		var bars vg.Path
		for i := range s.x {
			if b, ok := p.bar(s, i); ok {
				addPolygon(&bars, b.corners()...)
			}
		}
		d.fill(bars, s.colour)
		d.whiskers(p, s)
	}
	d.axes(p)
	for _, s := range p.marked(document.Line) {
		var path vg.Path
		for _, line := range p.polylines(s) {
			addLine(&path, line...)
		}
		d.stroke(path, s.colour, s.lineWidth, s.dash)
		d.markers(p, s)
	}
	for _, s := range p.marked(document.Points) {
		d.whiskers(p, s)
		d.markers(p, s)
	}
	for _, notes := range [][]note{p.ends, p.names, p.notes} {
		for _, n := range notes {
			if n.leader != nil {
				d.shapes(n.leaderShape())
			}
			d.labels(n.label)
		}
	}
}

func (n note) leaderShape() shape {
	return shape{points: n.leader, colour: mix(n.series.colour, white, 0.45), width: leaderWidth}
}

func (p *panel) addRule(path *vg.Path, y float64) {
	if level := p.level(y); p.area.holds(point{p.area.left, level}) {
		addLine(path, point{p.area.left, crisp(level)}, point{p.area.right, crisp(level)})
	}
}

func (d *painter) grid(p *panel) {
	var lines vg.Path
	for _, t := range p.y.ticks {
		p.addRule(&lines, t.value)
	}
	if p.griddedAcross() {
		for _, t := range p.x.ticks {
			x := crisp(p.area.left + p.x.share(t.value)*p.area.width())
			addLine(&lines, point{x, p.area.top}, point{x, p.area.bottom})
		}
	}
	d.stroke(lines, gridColour, 1, nil)
}

// griddedAcross says that upright lines help: on a numeric axis, and to lead from a turned name to its point.
func (p *panel) griddedAcross() bool {
	return len(p.marked(document.Bars)) == 0 && (len(p.x.categories) == 0 || p.x.turn != 0)
}

// crossesZero says that values have both signs, so that zero deserves a line.
func (p *panel) crossesZero() bool { return p.y.low < 0 && p.y.high >= 0 }

func (d *painter) axes(p *panel) {
	var axes, guides vg.Path
	foot := crisp(p.area.bottom)
	addLine(&axes, point{p.area.left, foot}, point{p.area.right, foot})
	for _, t := range p.x.ticks {
		x := crisp(p.area.left + p.x.share(t.value)*p.area.width())
		addLine(&axes, point{x, foot}, point{x, foot + tickLength})
	}
	if p.crossesZero() {
		p.addRule(&axes, 0)
	}
	d.stroke(axes, axisColour, 1, nil)
	for _, g := range p.guides {
		p.addRule(&guides, g.Y)
	}
	d.stroke(guides, softInk, 1, guideDash)
	if p.xLabels {
		d.labels(p.x.labelsAcross(p.area)...)
	}
	if p.yLabels {
		d.labels(p.y.labelsUpright(p.area)...)
	}
}

// clipper cuts lines and polygons at the area's edges, so that no format needs clipping paths and their ids.
func (p *panel) clipper() *draw.Canvas {
	b := p.area.grown(0.01)
	return &draw.Canvas{Rectangle: vg.Rectangle{Min: point{b.left, b.top}.vg(), Max: point{b.right, b.bottom}.vg()}}
}

func fromVG(points []vg.Point) []point {
	converted := make([]point, len(points))
	for i, p := range points {
		converted[i] = point{float64(p.X), float64(p.Y)}
	}
	return converted
}

// polylines gives the visible stretches of a line, and nothing for other marks.
func (p *panel) polylines(s *series) [][]point {
	if s.mark != document.Line {
		return nil
	}
	var lines [][]point
	for _, run := range runs(s.y) {
		var line []vg.Point
		for i := run[0]; i < run[1]; i++ {
			line = append(line, p.place(s, i, s.y[i]).vg())
		}
		for _, piece := range p.clipper().ClipLinesXY(line) {
			lines = append(lines, fromVG(piece))
		}
	}
	return lines
}

func (d *painter) band(p *panel, s *series) {
	var path vg.Path
	for _, run := range runs(s.low) {
		var outline []vg.Point
		for i := run[0]; i < run[1]; i++ {
			outline = append(outline, p.place(s, i, s.high[i]).vg())
		}
		for i := run[1] - 1; i >= run[0]; i-- {
			outline = append(outline, p.place(s, i, s.low[i]).vg())
		}
		if len(outline) == 2 { // a lone interval has no width of its own
			half := vg.Point{X: 3}
			outline = []vg.Point{outline[0].Sub(half), outline[0].Add(half), outline[1].Add(half), outline[1].Sub(half)}
		}
		if visible := p.clipper().ClipPolygonXY(outline); len(visible) > 2 {
			addPolygon(&path, fromVG(visible)...)
		}
	}
	d.fill(path, s.bandColour())
}

func (d *painter) whiskers(p *panel, s *series) {
	var path vg.Path
	for i := range s.low {
		low, high := p.place(s, i, s.low[i]), p.place(s, i, s.high[i])
		from, to := point{low.x, min(low.y, p.area.bottom)}, point{low.x, max(high.y, p.area.top)}
		if math.IsNaN(s.low[i]) || !p.area.holds(from) || !p.area.holds(to) {
			continue
		}
		addLine(&path, from, to)
		for _, end := range []point{low, high} {
			if p.area.holds(end) { // an end without a cap runs on beyond the axis
				addLine(&path, end.plus(point{-s.radius, 0}), end.plus(point{s.radius, 0}))
			}
		}
	}
	d.stroke(path, s.whiskerColour(), whiskerWidth, nil)
}

func (d *painter) markers(p *panel, s *series) {
	var path vg.Path
	colour := s.markerColour()
	for i, y := range s.y {
		if !s.dotted(i) || !p.area.holds(p.place(s, i, y)) {
			continue
		}
		s.marker.shape(p.place(s, i, y), s.radius, colour).addTo(&path)
		if colour.A < 255 { // filled one by one, translucent markers darken where they pile up
			d.fill(path, colour)
			path = path[:0]
		}
	}
	d.fill(path, colour)
}
