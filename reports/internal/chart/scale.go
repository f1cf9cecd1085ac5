package chart

import (
	"math"
	"slices"

	"example.com/meritbook/reports/internal/document"
)

// Values are held within these sizes, so that ranges, steps and percentages neither overflow nor vanish.
const (
	huge = 1e300
	tiny = 1e-300
)

// scale maps values to an axis. Panels that share an axis share one scale.
type scale struct {
	log, percent bool
	categories   []string
	// fixedLow and fixedHigh are the ends that the author set, or NaN.
	fixedLow, fixedHigh float64

	least, most float64 // of the data; least > most while there is none
	fractional  bool    // some value is not a whole number
	padded      bool    // marks stand on the extreme values, and need room

	low, high float64 // the ends of the axis
	ticks     []tick
	lettering lettering
	turn      float64 // of the tick labels, in degrees
}

type tick struct {
	value float64
	lines []string
}

func newScale(a document.Axis) *scale {
	s := &scale{
		log: a.Log && len(a.Categories) == 0, percent: a.Percent, categories: cleanAll(a.Categories),
		fixedLow: math.NaN(), fixedHigh: math.NaN(), least: math.Inf(1), most: math.Inf(-1),
	}
	if a.Min != nil {
		s.fixedLow = s.admit(*a.Min)
	}
	if a.Max != nil {
		s.fixedHigh = s.admit(*a.Max)
	}
	if s.fixedLow > s.fixedHigh || indistinct(s.fixedLow, s.fixedHigh) {
		s.fixedLow, s.fixedHigh = math.NaN(), math.NaN()
	}
	return s
}

// shared returns the first of the scales that is of the same kind as s, adding s if none is.
func shared(scales *[]*scale, s *scale) *scale {
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	for _, o := range *scales {
		if o.log == s.log && o.percent == s.percent && slices.Equal(o.categories, s.categories) &&
			same(o.fixedLow, s.fixedLow) && same(o.fixedHigh, s.fixedHigh) {
			return o
		}
	}
	*scales = append(*scales, s)
	return s
}

// indistinct says that ticks between a and b would be lost in rounding.
func indistinct(a, b float64) bool {
	return math.Abs(b-a) <= max(1e-11*max(math.Abs(a), math.Abs(b)), tiny/1000)
}

// admit gives NaN for a value that has no place on the scale.
func (s *scale) admit(v float64) float64 {
	switch {
	case math.IsInf(v, 0) || s.log && v <= 0:
		return math.NaN()
	case s.log:
		return clamp(v, tiny, huge)
	}
	return clamp(v, -huge, huge)
}

func (s *scale) include(v float64) {
	if !math.IsNaN(v) {
		s.least, s.most = min(s.least, v), max(s.most, v)
		s.fractional = s.fractional || !isWhole(v)
	}
}

// settle sets the ends of the axis to the data, or to those that were fixed.
func (s *scale) settle() {
	if n := float64(len(s.categories)); n > 0 {
		s.low, s.high = 0, n-1
		if !math.IsNaN(s.fixedLow) {
			s.low = clamp(math.Ceil(s.fixedLow), 0, n-1)
		}
		if !math.IsNaN(s.fixedHigh) {
			s.high = clamp(math.Floor(s.fixedHigh), s.low, n-1)
		}
		s.low, s.high = s.low-0.5, s.high+0.5
		return
	}
	s.low, s.high = s.least, s.most
	if s.least > s.most {
		s.low, s.high = s.unwarp(0), s.unwarp(1)
	} else if s.padded {
		margin := 0.03 * (s.warp(s.high) - s.warp(s.low))
		s.low, s.high = s.admit(s.unwarp(s.warp(s.low)-margin)), s.admit(s.unwarp(s.warp(s.high)+margin))
	}
	if !math.IsNaN(s.fixedLow) {
		s.low, s.high = s.fixedLow, max(s.high, s.fixedLow)
	}
	if !math.IsNaN(s.fixedHigh) {
		s.low, s.high = min(s.low, s.fixedHigh), s.fixedHigh
	}
	if indistinct(s.low, s.high) {
		s.open()
	}
}

// open makes a range around a single value.
func (s *scale) open() {
	v := s.low
	below, above := v-math.Abs(v)/10, v+math.Abs(v)/10
	switch {
	case s.log:
		below, above = v/2, v*2
	case math.Abs(v) < tiny && math.IsNaN(s.fixedHigh):
		below, above = min(v, 0), 1
	case math.Abs(v) < tiny:
		below = -1
	case !s.fractional && math.Abs(v) >= 1 && math.Abs(v) < 1e4:
		below, above = v-1, v+1
	}
	if math.IsNaN(s.fixedLow) {
		s.low = below
	}
	if math.IsNaN(s.fixedHigh) {
		s.high = above
	}
}

func (s *scale) warp(v float64) float64 {
	if s.log {
		return math.Log10(v)
	}
	return v
}

func (s *scale) unwarp(w float64) float64 {
	if s.log {
		return math.Pow(10, clamp(w, -305, 305))
	}
	return w
}

// share is how far along the axis v lies: 0 at its low end and 1 at its high
// end. Far beyond them it is held at a distance that clipping can still handle.
func (s *scale) share(v float64) float64 {
	low := s.warp(s.low)
	return clamp((s.warp(v)-low)/(s.warp(s.high)-low), -1e4, 1e4)
}

// base is the value that bars rise from.
func (s *scale) base() float64 { return clamp(0, s.low, s.high) }

// years says that the values read as calendar years, which take no thousands separator.
func (s *scale) years() bool {
	return !s.fractional && !s.log && !s.percent && s.least >= 1900 && s.most <= 2100 && s.least <= s.most
}
