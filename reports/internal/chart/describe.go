package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/meritbook/internal/wording"
	"example.com/meritbook/reports/internal/document"
)

// Describe says in one to four sentences what a chart shows, for those who cannot see it.
func Describe(c *document.Chart) string {
	if c != nil && c.Diagram != nil {
		return describeDiagram(c.Diagram)
	}
	if c == nil || len(c.Panels) == 0 {
		return "Empty chart."
	}
	panels := newPanels(c)
	var titles, xTitles, yTitles, names, guides []string
	for _, p := range panels {
		titles, xTitles, yTitles = append(titles, p.title), append(xTitles, p.xTitle), append(yTitles, p.yTitle)
		for _, s := range p.series {
			names = append(names, s.name)
		}
		for _, g := range p.guides {
			if clipped := g.Y < p.y.fixedLow || g.Y > p.y.fixedHigh; !clipped {
				guides = append(guides, p.y.spoken(g.Y)+bracketed(g.Name))
			}
		}
	}
	opening := kindOf(panels) + prefixed(" of ", listed(yTitles))
	if !slices.ContainsFunc(panels, func(p *panel) bool { return !p.y.log }) {
		opening += " on a logarithmic scale"
	}
	opening += prefixed(" by ", listed(xTitles)) + describeAcross(panels)
	if len(panels) > 1 {
		opening += fmt.Sprintf(", in %d panels%s", len(panels), prefixed(": ", listed(titles)))
	} else {
		opening += prefixed(": ", titles[0])
	}
	sentences := []string{opening}
	names = distinct(names)
	if len(names) > 1 {
		sentences = append(sentences, fmt.Sprintf("It has %d series: %s", len(names), listed(names)))
	} else if len(names) == 1 && names[0] != yTitles[0] {
		sentences = append(sentences, "It shows "+listed(names))
	}
	sentences = append(sentences, describeValues(panels, len(names) > 1))
	if len(guides) > 0 {
		sentences = append(sentences, "For reference, a line marks "+listed(guides))
	}
	return strings.Join(sentences, ". ") + "."
}

func kindOf(panels []*panel) string {
	var marks []string
	intervals := ""
	for _, p := range panels {
		for _, s := range p.series {
			marks = append(marks, markNames[s.mark])
			if s.low != nil {
				intervals = ", with intervals,"
			}
		}
	}
	kind := strings.TrimSpace(listed(marks) + " chart")
	if !slices.ContainsFunc(panels, func(p *panel) bool { return p.yTitle != "" || p.xTitle != "" }) {
		intervals = strings.ReplaceAll(intervals, ",", "")
	}
	return strings.ToUpper(kind[:1]) + kind[1:] + intervals
}

// describeAcross gives the range of x, if all panels have the same.
func describeAcross(panels []*panel) string {
	x := panels[0].x
	least, most := math.Inf(1), math.Inf(-1)
	for _, p := range panels {
		if p.x != x {
			return ""
		}
		for _, s := range p.series {
			if len(s.x) > 0 {
				least, most = min(least, slices.Min(s.x)), max(most, slices.Max(s.x))
			}
		}
	}
	if least >= most {
		return ""
	}
	return fmt.Sprintf(", from %s to %s", x.spoken(least), x.spoken(most))
}

func describeValues(panels []*panel, several bool) string {
	type extreme struct {
		panel  *panel
		series *series
		index  int
	}
	value := func(e extreme) float64 { return e.series.y[e.index] }
	var lowest, highest extreme
	for _, p := range panels {
		for _, s := range p.series {
			for i, y := range s.y {
				if math.IsNaN(y) {
					continue
				}
				if lowest.series == nil || y < value(lowest) {
					lowest = extreme{p, s, i}
				}
				if highest.series == nil || y > value(highest) {
					highest = extreme{p, s, i}
				}
			}
		}
	}
	if lowest.series == nil {
		return "It has no values"
	}
	if value(lowest) == value(highest) {
		return "Every value is " + lowest.panel.y.spoken(value(lowest))
	}
	say := func(e extreme) string {
		text := e.panel.y.spoken(value(e)) + " at " + e.panel.x.spoken(e.series.x[e.index])
		var where []string
		if several {
			where = append(where, e.series.name)
		}
		if len(panels) > 1 {
			where = append(where, e.panel.title)
		}
		return text + bracketed(strings.Join(distinct(where), "; "))
	}
	return fmt.Sprintf("Values run from %s to %s", say(lowest), say(highest))
}

// spoken writes a value as a sentence would: a category by name, a number to four digits.
func (s *scale) spoken(v float64) string {
	if isWhole(v) && v >= 0 && v < float64(len(s.categories)) {
		return s.categories[int(v)]
	}
	unit := ""
	if s.percent {
		v, unit = v*100, "%"
	}
	switch {
	case unwieldy(v):
		return scientific(significant(v, 3)) + unit
	case s.years():
		return fmt.Sprint(v)
	case math.Abs(v) >= 1000:
		return document.Rounded(v, 0) + unit
	}
	return document.Rounded(significant(v, 4), -1) + unit
}

func describeDiagram(d *document.Diagram) string {
	var names, entries []string
	for _, n := range d.Nodes {
		names = append(names, clean(n.Name))
		if n.Start {
			entries = append(entries, clean(n.Name))
		}
	}
	text := fmt.Sprintf("Diagram of %s%s. It has %s%s.", counted(len(d.Nodes), "state"), prefixed(": ", listed(names)),
		counted(len(d.Edges), "arrow"), prefixed(", for ", listed(cleanAll(d.Kinds))))
	if entry := listed(entries); entry != "" {
		text += " The entry is " + entry + "."
	}
	return text
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func prefixed(prefix, s string) string {
	if s == "" {
		return ""
	}
	return prefix + s
}

func bracketed(s string) string {
	if s == "" {
		return ""
	}
	return " (" + s + ")"
}

// distinct keeps the first of each text that is not empty.
func distinct(texts []string) []string {
	seen := map[string]bool{"": true}
	var kept []string
	for _, s := range texts {
		if !seen[s] {
			seen[s], kept = true, append(kept, s)
		}
	}
	return kept
}

// listed joins distinct texts as a sentence would, and counts those beyond what a listener can hold.
func listed(texts []string) string {
	const most = 6
	texts = distinct(texts)
	if len(texts) > most {
		texts = wording.AtMost(most-2, texts)
	}
	if len(texts) < 2 {
		return strings.Join(texts, "")
	}
	separator := ", "
	if strings.Contains(strings.Join(texts, ""), ",") {
		separator = "; "
	}
	return strings.Join(texts[:len(texts)-1], separator) + " and " + texts[len(texts)-1]
}

var markNames = map[document.Mark]string{document.Line: "line", document.Points: "point", document.Bars: "bar"}
