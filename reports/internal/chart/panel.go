package chart

import (
	"image/color"
	"math"
	"slices"

	"example.com/meritbook/reports/internal/document"
)

// panel is a document.Panel on its way to being drawn.
type panel struct {
	title, xTitle, yTitle string
	x, y                  *scale
	series                []*series
	guides                []document.Guide
	ordered               bool
	backdrop              *backdrop

	area               box  // inside the axes
	xLabels, yLabels   bool // unless a neighbour on the same scale shows them
	unlisted           bool // the legend cannot serve, so the lines' ends have to name them
	endRoom            float64
	ends, notes, names []note // of lines, points and guides
}

// series holds slices of one length, in which NaN stands for whatever cannot be drawn.
type series struct {
	look
	name            string
	mark            document.Mark
	x, y, low, high []float64 // low and high are nil without an interval
	labels          []string
	entry           int     // in the legend, or -1
	radius          float64 // of markers
	lineWidth       float64
	// A bar's distance from its x and its width, as shares of the axis.
	offset, barWidth float64
}

// A series of more points than this is a cloud: small, translucent and unlabelled.
const cloud = 60

func newPanels(c *document.Chart) []*panel {
	var (
		panels []*panel
		xs, ys []*scale
	)
	for _, source := range c.Panels {
		source.Y.Categories = nil
		p := &panel{
			title: clean(source.Title), xTitle: clean(source.X.Title), yTitle: clean(source.Y.Title),
			x: newScale(source.X), y: newScale(source.Y), ordered: source.Ordered,
		}
		if !c.FreeX {
			p.x = shared(&xs, p.x)
		}
		if !c.FreeY {
			p.y = shared(&ys, p.y)
		}
		for _, s := range source.Series {
			p.add(s)
		}
		for _, g := range source.Guides {
			if y := p.y.admit(g.Y); !math.IsNaN(y) {
				p.guides = append(p.guides, document.Guide{Name: clean(g.Name), Y: y})
				p.y.include(y)
			}
		}
		if source.Behind != nil {
			p.addBackdrop(source.Behind)
		}
		p.makeRoomForBars()
		panels = append(panels, p)
	}
	return panels
}

func (p *panel) add(source document.Series) {
	s := &series{name: clean(source.Name), mark: source.Mark, entry: -1}
	valueAt := func(values []float64, i int) float64 {
		if i >= len(values) {
			return math.NaN()
		}
		return p.y.admit(values[i])
	}
	for i, x := range source.X {
		x = p.x.admit(x)
		if math.IsNaN(x) {
			continue
		}
		y := valueAt(source.Y, i)
		s.x, s.y = append(s.x, x), append(s.y, y)
		p.x.include(x)
		include := func(v float64) {
			if !(x < p.x.fixedLow || x > p.x.fixedHigh) { // what is clipped away does not stretch the other axis
				p.y.include(v)
			}
		}
		include(y)
		if len(source.Low) > 0 && len(source.High) > 0 {
			low, high := valueAt(source.Low, i), valueAt(source.High, i)
			low, high = min(low, high), max(low, high) // NaN if either is
			s.low, s.high = append(s.low, low), append(s.high, high)
			include(low)
			include(high)
		}
		if i < len(source.Labels) {
			s.labels = append(s.labels, clean(source.Labels[i]))
		} else if len(source.Labels) > 0 {
			s.labels = append(s.labels, "")
		}
	}
	p.x.padded = p.x.padded || s.mark == document.Points
	p.series = append(p.series, s)
}

func (p *panel) marked(mark document.Mark) []*series {
	return slices.DeleteFunc(slices.Clone(p.series), func(s *series) bool { return s.mark != mark })
}

// slot is the room for one group of bars, in the warped units of the x axis.
func (p *panel) slot() float64 {
	var xs []float64
	for _, s := range p.marked(document.Bars) {
		xs = append(xs, s.x...)
	}
	slices.Sort(xs)
	xs = slices.Compact(xs)
	if len(xs) < 2 || len(p.x.categories) > 0 {
		return 1
	}
	slot := math.Inf(1)
	for i := 1; i < len(xs); i++ {
		slot = min(slot, p.x.warp(xs[i])-p.x.warp(xs[i-1]))
	}
	return slot
}

func (p *panel) makeRoomForBars() {
	slot := p.slot()
	for _, s := range p.marked(document.Bars) {
		if !p.y.log {
			p.y.include(0)
		}
		p.y.padded = p.y.log // or the least bar could have no height
		if len(s.x) > 0 {
			p.x.least = min(p.x.least, p.x.admit(p.x.unwarp(p.x.warp(slices.Min(s.x))-slot/2)))
			p.x.most = max(p.x.most, p.x.admit(p.x.unwarp(p.x.warp(slices.Max(s.x))+slot/2)))
		}
	}
}

// sizeMarks suits bars, markers and lines to the panel's area.
func (p *panel) sizeMarks() {
	const widestBar = 56
	bars := p.marked(document.Bars)
	slot := min(1, p.slot()/(p.x.warp(p.x.high)-p.x.warp(p.x.low)))
	for i, s := range bars {
		pitch := min(0.8*slot/float64(len(bars)), widestBar/p.area.width())
		s.offset, s.barWidth = (float64(i)-float64(len(bars)-1)/2)*pitch, pitch
		if len(bars) > 1 {
			s.barWidth *= 0.92
		}
	}
	// Whiskers at one category would hide each other, so they stand side by side too.
	whiskered := slices.DeleteFunc(p.marked(document.Points), func(s *series) bool { return s.low == nil })
	for i, s := range whiskered {
		if len(p.x.categories) > 0 {
			spacing := min(0.7*slot/float64(len(whiskered)), 12/p.area.width())
			s.offset = (float64(i) - float64(len(whiskered)-1)/2) * spacing
		}
	}
	for _, s := range p.series {
		s.lineWidth, s.radius = 1.8, 3.5
		if p.area.width() < 300 || len(p.series) > 8 {
			s.lineWidth = 1.5
		}
		if s.mark == document.Line || len(s.x) > cloud || p.area.width() < 14*float64(len(s.x)) {
			s.radius = 2.6
		}
	}
}

// place gives the position of value y at the i-th x of a series.
func (p *panel) place(s *series, i int, y float64) point {
	return point{p.area.left + (p.x.share(s.x[i])+s.offset)*p.area.width(), p.level(y)}
}

func (p *panel) level(y float64) float64 { return p.area.bottom - p.y.share(y)*p.area.height() }

// bar gives the part of a series' i-th bar that lies within the axes, if any does.
func (p *panel) bar(s *series, i int) (box, bool) {
	tip, foot, half := p.place(s, i, s.y[i]), p.level(p.y.base()), s.barWidth*p.area.width()/2
	b := box{
		max(tip.x-half, p.area.left), max(min(tip.y, foot), p.area.top),
		min(tip.x+half, p.area.right), min(max(tip.y, foot), p.area.bottom),
	}
	return b, b.width() > 0 && b.height() >= 0.01
}

// dotted says that a series' i-th point takes a marker. On a line, that is one which has a label or no neighbour.
func (s *series) dotted(i int) bool {
	switch {
	case math.IsNaN(s.y[i]) || s.mark == document.Bars:
		return false
	case s.mark == document.Points, s.labels != nil && s.labels[i] != "" && len(s.x) <= cloud:
		return true
	}
	return (i == 0 || math.IsNaN(s.y[i-1])) && (i == len(s.y)-1 || math.IsNaN(s.y[i+1]))
}

func (s *series) markerColour() color.NRGBA {
	if s.mark == document.Points && len(s.x) > cloud {
		return translucent(s.colour, 0.45)
	}
	return s.colour
}

func (s *series) whiskerColour() color.NRGBA {
	if s.mark == document.Bars {
		return ink
	}
	return s.colour
}

// runs gives the stretches [from, to) of values that no gap interrupts.
func runs(values []float64) [][2]int {
	var found [][2]int
	for i, v := range values {
		switch last := len(found) - 1; {
		case math.IsNaN(v):
		case last >= 0 && found[last][1] == i:
			found[last][1]++
		default:
			found = append(found, [2]int{i, i + 1})
		}
	}
	return found
}
