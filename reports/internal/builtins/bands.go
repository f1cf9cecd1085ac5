package builtins

import (
	"fmt"
	"math"
	"slices"

	"example.com/meritbook/analysis/bms"
)

// bands is a system's levels, with the rare ones joined.
type bands struct {
	ladder  bms.Ladder
	groups  [][]int
	weights []float64 // by level
}

// mostBands is the rows of a table that can still be read at a glance.
const mostBands = 30

// byLevelOf sums a list by state. One by level is taken as it is. None counts as 0.
func byLevelOf(l bms.Ladder, values []float64) ([]float64, error) {
	values = each(values, func(x float64) float64 {
		if math.IsNaN(x) {
			return 0
		}
		return x
	})
	switch len(values) {
	case len(l.Of):
		return l.Sum(values), nil
	case len(l.Names):
		return values, nil
	}
	return nil, fmt.Errorf("got %d values, want one for each of the %d classes or %d levels", len(values), len(l.Of), len(l.Names))
}

func newBands(c *call, ladder bms.Ladder) (any, error) {
	var weights list[gap]
	most, least := whole(mostBands), number(0)
	if err := c.unpack("weights", &weights, "most??", &most, "least??", &least); err != nil {
		return nil, err
	}
	b := bands{ladder: ladder}
	var err error
	if b.weights, err = byLevelOf(b.ladder, floatsOf(weights)); err != nil {
		return nil, err
	}
	b.groups = b.ladder.Bands(b.weights, int(most), float64(least))
	return b, nil
}

func (b bands) sum(byLevel []float64) []float64 {
	return each(b.groups, func(levels []int) (sum float64) {
		for _, level := range levels {
			sum += byLevel[level]
		}
		return sum
	})
}

// mean takes the value of a level from its first state.
func (b bands) mean(values, weights []float64) []float64 {
	if len(values) != len(b.ladder.Names) {
		byState := values
		values = make([]float64, len(b.ladder.Names))
		for class, level := range slices.Backward(b.ladder.Of) {
			values[level] = byState[class]
		}
	}
	return each(b.groups, func(levels []int) float64 {
		if len(levels) == 1 {
			return values[levels[0]]
		}
		var sum, total float64
		for _, level := range levels {
			if weights[level] > 0 && !math.IsNaN(values[level]) {
				sum += weights[level] * values[level]
				total += weights[level]
			}
		}
		return sum / total
	})
}

func init() {
	define[bands]("banding", members{
		"names":    get(func(b bands) []string { return each(b.groups, b.ladder.BandName) }),
		"premiums": get(func(b bands) []float64 { return b.mean(b.ladder.Premiums, b.weights) }),
		"joined":   get(func(b bands) bool { return len(b.groups) < len(b.ladder.Names) }),
		"sum": method(func(c *call, b bands) (any, error) {
			var values list[gap]
			if err := c.unpack("values", &values); err != nil {
				return nil, err
			}
			byLevel, err := byLevelOf(b.ladder, floatsOf(values))
			if err != nil {
				return nil, err
			}
			return b.sum(byLevel), nil
		}),
		"mean": method(func(c *call, b bands) (any, error) {
			var values, given list[gap]
			if err := c.unpack("values", &values, "weights??", &given); err != nil {
				return nil, err
			}
			_, err := byLevelOf(b.ladder, floatsOf(values))
			weights := b.weights
			if err == nil && given != nil {
				weights, err = byLevelOf(b.ladder, floatsOf(given))
			}
			if err != nil {
				return nil, err
			}
			return b.mean(floatsOf(values), weights), nil
		}),
	})
}
