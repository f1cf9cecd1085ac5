package forecast

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Policies is the number of drivers in the held-out year.
func (t *Trial) Policies() float64 {
	sum := 0.0
	for _, d := range t.drivers {
		sum += d.weight
	}
	return sum
}

func (t *Trial) mean(rule Rule, of func(heldOut) Scores) (mean, se float64, err error) {
	values, weights := make([]float64, len(t.drivers)), make([]float64, len(t.drivers))
	for i, d := range t.drivers {
		if values[i], err = of(d).By(rule); err != nil {
			return 0, 0, err
		}
		weights[i] = d.weight
	}
	mean, deviation := stat.MeanStdDev(values, weights)
	return mean, deviation / math.Sqrt(floats.Sum(weights)), nil
}

// Score is a forecast's mean score over the held-out drivers, with its standard error.
func (t *Trial) Score(forecast int, rule Rule) (mean, se float64, err error) {
	return t.mean(rule, func(d heldOut) Scores { return d.scores[forecast] })
}

// Lead is like Score for one forecast's score less another's, driver by driver.
func (t *Trial) Lead(forecast, other int, rule Rule) (mean, se float64, err error) {
	return t.mean(rule, func(d heldOut) Scores {
		s := d.scores[forecast]
		s.add(-1, d.scores[other])
		return s
	})
}

// Calibration sets a level's forecast beside what happened. Frequencies are NaN for an empty level.
type Calibration struct {
	Policies, Exposure, Claims float64
	// Forecast and Observed are claims a year; SE is that of Observed.
	Forecast, Observed, SE float64
	Level                  string
}

// Calibration lists the levels of one of the systems, counted from 0.
func (t *Trial) Calibration(system int) []Calibration {
	ladder := t.systems[system].Ladder()
	levels := make([]Calibration, len(ladder.Names))
	for _, d := range t.drivers {
		c := &levels[ladder.LevelOf[d.classes[system]]]
		c.Policies += d.weight
		c.Exposure += d.weight * d.exposure
		c.Claims += d.weight * float64(d.claims)
		c.Forecast += d.weight * d.forecasts[FirstSystem+system]
	}
	for _, d := range t.drivers {
		c := &levels[ladder.LevelOf[d.classes[system]]]
		c.SE += d.weight * math.Pow(float64(d.claims)-d.exposure*c.Claims/c.Exposure, 2)
	}
	for i := range levels {
		c := &levels[i]
		c.Level = ladder.Names[i]
		// The spread of a handful of drivers can be 0 by chance, so Poisson's is the least.
		c.SE = math.Sqrt(max(c.SE, c.Forecast)) / c.Exposure
		c.Forecast, c.Observed = c.Forecast/c.Exposure, c.Claims/c.Exposure
	}
	return levels
}
