package reduce

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
)

// Missing is the level of an empty cell.
const Missing = "(missing)"

// Factor is a rating factor to be kept.
type Factor struct {
	Name string
	Cuts []float64 // if any, the factor is numeric and cut into bands here
	// Hidden factors tell the groups of a count table apart while it is checked,
	// and are left out of the portfolio. They come last.
	Hidden bool
}

func (f Factor) check() error {
	if len(f.Cuts) >= MaxLevels {
		return fault.At(0, "the bands of %s pass the limit of %s levels", f.Name, fault.Number(MaxLevels)).Settle("give fewer", "bands", "{…}")
	}
	for i, cut := range f.Cuts {
		if math.IsNaN(cut) || math.IsInf(cut, 0) || i > 0 && cut <= f.Cuts[i-1] {
			return fault.At(0, "the bands of %s must be cut at finite numbers that rise, not at %v", f.Name, f.Cuts).Settle("give them in order", "bands", "{…}")
		}
	}
	return nil
}

// Band is the index of the band that holds x. Bands are closed on the left.
func (f Factor) Band(x float64) int {
	band, onCut := slices.BinarySearch(f.Cuts, x)
	if onCut {
		band++
	}
	return band
}

// Bands lists the bands' labels in order.
func (f Factor) Bands() []string {
	if len(f.Cuts) == 0 {
		return nil
	}
	cut := func(i int) string { return strconv.FormatFloat(f.Cuts[i]+0, 'f', -1, 64) }
	labels := []string{"<" + cut(0)}
	for i := 1; i < len(f.Cuts); i++ {
		labels = append(labels, cut(i-1)+"–<"+cut(i))
	}
	return append(labels, "≥"+cut(len(f.Cuts)-1))
}

// A code with a leading zero is no number, and neither is one like 1E3.
var numeric = regexp.MustCompile(`^[-−]?(0|[1-9][0-9.,'’ ]*|0?[.,][0-9]+)([eE][-+][0-9]+)?$`)

// spell gives numbers the one spelling that they have in every format, so 3.0
// becomes 3. If that would merge codes such as 1.1 and 1.10, it changes nothing.
func spell(levels []string, format notation.Numbers) []string {
	spelt := slices.Clone(levels)
	seen := map[float64]bool{}
	for i, level := range levels {
		x, err := format.ParseString(level)
		if err != nil || !numeric.MatchString(level) || math.Abs(x) >= 1e15 {
			continue
		}
		if seen[x] && x != math.Trunc(x) {
			return levels
		}
		seen[x], spelt[i] = true, strconv.FormatFloat(x, 'f', -1, 64)
	}
	return spelt
}

// arrange puts the levels as they were met into their final spelling and order,
// and returns the place of each.
func (f Factor) arrange(met []string, format notation.Numbers) (levels []string, place []int) {
	if levels = f.Bands(); levels == nil {
		met = spell(met, format)
		levels = slices.DeleteFunc(slices.Clone(met), func(level string) bool { return level == Missing })
		sortNaturally(levels)
		levels = slices.Compact(levels)
	}
	levels = append(levels, Missing)
	index := make(map[string]int, len(levels))
	for i, level := range levels {
		index[level] = i
	}
	for _, level := range met {
		place = append(place, index[level])
	}
	return levels, place
}

var pieces = regexp.MustCompile(`[0-9]+|[^0-9]+`)

// sortNaturally puts numbers in order of value, and otherwise B2 before B10, with
// "<25" first and "≥70" last.
func sortNaturally(levels []string) {
	type key struct {
		rank   int
		value  float64
		pieces []string
	}
	keys := make(map[string]key, len(levels))
	allNumbers := true
	for _, level := range levels {
		k := key{pieces: pieces.FindAllString(strings.ToLower(level), -1)}
		if strings.HasPrefix(level, "<") || strings.HasPrefix(level, "≤") {
			k.rank = -1
		} else if strings.HasPrefix(level, ">") || strings.HasPrefix(level, "≥") {
			k.rank = 1
		}
		var err error
		k.value, err = notation.Numbers{Mark: '.'}.ParseString(level)
		keys[level], allNumbers = k, allNumbers && err == nil
	}
	slices.SortFunc(levels, func(a, b string) int {
		x, y := keys[a], keys[b]
		if allNumbers {
			return cmp.Or(cmp.Compare(x.value, y.value), cmp.Compare(a, b))
		}
		return cmp.Or(cmp.Compare(x.rank, y.rank), slices.CompareFunc(x.pieces, y.pieces, comparePieces), cmp.Compare(a, b))
	})
}

func comparePieces(a, b string) int {
	if a[0]-'0' > 9 || b[0]-'0' > 9 {
		return cmp.Compare(a, b)
	}
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

// lookAlikes finds two levels that differ only in letter case, width or a closing full stop.
func lookAlikes(levels []string) []string {
	seen := map[string]string{}
	for _, level := range levels {
		look := strings.TrimRight(strings.ToLower(width.Fold.String(level)), ".")
		if other, ok := seen[look]; ok {
			return []string{other, level}
		}
		seen[look] = level
	}
	return nil
}
