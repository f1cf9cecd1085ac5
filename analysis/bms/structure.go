package bms

import (
	"fmt"
	"slices"
	"strings"
)

// Structure is what the rules alone decide, at any frequency above 0.
type Structure struct {
	// Closed lists the sets of classes that a driver never leaves once in them.
	Closed [][]int
	// Transient lists the other classes, which every driver leaves for good.
	Transient []int
	// Period is that of the first closed set; above 1, the shares cycle and never settle.
	Period int
}

// Structure classifies the system's classes.
func (s *System) Structure() Structure {
	steps := make([][]int, len(s.Classes))
	for i := range steps {
		steps[i] = s.fewestYears(i)
	}
	var st Structure
	for i := range steps {
		var reached []int
		for j, n := range steps[i] {
			if n >= 0 {
				reached = append(reached, j)
			}
		}
		if slices.ContainsFunc(reached, func(j int) bool { return steps[j][i] < 0 }) {
			st.Transient = append(st.Transient, i)
		} else if reached[0] == i {
			st.Closed = append(st.Closed, reached)
		}
	}
	depth := steps[st.Closed[0][0]]
	for _, i := range st.Closed[0] {
		for _, j := range s.Next[i] {
			for d := depth[i] + 1 - depth[j]; d != 0; {
				st.Period, d = d, st.Period%d
			}
		}
	}
	return st
}

// fewestYears is the fewest years in which each class can be reached, or −1.
func (s *System) fewestYears(from int) []int {
	years := slices.Repeat([]int{-1}, len(s.Classes))
	years[from] = 0
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, j := range s.Next[queue[0]] {
			if years[j] < 0 {
				years[j] = years[queue[0]] + 1
				queue = append(queue, j)
			}
		}
	}
	return years
}

// closedSet is the one set that holds the stationary distribution.
func (s *System) closedSet() ([]int, error) {
	sets := s.Structure().Closed
	if len(sets) == 1 {
		return sets[0], nil
	}
	var named []string
	for _, set := range sets {
		names := make([]string, len(set))
		for i, class := range set {
			names[i] = s.Classes[class]
		}
		named = append(named, "{"+strings.Join(names, ", ")+"}")
	}
	return nil, fmt.Errorf("the system has %d closed sets of classes, %s: no rule leads out of any, so there is no single stationary distribution",
		len(sets), strings.Join(named, " and "))
}
