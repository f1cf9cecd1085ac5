package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

type point struct{ x, y float64 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) times(k float64) point { return point{p.x * k, p.y * k} }
func (p point) vg() vg.Point          { return vg.Point{X: vg.Length(p.x), Y: vg.Length(p.y)} }

type box struct{ left, top, right, bottom float64 }

func around(p point, width, height float64) box {
	return box{p.x - width/2, p.y - height/2, p.x + width/2, p.y + height/2}
}

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }
func (b box) centre() point   { return point{(b.left + b.right) / 2, (b.top + b.bottom) / 2} }

func (b box) grown(by float64) box {
	return box{b.left - by, b.top - by, b.right + by, b.bottom + by}
}

func (b box) overlaps(o box) bool {
	return b.left < o.right && o.left < b.right && b.top < o.bottom && o.top < b.bottom
}

func (b box) contains(o box) bool {
	return b.left <= o.left && o.right <= b.right && b.top <= o.top && o.bottom <= b.bottom
}

// holds allows for rounding, so that a value at the very end of an axis counts as on it.
func (b box) holds(p point) bool { return b.grown(0.01).contains(around(p, 0, 0)) }

func (b box) corners() []point {
	return []point{{b.left, b.top}, {b.right, b.top}, {b.right, b.bottom}, {b.left, b.bottom}}
}

func addLine(path *vg.Path, points ...point) {
	for i, p := range points {
		if i == 0 {
			path.Move(p.vg())
		} else {
			path.Line(p.vg())
		}
	}
}

func addPolygon(path *vg.Path, points ...point) {
	addLine(path, points...)
	path.Close()
}

// addCircle is the only source of arcs, so canvases may take every arc for a full turn.
func addCircle(path *vg.Path, centre point, radius float64) {
	path.Move(point{centre.x + radius, centre.y}.vg())
	path.Arc(centre.vg(), vg.Length(radius), 0, 2*math.Pi)
	path.Close()
}

// kappa places the control points of the Bézier curve that best follows a quarter circle.
const kappa = 0.5523

func addRounded(path *vg.Path, b box, radius float64) {
	arriving := []point{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}
	for i, corner := range b.corners() {
		in, out := arriving[i].times(-radius), arriving[(i+1)%4].times(radius)
		if i == 0 {
			path.Move(corner.plus(in).vg())
		} else {
			path.Line(corner.plus(in).vg())
		}
		path.CubeTo(corner.plus(in.times(1-kappa)).vg(), corner.plus(out.times(1-kappa)).vg(), corner.plus(out).vg())
	}
	path.Close()
}

// crisp centres a line of one pixel on a row or column of pixels.
func crisp(v float64) float64 { return math.Round(v) + 0.5 }

func clamp(v, low, high float64) float64 { return max(low, min(high, v)) }

func hundredths(v float64) float64 { return math.Round(v*100)/100 + 0 } // adding 0 turns −0 into 0

// appendLengths writes lengths to two decimals, with spaces between them.
func appendLengths[T ~float64](out []byte, lengths ...T) []byte {
	for i, length := range lengths {
		if i > 0 {
			out = append(out, ' ')
		}
		n := int64(math.Round(float64(length) * 100))
		if n < 0 {
			out, n = append(out, '-'), -n
		}
		out = strconv.AppendInt(out, n/100, 10)
		if n%100 != 0 {
			out = append(out, '.', byte('0'+n/10%10))
		}
		if n%10 != 0 {
			out = append(out, byte('0'+n%10))
		}
	}
	return out
}
