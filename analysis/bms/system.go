// Package bms analyses bonus-malus systems as Markov chains.
//
// Every list is in the order of the system's classes. Where classes are the states of
// levels, whatever a premium could depend on is worked out by level, and repeated
// for each of the level's states. Premiums keep the
// system's units, relativities average 1, and NaN stands for what does not
// exist, such as the relativity of a class that nobody reaches. Distances are
// sums of absolute differences, from 0 to 2.
package bms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Limits on a system.
const (
	// MaxStates is the most classes.
	MaxStates = 5000
	// MaxClasses is the most claim columns.
	MaxClasses = 500
	// MaxDense is the most classes for the measures that need a whole matrix.
	MaxDense = 1000
)

// System is a set of classes, their premiums and the rules that move drivers between them.
type System struct {
	Classes  []string
	Premiums []float64
	// Next[i][k] is the class after a year with k claims in class i.
	// The last column stands for that many claims or more.
	Next  [][]int
	Entry int
	// Levels, unless nil, names each class's level, which is what the customer sees.
	// The classes are then states, and those of one level have one premium.
	Levels []string
	// Entries, unless nil, is the share of newcomers who enter each class. Entry is then the largest.
	Entries []float64
}

// Validate reports the first fault of a system that was filled in by hand.
func (s *System) Validate() error {
	n := len(s.Classes)
	switch {
	case n == 0 || n > MaxStates:
		return fmt.Errorf("a system needs 1 to %d classes, not %d", MaxStates, n)
	case len(s.Premiums) != n || len(s.Next) != n:
		return errors.New("a system needs a premium and a row of rules for each class")
	case s.Entry < 0 || s.Entry >= n:
		return fmt.Errorf("the entry class must be from 0 to %d, not %d", n-1, s.Entry)
	case len(s.Next[0]) < 2 || len(s.Next[0]) > MaxClasses:
		return fmt.Errorf("a system needs rules for 2 to %d numbers of claims", MaxClasses)
	}
	listed := make(map[string]bool, n)
	for i, class := range s.Classes {
		switch {
		case listed[class]:
			return fmt.Errorf("class %s is listed twice", class)
		case !(s.Premiums[i] > 0) || math.IsInf(s.Premiums[i], 0):
			return fmt.Errorf("the premium of class %s must be above 0, not %v", class, s.Premiums[i])
		case len(s.Next[i]) != len(s.Next[0]):
			return fmt.Errorf("class %s has %d rules where the first has %d", class, len(s.Next[i]), len(s.Next[0]))
		case slices.Min(s.Next[i]) < 0 || slices.Max(s.Next[i]) >= n:
			return fmt.Errorf("a rule of class %s leads to no class", class)
		}
		listed[class] = true
	}
	return cmp.Or(s.checkLevels(), s.checkEntries())
}

// Steps makes the system that moves a driver down classes after a claim-free
// year and up classes for each claim. The best class comes first, and classes
// are numbered from 0.
func Steps(premiums []float64, entry, up, down int) (*System, error) {
	n := len(premiums)
	if n < 2 || n > MaxStates {
		return nil, fmt.Errorf("a step system needs 2 to %d premiums, not %d", MaxStates, n)
	}
	if up < 1 || down < 1 {
		return nil, fmt.Errorf("up and down must be 1 or more, not %d and %d", up, down)
	}
	if premiums[0] > premiums[n-1] {
		return nil, errors.New("list the premiums from the best class to the worst")
	}
	up = min(up, n)
	s := &System{Premiums: slices.Clone(premiums), Entry: entry}
	for i := range n {
		next := []int{max(0, i-down)}
		for k := 1; (k-1)*up < n-1 && k < MaxClasses; k++ {
			next = append(next, min(n-1, i+k*up))
		}
		s.Classes, s.Next = append(s.Classes, strconv.Itoa(i)), append(s.Next, next)
	}
	return s, s.Validate()
}

// Move is the class after a year with the given claims.
func (s *System) Move(class, claims int) int { return s.Next[class][min(claims, len(s.Next[class])-1)] }

func (s *System) checkDense(measure string) error {
	if len(s.Classes) > MaxDense {
		return fmt.Errorf("%s needs a whole matrix, and is limited to %d classes; the system has %d",
			measure, MaxDense, len(s.Classes))
	}
	return nil
}
