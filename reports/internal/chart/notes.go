package chart

import (
	"cmp"
	"math"
	"slices"

	"example.com/meritbook/reports/internal/document"
)

// note is a label that belongs to a place in the data.
type note struct {
	label
	series *series // nil for a guide's name
	target point
	leader []point // joins a line's end to its label, where they are apart
}

const (
	endGap     = 13 // from the area to the labels of lines
	endSpacing = 12
)

// ending gives the index of the last point of a line, if that is in view and near the right edge.
func (p *panel) ending(s *series) (int, bool) {
	found := runs(s.y)
	if s.mark != document.Line || s.name == "" || len(found) == 0 {
		return 0, false
	}
	i := found[len(found)-1][1] - 1
	x, y := p.x.share(s.x[i]), p.y.share(s.y[i])
	last := x >= 0.9 || len(p.x.categories) > 0 && s.x[i] == p.x.high-0.5
	return i, last && x <= 1+slack && y >= -slack && y <= 1+slack
}

// roomForEnds is the width, up to most, that the labels of lines take. Beside
// a legend they are shown only if every line can have its whole name.
func (p *panel) roomForEnds(most float64) float64 {
	lines, widest := p.marked(document.Line), 0.0
	for _, s := range lines {
		if _, ok := p.ending(s); ok {
			widest = max(widest, noteType.width(s.name))
		} else if !p.unlisted {
			return 0
		}
	}
	if widest == 0 || !p.unlisted && (len(lines) < 2 || widest+endGap > most) {
		return 0
	}
	return min(most, widest+endGap)
}

func (p *panel) annotate() {
	if p.endRoom > 0 {
		p.labelEnds()
	}
	// An unlisted line that stops short of the edge is named where it stops.
	stopsShort := func(s *series) bool {
		_, reaches := p.ending(s)
		return p.unlisted && !reaches && len(runs(s.y)) > 0
	}
	hasNotes := func(s *series) bool { return s.labels != nil || stopsShort(s) }
	if len(p.guides) == 0 && !slices.ContainsFunc(p.series, hasNotes) {
		return
	}
	taken := p.inked()
	p.nameGuides(&taken)
	// Lines go first: their labels mark the few points that matter among many.
	for _, mark := range []document.Mark{document.Line, document.Points, document.Bars} {
		for _, s := range p.marked(mark) {
			if found := runs(s.y); stopsShort(s) {
				p.labelPoint(s, found[len(found)-1][1]-1, s.name, &taken)
			}
			labelled := slices.DeleteFunc(slices.Clone(s.labels), func(l string) bool { return l == "" })
			if len(labelled) <= cloud {
				for i, text := range s.labels {
					p.labelPoint(s, i, text, &taken)
				}
			}
		}
	}
}

// labelEnds names lines beside the area, moving labels apart and dropping those that would stray too far.
func (p *panel) labelEnds() {
	var ends []note
	for _, s := range p.series {
		if i, ok := p.ending(s); ok {
			ends = append(ends, note{series: s, target: p.place(s, i, s.y[i]), label: label{
				lettering: noteType, colour: legible(s.colour), text: noteType.shorten(s.name, p.endRoom-endGap),
			}})
		}
	}
	first, last := ends[0].series, ends[len(ends)-1].series
	slices.SortStableFunc(ends, func(a, b note) int { return cmp.Compare(a.target.y, b.target.y) })
	farthest := 70.0
	if p.ordered {
		farthest = 0.6 * endSpacing // neighbours look too much alike to be told apart by a long leader
	}
	for {
		spread(ends, p.area.top, p.area.bottom)
		strays := func(n note) bool { return math.Abs(n.at.y-n.target.y) > farthest || n.at.y < p.area.top-1 }
		if !slices.ContainsFunc(ends, strays) {
			break
		}
		// The first and last steps of a scale stay; of the rest, the most hemmed in goes.
		drop, tightest := -1, math.Inf(1)
		for i, n := range ends {
			room := ends[min(i+1, len(ends)-1)].target.y - ends[max(i-1, 0)].target.y
			if i == 0 || i == len(ends)-1 {
				room *= 2
			}
			if n.series != first && n.series != last && room < tightest {
				drop, tightest = i, room
			}
		}
		if drop < 0 {
			break
		}
		ends = slices.Delete(ends, drop, drop+1)
	}
	for i := range ends {
		n := &ends[i]
		n.at.x = p.area.right + endGap
		n.leader = []point{{n.target.x + 3, n.target.y}, {p.area.right + 3, n.target.y}, {n.at.x - 2, n.at.y}}
	}
	p.ends = ends
}

// spread sets the heights of labels, sorted from the top, as near their targets as their spacing allows.
// It pools neighbours that collide into blocks, each centred on the mean of its targets.
func spread(notes []note, top, bottom float64) {
	type block struct{ count, sum float64 } // sum of the places that its members want for its first
	start := func(b block) float64 { return min(max(b.sum/b.count, top), bottom-(b.count-1)*endSpacing) }
	var blocks []block
	for _, n := range notes {
		b := block{1, n.target.y}
		for len(blocks) > 0 {
			above := blocks[len(blocks)-1]
			if start(above)+above.count*endSpacing <= start(b) {
				break
			}
			b = block{above.count + b.count, above.sum + b.sum - b.count*above.count*endSpacing}
			blocks = blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	i := 0
	for _, b := range blocks {
		for k := range int(b.count) {
			notes[i].at.y = start(b) + float64(k)*endSpacing
			i++
		}
	}
}

// inked covers the panel's marks with boxes, which labels keep clear of.
func (p *panel) inked() []box {
	var taken []box
	for _, g := range p.guides {
		taken = append(taken, box{p.area.left, p.level(g.Y) - 0.5, p.area.right, p.level(g.Y) + 0.5})
	}
	for _, s := range p.series {
		for i, y := range s.y {
			at := p.place(s, i, y)
			if b, ok := p.bar(s, i); ok {
				taken = append(taken, b)
			} else if s.dotted(i) {
				taken = append(taken, around(at, 2*s.radius, 2*s.radius))
			}
			if s.mark != document.Line && s.low != nil && !math.IsNaN(s.low[i]) {
				taken = append(taken, box{at.x - 2, p.level(s.high[i]), at.x + 2, p.level(s.low[i])})
			}
		}
		for _, line := range p.polylines(s) {
			for i := 1; i < len(line); i++ {
				step := line[i].plus(line[i-1].times(-1))
				pieces := math.Ceil(math.Hypot(step.x, step.y) / 3)
				for k := 0.5; k < pieces; k++ {
					taken = append(taken, around(line[i-1].plus(step.times(k/pieces)), 2, 2))
				}
			}
		}
	}
	return taken
}

// nameGuides sets each name above or below its guide, as far right as is clear.
func (p *panel) nameGuides(taken *[]box) {
	for _, g := range p.guides {
		y := p.level(g.Y)
		if g.Name == "" || !p.area.holds(point{p.area.left, y}) {
			continue
		}
		l := label{
			lettering: noteType,
			colour:    softInk,
			anchor:    atEnd,
			text:      noteType.shorten(g.Name, p.area.width()-8),
		}
		free := p.area.width() - 8 - l.width(l.text)
		var best label
		fewest := math.MaxInt
		for _, along := range []float64{0, 1, 0.25, 0.5, 0.75} {
			for _, side := range []float64{-1, 1} {
				l.at = point{p.area.right - 4 - along*free, y + side*9}
				b := l.bounds().grown(1)
				isInTheWay := func(n note) bool { return n.bounds().overlaps(b) }
				if !p.area.contains(b) || slices.ContainsFunc(p.names, isInTheWay) {
					continue
				}
				hits := 0
				for _, t := range *taken {
					if t.overlaps(b) {
						hits++
					}
				}
				if hits < fewest {
					best, fewest = l, hits
				}
			}
		}
		if best.text != "" {
			best.backed = fewest > 0
			p.names = append(p.names, note{label: best, target: point{best.at.x, y}})
			*taken = append(*taken, best.bounds())
		}
	}
}

// labelPoint sets text beside a point if some side of it is clear.
func (p *panel) labelPoint(s *series, i int, text string, taken *[]box) {
	target := p.place(s, i, s.y[i])
	if text == "" || !p.area.holds(target) {
		return
	}
	l := label{lettering: noteType, colour: legible(s.colour), text: noteType.shorten(text, p.area.width()/2)}
	type spot struct {
		offset point
		anchor anchor
	}
	beside, over := s.radius+5, s.radius+8
	spots := []spot{{point{0, -over}, atMiddle}, {point{0, over}, atMiddle}}
	if s.mark != document.Bars {
		spots = append([]spot{{point{beside, 0}, atStart}}, spots...)
		spots = append(spots, spot{point{-beside, 0}, atEnd})
		for _, y := range []float64{-over, over, -over - 5, over + 5} {
			spots = append(spots, spot{point{0, y}, atStart}, spot{point{0, y}, atEnd})
		}
	}
	for _, spot := range spots {
		l.anchor, l.at = spot.anchor, target.plus(spot.offset)
		b := l.bounds()
		if p.area.grown(4).contains(b) && !slices.ContainsFunc(*taken, b.overlaps) {
			p.notes = append(p.notes, note{label: l, series: s, target: target})
			*taken = append(*taken, b.grown(2))
			return
		}
	}
}
