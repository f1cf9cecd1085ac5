package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/meritbook/reports/internal/document"
)

// stride is a distance between ticks: 1, 2 or 5 times a power of ten.
type stride struct {
	digit float64
	power int
}

// strideFor gives the shortest stride that crosses span in at most about n steps.
func strideFor(span, n float64) stride {
	rough := span / n
	power := int(math.Floor(math.Log10(rough)))
	for _, digit := range []float64{1, 2, 5} {
		if s := (stride{digit, power}); s.times(1) >= rough*0.999 {
			return s
		}
	}
	return stride{1, power + 1}
}

// times divides where it can, because 3/10 is the float nearest to 0.3 and 3×0.1 is not.
func (s stride) times(k float64) float64 {
	if s.power < 0 {
		return k * s.digit / math.Pow10(-s.power)
	}
	return k * s.digit * math.Pow10(s.power)
}

// slack keeps a value that is on a tick but for rounding from counting as beyond it.
const slack = 1e-9

// tickUpright fits a y axis of the given length, and moves its free ends out to ticks.
func (s *scale) tickUpright(length float64) {
	s.settle()
	s.tickNumbers(clamp(length/36, 4, 8), true)
}

// tickAcross fits an x axis of the given length. Turned labels may reach overhang beyond its left end.
func (s *scale) tickAcross(length, overhang float64) {
	s.settle()
	if len(s.categories) > 0 {
		s.tickCategories(length, overhang)
		return
	}
	for n := clamp(length/42, 4, 10); n >= 1; n-- {
		s.tickNumbers(n, false)
		if !s.crowded(length) {
			return
		}
	}
	s.ticks = s.ticks[:1]
}

func (s *scale) crowded(length float64) bool {
	for i := 1; i < len(s.ticks); i++ {
		a, b := s.ticks[i-1], s.ticks[i]
		if (s.share(b.value)-s.share(a.value))*length < (s.lettering.widest(a.lines)+s.lettering.widest(b.lines))/2+10 {
			return true
		}
	}
	return false
}

// tickNumbers sets about n ticks, and more if it takes more to have two.
func (s *scale) tickNumbers(n float64, extend bool) {
	low, high := s.low, s.high
	for s.ticks = nil; len(s.ticks) < 2 && n < 100; n++ {
		s.low, s.high, s.ticks = low, high, nil
		if s.log && high/low >= 5 {
			s.tickLog(n, extend)
		} else {
			s.tickLinear(n, extend)
		}
	}
}

func (s *scale) tickLinear(n float64, extend bool) {
	step := strideFor(s.high-s.low, n)
	if !s.fractional && !s.percent && step.power < 0 && math.Floor(s.high) > math.Ceil(s.low) {
		step = stride{1, 0}
	}
	size := step.times(1)
	first, last := math.Ceil(s.low/size-slack), math.Floor(s.high/size+slack)
	if below := math.Floor(s.low/size + slack); extend && math.IsNaN(s.fixedLow) && (!s.log || below > 0) {
		first, s.low = below, min(s.low, step.times(below))
	}
	if extend && math.IsNaN(s.fixedHigh) {
		last = math.Ceil(s.high/size - slack)
		s.high = max(s.high, step.times(last))
	}
	shown := step
	if s.percent {
		shown.power += 2
	}
	powers := unwieldy(shown.times(max(math.Abs(first), math.Abs(last))))
	for k := first; k <= last; k++ {
		text := document.Rounded(shown.times(k), max(0, -shown.power))
		if powers {
			text = scientific(shown.times(k))
		}
		s.addTick(step.times(k), text)
	}
}

func (s *scale) tickLog(n float64, extend bool) {
	low, high := math.Log10(s.low), math.Log10(s.high)
	digits, every := []float64{1}, 1
	if (high-low)*3 <= n+1 || high-low < 1.5 {
		digits = []float64{1, 2, 5}
	} else if high-low > n+2 {
		every = int(strideFor(high-low, n).times(1))
	}
	var values []float64
	for power := int(math.Floor(low)) - 1; power <= int(math.Ceil(high))+1; power++ {
		for _, digit := range digits {
			values = append(values, stride{digit, power}.times(1))
		}
	}
	if extend && math.IsNaN(s.fixedLow) {
		s.low = min(s.low, values[slices.IndexFunc(values, func(v float64) bool { return v > s.low*(1+slack) })-1])
	}
	if extend && math.IsNaN(s.fixedHigh) {
		s.high = max(s.high, values[slices.IndexFunc(values, func(v float64) bool { return v >= s.high*(1-slack) })])
	}
	values = slices.DeleteFunc(values, func(v float64) bool {
		return v < s.low*(1-slack) || v > s.high*(1+slack) || int(math.Round(math.Log10(v)))%every != 0
	})
	factor := 1.0
	if s.percent {
		factor = 100
	}
	powers := slices.ContainsFunc(values, func(v float64) bool { return v*factor < 0.99e-4 || v*factor > 1.01e6 })
	for _, v := range values {
		if powers {
			s.addTick(v, scientific(v*factor))
		} else {
			s.addTick(v, document.Rounded(significant(v*factor, 3), -1))
		}
	}
}

func (s *scale) addTick(value float64, text string) {
	if s.percent {
		text += "%"
	} else if s.years() {
		text = strings.ReplaceAll(text, ",", "")
	}
	s.ticks = append(s.ticks, tick{value, []string{text}})
}

// isCode says that a category is a number or as short as one, so that a reader can infer it from its neighbours.
func isCode(name string) bool {
	_, err := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(strings.TrimRight(name, "+%")), 64)
	length := len([]rune(name))
	return err == nil && length <= 12 || length <= 2 ||
		length <= 4 && (strings.ContainsAny(name, "0123456789") || name == strings.ToUpper(name))
}

// named says that the categories are names, each of which has to be shown.
func (s *scale) named() bool {
	return slices.ContainsFunc(s.categories, func(name string) bool { return !isCode(name) })
}

const (
	longestCategory = 170 // px; longer names are shortened
	smallestType    = 7
)

// tickCategories sets names level if they fit on one or two lines. Otherwise it thins out codes and turns names.
func (s *scale) tickCategories(length, overhang float64) {
	first := int(s.low + 0.5)
	names := s.categories[first:int(s.high+0.5)]
	band := length / float64(len(names))
	s.ticks, s.turn = nil, 0
	if !s.named() {
		for _, i := range thinned(len(names), (s.lettering.widest(names)+6)/band) {
			s.ticks = append(s.ticks, tick{float64(first + i), names[i : i+1]})
		}
		return
	}
	level := true
	for i, name := range names {
		lines := s.lettering.wrap(name, band-6, 2)
		level = level && strings.Join(lines, " ") == name
		s.ticks = append(s.ticks, tick{float64(first + i), lines})
	}
	if level {
		return
	}
	s.ticks, s.turn = nil, 45
	s.lettering.size = clamp(math.Floor(band-0.5), smallestType, s.lettering.size)
	// Only when even the smallest type would overlap are names left to the tooltips.
	for _, i := range thinned(len(names), s.lettering.size/band) {
		name := s.lettering.shorten(names[i], longestCategory)
		s.ticks = append(s.ticks, tick{float64(first + i), []string{name}})
		if band < 1.5*s.lettering.size || s.lettering.width(name)/math.Sqrt2-(float64(i)+0.5)*band > overhang {
			s.turn = 90
		}
	}
}

// thinned picks from n positions some that are at least apart from one another,
// with the first and, if there is room for two, the last.
func thinned(n int, apart float64) []int {
	shortest := max(1, int(math.Ceil(apart)))
	step := shortest
	for even := shortest; even <= shortest*3/2+1 && even <= (n-1)/2; even++ {
		if (n-1)%even == 0 {
			step = even
			break
		}
	}
	picked := []int{0}
	for i := step; i <= n-1-shortest; i += step {
		picked = append(picked, i)
	}
	if n-1 >= shortest {
		picked = append(picked, n-1)
	}
	return picked
}

// tickGap is the distance from an axis to its labels.
const tickGap = 7

// labelsAcross sets the tick labels of an x axis that runs along the foot of area.
func (s *scale) labelsAcross(area box) []label {
	var labels []label
	for _, t := range s.ticks {
		l := label{lettering: s.lettering, colour: softInk, anchor: atEnd, turn: s.turn,
			at: point{area.left + s.share(t.value)*area.width(), area.bottom + tickGap}}
		if s.turn == 0 {
			l.anchor, l.at.y = atMiddle, l.at.y+l.size/2
		}
		labels = append(labels, stacked(t.lines, l)...)
	}
	return labels
}

// labelsUpright sets the tick labels of a y axis that runs up the left of area.
func (s *scale) labelsUpright(area box) []label {
	var labels []label
	for _, t := range s.ticks {
		labels = append(labels, label{lettering: s.lettering, colour: softInk, anchor: atEnd, text: t.lines[0],
			at: point{area.left - tickGap, area.bottom - s.share(t.value)*area.height()}})
	}
	return labels
}
