package chart

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
	"github.com/go-echarts/go-echarts/v2/types"

	"example.com/meritbook/reports/internal/document"
)

// Options gives the JSON from which templates/chart-view.js draws the interactive
// chart, or nil where there are no axes, as in a diagram. It holds no <, > or &,
// so it is safe in a script element.
func Options(c *document.Chart, l Layout) ([]byte, error) {
	if c == nil || c.Diagram != nil || len(c.Panels) == 0 {
		return nil, nil
	}
	f := arrange(c, l)
	o := options{Width: f.width, Height: f.height, Theme: theme{
		Font: fontFamily, Label: css(softInk), Axis: css(axisColour), Grid: css(gridColour), GuideDash: guideDash,
		TickGap: tickGap, TickLength: tickLength, Leading: leading, WhiskerWidth: whiskerWidth,
	}}
	o.Titles = textsOf(f.titles...)
	for _, e := range f.legend {
		entry := entryOptions{Name: e.name, Text: textsOf(e.label)[0],
			Area: [4]float64{hundredths(e.area.left), e.area.top, hundredths(e.area.width()), e.area.height()}}
		for _, s := range e.key {
			entry.Key = append(entry.Key, shapeOf(s))
		}
		o.Legend = append(o.Legend, entry)
	}
	var scales []*scale
	indexOf := func(s *scale) int {
		if !slices.Contains(scales, s) {
			scales, o.Scales = append(scales, s), append(o.Scales, scaleOf(s))
		}
		return slices.Index(scales, s)
	}
	for i, p := range f.panels {
		o.Panels = append(o.Panels, panelOf(p, i, indexOf(p.x), indexOf(p.y)))
	}
	out, err := json.Marshal(o)
	if err != nil {
		return nil, fmt.Errorf("encoding a chart's options: %w", err)
	}
	return out, nil
}

// The types below are mirrored by the JSDoc types of templates/chart-view.js. They
// embed go-echarts' options, and add what those cannot say.

type options struct {
	Width  float64        `json:"width"`
	Height float64        `json:"height"`
	Theme  theme          `json:"theme"`
	Titles []textOptions  `json:"titles,omitempty"`
	Legend []entryOptions `json:"legend,omitempty"`
	Scales []scaleOptions `json:"scales,omitempty"`
	Panels []panelOptions `json:"panels,omitempty"`
}

type theme struct {
	Font         string    `json:"font"`
	Label        string    `json:"label"`
	Axis         string    `json:"axis"`
	Grid         string    `json:"grid"`
	GuideDash    []float64 `json:"guideDash"`
	TickGap      float64   `json:"tickGap"`
	TickLength   float64   `json:"tickLength"`
	Leading      float64   `json:"leading"`
	WhiskerWidth float64   `json:"whiskerWidth"`
}

type textOptions struct {
	Text   string  `json:"text"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Size   float64 `json:"size"`
	Colour string  `json:"colour"`
	Anchor anchor  `json:"anchor,omitempty"`
	Turn   float64 `json:"turn,omitempty"`
	Bold   bool    `json:"bold,omitempty"`
	Backed bool    `json:"backed,omitempty"`
}

type shapeOptions struct {
	Points [][2]float64 `json:"points"`
	Colour string       `json:"colour"`
	Radius float64      `json:"radius,omitempty"`
	Width  float64      `json:"width,omitempty"`
	Dash   []float64    `json:"dash,omitempty"`
}

type entryOptions struct {
	Name string         `json:"name"`
	Text textOptions    `json:"text"`
	Key  []shapeOptions `json:"key,omitempty"`
	Area [4]float64     `json:"area"` // left, top, width, height
}

type noteOptions struct {
	textOptions
	Series int           `json:"series"` // within the panel; -1 for a guide
	Target [2]float64    `json:"target"`
	Leader *shapeOptions `json:"leader,omitempty"`
}

type scaleOptions struct {
	Min        float64   `json:"min"`
	Max        float64   `json:"max"`
	Log        bool      `json:"log,omitempty"`
	Percent    bool      `json:"percent,omitempty"`
	Whole      bool      `json:"whole,omitempty"`
	Years      bool      `json:"years,omitempty"`
	Categories []string  `json:"categories,omitempty"`
	Ticks      []float64 `json:"ticks"`
	Labels     []string  `json:"labels"`
	Size       float64   `json:"size"`
	Turn       float64   `json:"turn,omitempty"`
}

type panelOptions struct {
	Title  string           `json:"title,omitempty"`
	Grid   opts.Grid        `json:"grid"`
	XAxis  opts.XAxis       `json:"xAxis"`
	YAxis  opts.YAxis       `json:"yAxis"`
	Scales [2]int           `json:"scales"`
	Labels [2]bool          `json:"labels"` // whether x and y have tick labels
	Zero   bool             `json:"zero,omitempty"`
	Guides []float64        `json:"guides,omitempty"`
	Series []seriesOptions  `json:"series,omitempty"`
	Behind *backdropOptions `json:"behind,omitempty"`
	Ends   []noteOptions    `json:"ends,omitempty"`
	Notes  []noteOptions    `json:"notes,omitempty"`
}

type seriesOptions struct {
	charts.SingleSeries
	Entry    int       `json:"entry"` // in the legend, or -1
	Dash     []float64 `json:"dash,omitempty"`
	Dots     []int     `json:"dots,omitempty"` // the points of a line that take a marker
	Labels   []string  `json:"labels,omitempty"`
	Interval string    `json:"interval,omitempty"` // the colour of the band or whiskers
	Radius   float64   `json:"radius"`
	Offset   float64   `json:"offset,omitempty"`
	Breadth  float64   `json:"breadth,omitempty"` // of bars; like Offset, a share of the axis
}

func textsOf(labels ...label) []textOptions {
	var texts []textOptions
	for _, l := range labels {
		texts = append(texts, textOptions{Text: l.text, X: hundredths(l.at.x), Y: hundredths(l.at.y), Size: l.size,
			Colour: css(l.colour), Anchor: l.anchor, Turn: l.turn, Bold: l.bold, Backed: l.backed})
	}
	return texts
}

func (p point) pair() [2]float64 { return [2]float64{hundredths(p.x), hundredths(p.y)} }

func shapeOf(s shape) shapeOptions {
	o := shapeOptions{Colour: css(s.colour), Radius: s.radius, Width: s.width, Dash: s.dash}
	for _, p := range s.points {
		o.Points = append(o.Points, p.pair())
	}
	return o
}

func notesOf(p *panel, notes []note) []noteOptions {
	var all []noteOptions
	for _, n := range notes {
		o := noteOptions{
			textOptions: textsOf(n.label)[0],
			Series:      slices.Index(p.series, n.series),
			Target:      n.target.pair(),
		}
		if n.leader != nil {
			o.Leader = new(shapeOf(n.leaderShape()))
		}
		all = append(all, o)
	}
	return all
}

func scaleOf(s *scale) scaleOptions {
	o := scaleOptions{
		Min: s.low, Max: s.high, Log: s.log, Percent: s.percent, Whole: !s.fractional && !s.percent,
		Years: s.years(), Categories: s.categories, Size: s.lettering.size, Turn: s.turn,
		Ticks: []float64{}, Labels: []string{},
	}
	for _, t := range s.ticks {
		o.Ticks, o.Labels = append(o.Ticks, t.value), append(o.Labels, strings.Join(t.lines, "\n"))
	}
	return o
}

func panelOf(p *panel, index, x, y int) panelOptions {
	pixels := func(v float64) string { return string(appendLengths(nil, v)) }
	o := panelOptions{
		Title: p.title,
		Grid: opts.Grid{Left: pixels(p.area.left), Top: pixels(p.area.top),
			Width: pixels(p.area.width()), Height: pixels(p.area.height())},
		XAxis: opts.XAxis{
			Name:      p.xTitle,
			GridIndex: index,
			SplitLine: &opts.SplitLine{Show: opts.Bool(p.griddedAcross())},
		},
		YAxis:  opts.YAxis{Name: p.yTitle, GridIndex: index},
		Scales: [2]int{x, y}, Labels: [2]bool{p.xLabels, p.yLabels}, Zero: p.crossesZero(),
		Behind: backdropOf(p), Ends: notesOf(p, p.ends), Notes: notesOf(p, slices.Concat(p.names, p.notes)),
	}
	for _, g := range p.guides {
		o.Guides = append(o.Guides, g.Y)
	}
	for _, s := range p.series {
		o.Series = append(o.Series, seriesOf(p, s, index))
	}
	return o
}

func seriesOf(p *panel, s *series, index int) seriesOptions {
	o := seriesOptions{
		SingleSeries: charts.SingleSeries{Name: s.name, XAxisIndex: index, YAxisIndex: index, Data: rowsOf(p, s),
			ItemStyle: &opts.ItemStyle{Color: css(s.markerColour())}},
		Entry: s.entry, Labels: s.labels, Radius: s.radius,
		Offset: significant(s.offset, 4), Breadth: significant(s.barWidth, 4),
	}
	if s.low != nil {
		o.Interval = css(s.whiskerColour())
	}
	if s.mark == document.Bars {
		o.Type = types.ChartBar
		return o
	}
	o.Type, o.Symbol, o.SymbolSize = types.ChartScatter, s.marker.symbol(), hundredths(2*s.radius*s.marker.weight)
	if s.mark == document.Line {
		o.Type, o.Dash, o.LineStyle = types.ChartLine, s.dash, &opts.LineStyle{Width: float32(s.lineWidth)}
		if s.low != nil {
			o.Interval = css(s.bandColour())
		}
		for i := range s.y {
			if s.dotted(i) {
				o.Dots = append(o.Dots, i)
			}
		}
	}
	return o
}

func (m marker) symbol() string {
	if m.corners == nil {
		return "circle"
	}
	path := []byte("path://M")
	for i, corner := range m.corners {
		if i > 0 {
			path = append(path, 'L')
		}
		path = appendLengths(path, corner.x, corner.y)
	}
	return string(path) + "Z"
}

// rowsOf writes [x, y] or [x, y, low, high] for each point, with null for a gap.
func rowsOf(p *panel, s *series) json.RawMessage {
	xDigits, yDigits := p.x.digits(), p.y.digits()
	out := []byte{'['}
	for i, x := range s.x {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendValue(append(out, '['), x, xDigits)
		out = appendValue(append(out, ','), s.y[i], yDigits)
		if s.low != nil {
			out = appendValue(append(out, ','), s.low[i], yDigits)
			out = appendValue(append(out, ','), s.high[i], yDigits)
		}
		out = append(out, ']')
	}
	return append(out, ']')
}

// digits is the precision that tooltips show: six, or more where the axis is short beside its values.
func (s *scale) digits() int {
	lost := math.Log10(max(math.Abs(s.low), math.Abs(s.high)) / (s.high - s.low))
	return int(clamp(5+lost, 6, 15))
}

// appendValue keeps every digit before the decimal point, so that counts and amounts stay exact.
func appendValue(out []byte, v float64, digits int) []byte {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return append(out, "null"...)
	case size >= math.Pow10(digits) && size < 1e15:
		return strconv.AppendFloat(out, v, 'f', 0, 64)
	}
	return strconv.AppendFloat(out, v, 'g', digits, 64)
}
