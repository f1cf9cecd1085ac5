package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"example.com/meritbook/reports/internal/document"
)

// backdrop is pale bars behind a panel's series. It has no axis, and no place in the legend.
type backdrop struct {
	name      string
	x, values []float64
	step      float64 // the least distance between two of x
}

// The tallest bar's share of the panel's height, and each bar's share of its step.
const backdropHeight, backdropWidth = 0.45, 0.8

var backdropColour = rgb(0xdde3ea)

func (p *panel) addBackdrop(source *document.Series) {
	b := &backdrop{name: clean(source.Name), step: math.Inf(1)}
	for i, x := range source.X {
		x = p.x.admit(x)
		if !math.IsNaN(x) && source.Y[i] > 0 {
			b.x, b.values = append(b.x, x), append(b.values, source.Y[i])
		}
	}
	if b.x == nil {
		return
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(b.x)))
	for i := 1; i < len(sorted); i++ {
		b.step = min(b.step, p.x.warp(sorted[i])-p.x.warp(sorted[i-1]))
	}
	if len(sorted) == 1 || len(p.x.categories) > 0 {
		b.step = 1
	}
	p.backdrop = b
}

// backdropBars gives each bar's left, right and height, as shares of the axes.
func (p *panel) backdropBars() [][3]float64 {
	b := p.backdrop
	if b == nil {
		return nil
	}
	width := backdropWidth * b.step / (p.x.warp(p.x.high) - p.x.warp(p.x.low))
	half := clamp(width, 2/p.area.width(), 56/p.area.width()) / 2
	tallest := slices.Max(b.values)
	bars := make([][3]float64, len(b.x))
	for i, x := range b.x {
		centre := p.x.share(x)
		bars[i] = [3]float64{clamp(centre-half, 0, 1), clamp(centre+half, 0, 1), backdropHeight * b.values[i] / tallest}
	}
	return bars
}

func (d *painter) backdrop(p *panel) {
	var path vg.Path
	a := p.area
	for _, bar := range p.backdropBars() {
		b := box{a.left + bar[0]*a.width(), a.bottom - bar[2]*a.height(), a.left + bar[1]*a.width(), a.bottom}
		addPolygon(&path, b.corners()...)
	}
	d.fill(path, backdropColour)
}

type backdropOptions struct {
	Name   string       `json:"name"`
	Colour string       `json:"colour"`
	Bars   [][5]float64 `json:"bars"` // x, value, and then as backdropBars
}

func backdropOf(p *panel) *backdropOptions {
	b := p.backdrop
	if b == nil {
		return nil
	}
	o := &backdropOptions{Name: b.name, Colour: css(backdropColour)}
	for i, bar := range p.backdropBars() {
		o.Bars = append(o.Bars, [5]float64{
			significant(b.x[i], p.x.digits()), significant(b.values[i], 6),
			significant(bar[0], 4), significant(bar[1], 4), significant(bar[2], 3),
		})
	}
	return o
}
