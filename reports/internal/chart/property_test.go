package chart

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand"
	"regexp"
	"slices"
	"testing"
	"testing/quick"

	"example.com/meritbook/reports/internal/document"
)

// forSeeds checks a property of whatever can be made from a source of random numbers.
func forSeeds(t *testing.T, count int, property func(*rand.Rand) bool) {
	t.Helper()
	err := quick.Check(func(seed int64) bool { return property(rand.New(rand.NewSource(seed))) },
		&quick.Config{MaxCount: count, Rand: rand.New(rand.NewSource(1))})
	if err != nil {
		t.Error(err)
	}
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.Intn(len(choices))] }

func several[T any](r *rand.Rand, most int, one func() T) []T {
	items := make([]T, r.Intn(most+1))
	for i := range items {
		items[i] = one()
	}
	return items
}

// numbers gives a source of values that are alike in size, with an awkward one now and then.
func numbers(r *rand.Rand) func() float64 {
	size := math.Pow10(oneOf(r, 0, 0, r.Intn(20)-10, r.Intn(630)-323))
	centre, spread := oneOf(r, 0, size, -size), size*oneOf(r, 1, 1, 0, 1e-9, 1e-11, 1e-14)
	awkward := oneOf(r, 0, 0, 0.2, 1)
	return func() float64 {
		if r.Float64() < awkward {
			return oneOf(r, math.NaN(), math.Inf(1), 0, 1, -1, math.MaxFloat64, -math.MaxFloat64, math.SmallestNonzeroFloat64)
		}
		return centre + spread*r.NormFloat64()
	}
}

func anyText(r *rand.Rand) string {
	return oneOf(r, "", "7", oneOf(r, hostile...), oneOf(r, regions...), "]]>&#0;\"'\uffff",
		string(several(r, 12, func() byte { return byte(r.Intn(256)) })),
		string(several(r, 12, func() rune { return r.Int31n(0x11000) })))
}

func anyAxis(r *rand.Rand, number func() float64) document.Axis {
	return document.Axis{Title: anyText(r), Log: r.Intn(3) == 0, Percent: r.Intn(4) == 0,
		Min: oneOf(r, nil, nil, nil, new(number())), Max: oneOf(r, nil, nil, nil, new(number()))}
}

func anyChart(r *rand.Rand) *document.Chart {
	text := func() string { return anyText(r) }
	if r.Intn(8) == 0 {
		return &document.Chart{Diagram: &document.Diagram{
			Kinds: several(r, 4, text),
			Nodes: several(r, 6, func() document.Node { return document.Node{Name: text(), Detail: text(), Start: r.Intn(3) == 0} }),
			Edges: several(r, 20, func() document.Edge { return document.Edge{From: r.Intn(8) - 1, To: r.Intn(7), Kind: r.Intn(6) - 1} }),
		}}
	}
	return &document.Chart{Columns: r.Intn(9) - 1, FreeX: r.Intn(2) == 0, FreeY: r.Intn(2) == 0, Panels: several(r, 6, func() document.Panel {
		x, y := numbers(r), numbers(r)
		p := document.Panel{Title: text(), Ordered: r.Intn(3) == 0, X: anyAxis(r, x), Y: anyAxis(r, y)}
		if r.Intn(2) == 0 {
			p.X.Categories, x = several(r, 40, text), func() float64 { return float64(r.Intn(12)) }
		}
		p.Guides = several(r, 2, func() document.Guide { return document.Guide{Name: text(), Y: y()} })
		p.Series = several(r, 4, func() document.Series {
			return document.Series{Name: text(), Mark: document.Mark(r.Intn(3)), X: several(r, 8, x), Y: several(r, 12, y),
				Low: several(r, 6, y), High: several(r, 6, y), Labels: several(r, 3, text)}
		})
		return p
	})}
}

func TestTicksCoverTheData(t *testing.T) {
	forSeeds(t, 5000, func(r *rand.Rand) bool {
		s := newScale(document.Axis{Log: r.Intn(2) == 0, Percent: r.Intn(4) == 0})
		for _, v := range several(r, 5, numbers(r)) {
			s.include(s.admit(v))
		}
		s.tickUpright(90 + 250*r.Float64())
		ok := len(s.ticks) >= 2 && len(s.ticks) <= 14
		if s.least <= s.most {
			ok = ok && s.share(s.least) >= -1e-3 && s.share(s.most) <= 1+1e-3
		}
		for i, tick := range s.ticks {
			ok = ok && s.share(tick.value) >= -1e-3 && s.share(tick.value) <= 1+1e-3
			ok = ok && (i == 0 || tick.value > s.ticks[i-1].value && tick.lines[0] != s.ticks[i-1].lines[0])
		}
		if !ok {
			t.Logf("data %g to %g, axis %g to %g, ticks %s", s.least, s.most, s.low, s.high, tickTexts(s))
		}
		return ok
	})
}

func TestThinnedLabelsKeepTheirDistanceAndTheEnds(t *testing.T) {
	forSeeds(t, 500, func(r *rand.Rand) bool {
		n, apart := 1+r.Intn(100), 12*r.Float64()
		picked := thinned(n, apart)
		for i := 1; i < len(picked); i++ {
			if float64(picked[i]-picked[i-1]) < apart {
				return false
			}
		}
		return picked[0] == 0 && (float64(n-1) < apart || slices.Max(picked) == n-1)
	})
}

func TestAnyChartIsDrawnWellFormedAndTwiceAlike(t *testing.T) {
	// A NaN or an infinity would be written as an enormous whole number.
	wild := regexp.MustCompile(`="[^"]*\d{6}[^"]*"`)
	colours := regexp.MustCompile(`"#\w{6}"`)
	forSeeds(t, 300, func(r *rand.Rand) bool {
		c, l := anyChart(r), oneOf(r, layouts...)
		svg, encoded := must(SVG(c, l)), must(Options(c, l))
		if _, err := svgTexts(svg); err != nil {
			t.Log(err)
			return false
		}
		if found := wild.Find(colours.ReplaceAll(svg, nil)); found != nil {
			t.Logf("%s", found)
			return false
		}
		return (len(c.Panels) == 0 || json.Valid(encoded)) && !bytes.ContainsAny(encoded, "<>&") && Describe(c) != "" &&
			bytes.Equal(svg, must(SVG(c, l))) && bytes.Equal(encoded, must(Options(c, l)))
	})
}

func TestAnyChartIsExported(t *testing.T) {
	forSeeds(t, 3, func(r *rand.Rand) bool { return bytes.HasPrefix(must(PNG(anyChart(r))), []byte("\x89PNG")) })
	forSeeds(t, 30, func(r *rand.Rand) bool { return bytes.HasSuffix(must(PDF(anyChart(r))), []byte("%%EOF\n")) })
}
