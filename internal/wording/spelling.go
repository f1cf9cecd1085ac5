package wording

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestCompared bounds the cost of a distance, which is the product of two lengths.
const longestCompared = 100

// Nearest finds the name that a misspelt one most likely stands for, or "" if none is near.
// Case counts only between names that differ in nothing else. Other ties go to the first.
func Nearest(misspelt string, names []string) string {
	nearest, least := "", max(2, len(misspelt)/3)+1
	for _, name := range names {
		d := distance(misspelt, name)
		isCloser := d < least && resembles(misspelt, name, d)
		hasBetterCase := strings.EqualFold(name, nearest) && edits(misspelt, name) < edits(misspelt, nearest)
		if isCloser || hasBetterCase {
			nearest, least = name, d
		}
	}
	return nearest
}

// SortByLikeness puts the names that are most like a misspelt one first.
func SortByLikeness(misspelt string, names []string) {
	slices.SortStableFunc(names, func(a, b string) int { return distance(misspelt, a) - distance(misspelt, b) })
}

// resembles tells a slip from another short word: half of it is right, or it has the right letters in another order.
func resembles(misspelt, name string, distance int) bool {
	letters := func(word string) []rune { return slices.Sorted(slices.Values([]rune(strings.ToLower(word)))) }
	isHalfRight := 2*distance <= max(len(misspelt), len(name)) && distance < len(name)
	return isHalfRight || slices.Equal(letters(misspelt), letters(name))
}

func distance(a, b string) int { return edits(strings.ToLower(a), strings.ToLower(b)) }

func edits(a, b string) int {
	return levenshtein.ComputeDistance(a[:min(len(a), longestCompared)], b[:min(len(b), longestCompared)])
}
