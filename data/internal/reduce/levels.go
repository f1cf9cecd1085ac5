package reduce

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/internal/lazy"
)

// spell gives numbers the one spelling that they have in every format, so 3.0
// becomes 3. If that would merge codes such as 1.1 and 1.10, it changes nothing.
func spell(levels []string, format notation.Numbers) []string {
	spelt := slices.Clone(levels)
	seen := map[float64]bool{}
	for i, level := range levels {
		x, ok := format.Level(level)
		if !ok {
			continue
		}
		if seen[x] && x != math.Trunc(x) {
			return levels
		}
		seen[x] = true
		spelt[i] = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return spelt
}

var datedHeading = lazy.Regexp(`date|datum|day|start|end$|incept|expir|effect|cohort|renewal|dt$`)

// spellDates writes levels that are all dates as ISO dates. It gives nil if they are
// not, or could be codes, or if nothing settles whether the day comes first.
func spellDates(heading string, levels []string, order notation.Order) []string {
	dates := make([]notation.Date, len(levels))
	var seen [4]bool
	for i, level := range levels {
		var ok bool
		dates[i], ok = notation.Dates{}.Parse([]byte(level))
		mayBeCode := notation.IsNumber(level) || notation.HasShortYear(level)
		if level != decode.Missing && (!ok || mayBeCode && !datedHeading().MatchString(notation.Key(heading))) {
			return nil
		}
		seen[dates[i].Order()] = true
	}
	switch {
	case seen[notation.DayFirst] && seen[notation.MonthFirst]:
		return nil
	case seen[notation.DayFirst]:
		order = notation.DayFirst
	case seen[notation.MonthFirst]:
		order = notation.MonthFirst
	case seen[notation.Either] && order == notation.Certain:
		return nil
	}
	spelt := slices.Clone(levels)
	for i, date := range dates {
		if date != 0 {
			spelt[i] = date.Day(order).String()
		}
	}
	return spelt
}

// arrange puts the levels as they were met into their final spelling and order,
// and returns the place of each.
func arrange(
	f schema.Factor, met []string, format notation.Numbers, order notation.Order,
) (levels []string, place []int) {
	levels = f.Bands()
	if levels == nil {
		if dates := spellDates(f.Name, met, order); dates != nil {
			met = dates
		} else {
			met = spell(met, format)
		}
		levels = slices.DeleteFunc(slices.Clone(met), func(level string) bool { return level == decode.Missing })
		sortNaturally(levels)
		levels = slices.Compact(levels)
	}
	levels = append(levels, decode.Missing)
	index := make(map[string]int, len(levels))
	for i, level := range levels {
		index[level] = i
	}
	for _, level := range met {
		place = append(place, index[level])
	}
	return levels, place
}

var pieces = lazy.Regexp(`[0-9]+|[^0-9]+`)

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
		k := key{pieces: pieces().FindAllString(strings.ToLower(level), -1)}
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
		byPieces := slices.CompareFunc(x.pieces, y.pieces, comparePieces)
		return cmp.Or(cmp.Compare(x.rank, y.rank), byPieces, cmp.Compare(a, b))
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
