// Package bms analyses bonus-malus systems as Markov chains.
//
// Every list is in the order of the system's classes. Premiums keep the
// system's units, relativities average 1, and NaN stands for what does not
// exist, such as the relativity of a class that nobody reaches. Distances are
// sums of absolute differences, from 0 to 2.
package bms

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// MaxClasses is the most classes, and the most claim columns, that a system may have.
const MaxClasses = 500

// System is a set of classes, their premiums and the rules that move drivers between them.
type System struct {
	Classes  []string
	Premiums []float64
	// Next[i][k] is the class after a year with k claims in class i.
	// The last column stands for that many claims or more.
	Next  [][]int
	Entry int
}

// Validate reports the first fault of a system that was filled in by hand.
func (s *System) Validate() error {
	n := len(s.Classes)
	switch {
	case n == 0 || n > MaxClasses:
		return fmt.Errorf("a system needs 1 to %d classes, not %d", MaxClasses, n)
	case len(s.Premiums) != n || len(s.Next) != n:
		return errors.New("a system needs a premium and a row of rules for each class")
	case s.Entry < 0 || s.Entry >= n:
		return fmt.Errorf("the entry class must be from 0 to %d, not %d", n-1, s.Entry)
	case len(s.Next[0]) < 2 || len(s.Next[0]) > MaxClasses:
		return fmt.Errorf("a system needs rules for 2 to %d numbers of claims", MaxClasses)
	}
	for i, class := range s.Classes {
		switch {
		case slices.Index(s.Classes, class) != i:
			return fmt.Errorf("class %s is listed twice", class)
		case !(s.Premiums[i] > 0) || math.IsInf(s.Premiums[i], 0):
			return fmt.Errorf("the premium of class %s must be above 0, not %v", class, s.Premiums[i])
		case len(s.Next[i]) != len(s.Next[0]):
			return fmt.Errorf("class %s has %d rules where the first has %d", class, len(s.Next[i]), len(s.Next[0]))
		case slices.Min(s.Next[i]) < 0 || slices.Max(s.Next[i]) >= n:
			return fmt.Errorf("a rule of class %s leads to no class", class)
		}
	}
	return nil
}
