// Package bms analyses bonus-malus systems as Markov chains.
//
// Every list is in the order of the system's classes. Premiums keep the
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

// Steps makes the system that moves a driver down classes after a claim-free
// year and up classes for each claim. The best class comes first, and classes
// are numbered from 0.
func Steps(premiums []float64, entry, up, down int) (*System, error) {
	n := len(premiums)
	if n < 2 || n > MaxClasses {
		return nil, fmt.Errorf("a step system needs 2 to %d premiums, not %d", MaxClasses, n)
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
		for k := 1; (k-1)*up < n-1; k++ {
			next = append(next, min(n-1, i+k*up))
		}
		s.Classes, s.Next = append(s.Classes, strconv.Itoa(i)), append(s.Next, next)
	}
	return s, s.Validate()
}

// Move is the class after a year with the given claims.
func (s *System) Move(class, claims int) int { return s.Next[class][min(claims, len(s.Next[class])-1)] }

// bestFirst lists the classes by rising premium. Equal premiums follow the direction of the table.
func (s *System) bestFirst() []int {
	order := make([]int, len(s.Classes))
	for i := range order {
		order[i] = i
	}
	if s.Premiums[0] > s.Premiums[len(order)-1] {
		slices.Reverse(order)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.Premiums[a], s.Premiums[b]) })
	return order
}
