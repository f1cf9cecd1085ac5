package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/meritbook/reports/internal/document"
)

func allLabels(f *figure) []label {
	labels := slices.Clone(f.titles)
	for _, e := range f.legend {
		labels = append(labels, e.label)
	}
	for _, p := range f.panels {
		if p.xLabels {
			labels = append(labels, p.x.labelsAcross(p.area)...)
		}
		if p.yLabels {
			labels = append(labels, p.y.labelsUpright(p.area)...)
		}
		for _, n := range slices.Concat(p.ends, p.notes, p.names) {
			labels = append(labels, n.label)
		}
	}
	return labels
}

// cover follows a slanting label with small boxes, since one upright box around it is mostly empty.
func cover(l label) []box {
	if l.turn != 45 {
		return []box{l.bounds()}
	}
	var parts []box
	for along := l.size / 2; along < l.width(l.text); along += 2 {
		parts = append(parts, around(l.at.plus(point{-along, along}.times(1/math.Sqrt2)), l.size/math.Sqrt2, l.size/math.Sqrt2))
	}
	return parts
}

func tickTexts(s *scale) string {
	var texts []string
	for _, t := range s.ticks {
		texts = append(texts, strings.Join(t.lines, " "))
	}
	return strings.Join(texts, " ")
}

func TestLabelsNeitherOverlapNorLeaveTheFigure(t *testing.T) {
	for name, c := range gallery() {
		for _, l := range layouts {
			f := arrange(c, l)
			labels := allLabels(f)
			for i, a := range labels {
				if !(box{0, 0, f.width, f.height}).contains(a.bounds()) {
					t.Errorf("%s, layout %d: %q leaves the figure", name, l, a.text)
				}
				for _, b := range labels[:i] {
					if slices.ContainsFunc(cover(a), func(part box) bool { return slices.ContainsFunc(cover(b), part.overlaps) }) {
						t.Errorf("%s, layout %d: %q overlaps %q", name, l, a.text, b.text)
					}
				}
			}
		}
	}
}

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		axis   document.Axis
		values []float64
		want   string
	}{
		{document.Axis{}, []float64{-1800, 2900}, "−2,000 −1,000 0 1,000 2,000 3,000"},
		{document.Axis{}, []float64{0.1, 0.3}, "0.10 0.15 0.20 0.25 0.30"},
		{document.Axis{}, []float64{0, 1, 2}, "0 1 2"},
		{document.Axis{}, []float64{2019, 2022}, "2019 2020 2021 2022"},
		{document.Axis{}, []float64{7}, "6 7 8"},
		{document.Axis{}, []float64{0, 2.5e12}, "0 5×10¹¹ 10¹² 1.5×10¹² 2×10¹² 2.5×10¹²"},
		{document.Axis{Percent: true}, []float64{0, 0.018}, "0.0% 0.5% 1.0% 1.5% 2.0%"},
		{document.Axis{Min: new(0.0), Max: new(45.0)}, []float64{20, 900}, "0 10 20 30 40"},
		{document.Axis{Log: true}, []float64{0.02, 0, -1, 9e4}, "0.01 0.1 1 10 100 1,000 10,000 100,000"},
		{document.Axis{Log: true}, []float64{0.6, 17}, "0.5 1 2 5 10 20"},
		{document.Axis{Log: true}, []float64{1e-10, 1}, "10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰"},
	} {
		s := newScale(test.axis)
		for _, v := range test.values {
			s.include(s.admit(v))
		}
		if s.tickUpright(216); tickTexts(s) != test.want {
			t.Errorf("%v: got %s, want %s", test.values, tickTexts(s), test.want)
		}
	}
}

func TestCodesAreThinnedAndNamesAreNot(t *testing.T) {
	if got := tickTexts(arrange(gallery()["bars29"], Wide).panels[0].x); got != "1 5 9 13 17 21 25 29" {
		t.Errorf("29 classes are labelled %s", got)
	}
	for _, l := range layouts {
		if got := tickTexts(arrange(effects(), l).panels[0].x); got != strings.Join(regions, " ") {
			t.Errorf("layout %d labels the regions %s", l, got)
		}
	}
}

func TestPanelsShareWhatTheyCan(t *testing.T) {
	c := gallery()["mixed"]
	panels := arrange(c, Wide).panels
	if panels[0].y != panels[14].y || panels[0].x != panels[3].x || panels[0].x == panels[1].x {
		t.Error("y should be one scale, and x one for each column")
	}
	if panels[0].y.low != 0 || !panels[0].yLabels || panels[1].yLabels {
		t.Error("bars should rise from a zero that only the first column labels")
	}
	c.FreeY = true
	if panels = arrange(c, Wide).panels; panels[0].y.high <= panels[14].y.high || !panels[1].yLabels {
		t.Error("each free y should have its own range and labels")
	}
}

func TestLegendsAndLineEnds(t *testing.T) {
	charts := gallery()
	for name, want := range map[string]int{"bars18": 0, "free": 0, "ordered": 0, "fits": 5, "systems": 12, "denmark": 4} {
		if got := len(arrange(charts[name], Wide).legend); got != want {
			t.Errorf("%s has %d entries, want %d", name, got, want)
		}
	}
	if got := len(arrange(charts["systems"], Wide).panels[0].ends); got != 12 {
		t.Errorf("%d of 12 lines are labelled", got)
	}
	for _, l := range layouts {
		for _, p := range arrange(charts["ordered"], l).panels {
			first, last := p.series[0], p.series[len(p.series)-1]
			if len(p.ends) < 5 || p.ends[0].series != last || p.ends[len(p.ends)-1].series != first {
				t.Errorf("%s should label its first line, its last and some between", p.title)
			}
			if first.colour != ramp[0] || last.colour != ramp[len(ramp)-1] {
				t.Errorf("%s should span the palette", p.title)
			}
		}
	}
}

func TestASeriesLooksTheSameInEveryPanel(t *testing.T) {
	f := arrange(&document.Chart{Panels: slices.Concat(curves([]string{"a", "b"}).Panels, curves([]string{"b", "c"}).Panels)}, Wide)
	a, b, again := f.panels[0].series[0], f.panels[0].series[1], f.panels[1].series[0]
	if b.colour != again.colour || !slices.Equal(b.dash, again.dash) || b.entry != again.entry {
		t.Error("b changes between panels")
	}
	if a.colour == b.colour || slices.Equal(a.dash, b.dash) {
		t.Error("a and b should differ in both colour and dash")
	}
}

func TestGapsAndClipping(t *testing.T) {
	p := arrange(gallery()["gaps"], Wide).panels[0]
	if s := p.series[0]; !slices.Equal(runs(s.y), [][2]int{{0, 5}, {6, 7}, {8, 21}, {28, 29}}) || !s.dotted(6) || s.dotted(8) {
		t.Error("gaps should break the line, and only lone points take markers")
	}
	p = arrange(gallery()["clipped"], Wide).panels[0]
	lines := p.polylines(p.series[0])
	if len(lines) != 3 || slices.ContainsFunc(slices.Concat(lines...), func(at point) bool { return !p.area.grown(0.1).holds(at) }) {
		t.Errorf("the wave should be cut into three pieces within the axes, not %d", len(lines))
	}
}

func TestArrowsJoinTheirNodes(t *testing.T) {
	for _, c := range []*document.Chart{denmark(), steps(9, 3), steps(23, 5), steps(40, 5)} {
		for _, l := range layouts {
			f := arrange(c, l)
			d, page := f.diagram, box{0, 0, f.width, f.height}
			if len(d.arcs) != len(c.Diagram.Edges) {
				t.Fatalf("%d arcs for %d edges", len(d.arcs), len(c.Diagram.Edges))
			}
			for _, a := range d.arcs {
				if !d.nodeBox(a.From).holds(d.onPage(a.from)) || !d.nodeBox(a.To).holds(d.onPage(a.to)) ||
					!page.holds(d.onPage(a.from.plus(a.out.times(a.height)))) {
					t.Errorf("%d nodes, layout %d: %+v is out of place", len(d.nodes), l, a.Edge)
				}
			}
			if d.nodeBox(0).overlaps(d.nodeBox(1)) {
				t.Errorf("%d nodes overlap in layout %d", len(d.nodes), l)
			}
		}
	}
}
