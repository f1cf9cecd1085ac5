package bms

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/meritbook/analysis/internal/numeric"
)

// Conditions says how drivers depart from the classical model, in which they
// stay for ever, never change, and report every claim. The zero value is that model.
type Conditions struct {
	// Stay makes the shares age-corrected.
	Stay *Stay
	// Lapse is, for each class, the chance of leaving after a year in it, on top of the stay.
	Lapse []float64
	// Ageing multiplies the frequency in years 0, 1, 2…; the last factor holds from then on.
	Ageing []float64
	// Reported is, for each class, the share of claims that drivers report.
	Reported []float64
}

// finite says that drivers leave, so that shares are age-corrected.
func (c Conditions) finite() bool { return c.Stay != nil || c.Lapse != nil }

// model is a system and conditions that have been checked.
type model struct {
	*System
	Conditions
	closed   []int // the classes of the one closed set
	position []int // of each class in closed
}

func newModel(s *System, c Conditions) (*model, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	closed, err := s.closedSet()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(s.checkChances("lapse", c.Lapse), s.checkChances("reported", c.Reported)); err != nil {
		return nil, err
	}
	if slices.Contains(c.Reported, 0) {
		return nil, errors.New("some claims must be reported in every class")
	}
	for _, factor := range c.Ageing {
		if err := numeric.Positive("an ageing factor", factor); err != nil {
			return nil, err
		}
	}
	if c.Stay == nil && c.Lapse != nil && slices.Min(c.Lapse) < leastLapse {
		return nil, fmt.Errorf("without a stay, every class needs a lapse of at least %v, so that all drivers leave", leastLapse)
	}
	if len(c.Ageing) == 0 {
		c.Ageing = []float64{1}
	}
	position := make([]int, len(s.Classes))
	for i, class := range closed {
		position[class] = i
	}
	return &model{s, c, closed, position}, nil
}

// leastLapse empties a cohort, to rounding, within maxYears.
const leastLapse = 0.002

func (s *System) checkChances(name string, chances []float64) error {
	if err := s.checkLength(name, chances); chances != nil && err != nil {
		return err
	}
	for _, p := range chances {
		if !(p >= 0 && p <= 1) {
			return fmt.Errorf("%s must be from 0 to 1, not %v", name, p)
		}
	}
	return nil
}

func (s *System) checkLength(name string, values []float64) error {
	if len(values) != len(s.Classes) {
		return fmt.Errorf("%s needs a value for each of the %d classes, not %d", name, len(s.Classes), len(values))
	}
	return nil
}

func checkYears(years int) error {
	if years < 0 || years > maxYears {
		return fmt.Errorf("years must be from 0 to %d, not %d", maxYears, years)
	}
	return nil
}
