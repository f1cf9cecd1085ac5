package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"example.com/meritbook/reports/internal/document"
)

// diagram is a row of nodes, with edges that lead forward arching on one side
// and those that lead back on the other. It is worked out along the row (x) and
// across it (y); a row too long for the page is then stood upright.
type diagram struct {
	nodes   []document.Node
	arcs    []arc
	upright bool
	origin  point // the middle of the first node, on the page

	pitch, along, across float64 // between nodes, and a node's own size
	nameType, detailType lettering
}

// arc is an edge: it leaves its node at from, rises by height in the direction of out, and comes down at to.
type arc struct {
	document.Edge
	from, to, out point
	height        float64
}

const (
	loopHeight = 20
	kindGap    = 7 // between arcs that join the same nodes
)

func edgeLook(kind int) look {
	return look{colour: palette[kind%len(palette)], dash: dashes[kind%len(dashes)]}
}

func arrangeDiagram(source *document.Diagram, l Layout) *figure {
	d := &diagram{}
	f := &figure{width: columnWidth, diagram: d}
	if l == Narrow {
		f.width = narrowWidth
	}
	for _, n := range source.Nodes {
		d.nodes = append(d.nodes, document.Node{Name: clean(n.Name), Detail: clean(n.Detail), Start: n.Start})
	}
	for _, e := range source.Edges {
		if min(e.From, e.To, e.Kind) >= 0 && max(e.From, e.To) < len(d.nodes) {
			d.arcs = append(d.arcs, arc{Edge: e})
		}
	}
	slices.SortStableFunc(d.arcs, func(a, b arc) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	d.arcs = slices.Compact(d.arcs)
	for kind, name := range source.Kinds {
		f.legend = append(f.legend, entry{name: clean(name), key: []shape{lineKey(edgeLook(kind))}})
	}
	if slices.ContainsFunc(d.nodes, func(n document.Node) bool { return n.Start }) {
		f.legend = append(f.legend, entry{name: "Entry", key: []shape{
			{points: around(point{}, 15, 13).corners(), colour: ink},
			{points: around(point{}, 11, 9).corners(), colour: entryFill},
		}})
	}
	top := placeLegend(f.legend, margin, f.width-margin, margin) + 10

	room := f.width - 2*margin
	d.sizeNodes(room)
	d.route(room)
	reach := d.reach()
	if d.upright {
		reach = box{reach.top, reach.left, reach.bottom, reach.right}
	}
	d.origin = point{f.width/2 - reach.centre().x, top - reach.top}
	f.height = math.Ceil(top + reach.height() + 2*margin)
	return f
}

// loopRoom is the length that the loops of a node at an end of the row add to it.
func (d *diagram) loopRoom(node int) float64 {
	room := 0.0
	for _, a := range d.arcs {
		if a.From == node && a.To == node {
			room = max(room+kindGap, loopHeight+2)
		}
	}
	return room
}

// sizeNodes takes the largest type in which the nodes fit in a row, or else stands them upright.
func (d *diagram) sizeNodes(room float64) {
	var names, details []string
	for _, n := range d.nodes {
		names, details = append(names, n.Name), append(details, n.Detail)
	}
	lines := 1.0
	if slices.ContainsFunc(details, func(s string) bool { return s != "" }) {
		lines = 2
	}
	textWidth := func(size float64) float64 {
		d.nameType, d.detailType = lettering{size, true}, lettering{size: max(8.5, size-3)}
		return max(d.nameType.widest(names), d.detailType.widest(details))
	}
	n := float64(max(1, len(d.nodes)))
	length := room - d.loopRoom(0) - d.loopRoom(len(d.nodes)-1)
	for size := 14.0; size >= 10; size-- {
		d.along = max(textWidth(size)+4*(size-9), min(62, 0.62*length/n), 20)
		if gap := size - 6; d.along*n+gap*(n-1) <= length {
			d.pitch, d.across = min(150, (length-d.along)/max(1, n-1)), lines*size+size+2
			return
		}
	}
	d.upright, d.across, d.along = true, clamp(textWidth(12)+16, 46, 0.4*room), 32
	d.pitch = d.along + 12
}

// port is a place on one side of a node. Edges of a kind that arrive together share one, and so one arrowhead.
type port struct {
	node int
	out  point // the side's outward direction
	// order runs along the side, such that arcs nest and do not cross at their feet.
	order [2]int
}

func (d *diagram) ports(a arc) (from, to port) {
	const arriving, looping, leaving = 0, 1, 2
	if a.From != a.To {
		// Seen from either side, edges arrive at the near half of a node and leave from the far half.
		way := cmp.Compare(a.To, a.From)
		out := point{0, float64(-way)}
		from = port{a.From, out, [2]int{leaving * way, -a.Kind * way}}
		to = port{a.To, out, [2]int{arriving * way, a.Kind * way}}
		return from, to
	}
	out := point{0, -1}
	switch a.From {
	case 0:
		out = point{-1, 0}
	case len(d.nodes) - 1:
		out = point{1, 0}
	}
	return port{a.From, out, [2]int{looping, -a.Kind - 1}}, port{a.From, out, [2]int{looping, a.Kind + 1}}
}

func (d *diagram) route(room float64) {
	sides := map[port][][2]int{}
	longest := [2]float64{1, 1} // of the edges back and forward
	way := func(a arc) int { return max(0, cmp.Compare(a.To, a.From)) }
	for _, a := range d.arcs {
		from, to := d.ports(a)
		for _, p := range []port{from, to} {
			if side := (port{node: p.node, out: p.out}); !slices.Contains(sides[side], p.order) {
				sides[side] = append(sides[side], p.order)
			}
		}
		longest[way(a)] = max(longest[way(a)], math.Abs(float64(a.To-a.From)))
	}
	for _, orders := range sides {
		slices.SortFunc(orders, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	}
	place := func(p port) point {
		orders := sides[port{node: p.node, out: p.out}]
		share := (float64(slices.Index(orders, p.order))+0.5)/float64(len(orders)) - 0.5
		middle := point{float64(p.node)*d.pitch + p.out.x*d.along/2, p.out.y * d.across / 2}
		if p.out.x != 0 {
			return middle.plus(point{0, share * (d.across - 4)})
		}
		return middle.plus(point{share * (d.along - 4), 0})
	}
	tallest := 150.0
	if d.upright {
		tallest = min(220, (room-d.across)/2-2*kindGap)
	}
	earlier := map[[2]int]float64{}
	for i := range d.arcs {
		a := &d.arcs[i]
		from, to := d.ports(*a)
		a.from, a.to, a.out, a.height = place(from), place(to), from.out, loopHeight
		if span := math.Abs(float64(a.To - a.From)); span > 0 {
			const lowest = 12
			rise := min(max(0.22*d.pitch, 12), (tallest-lowest)/longest[way(*a)])
			a.height = lowest + rise*span
			if span == 1 {
				a.height = lowest + min(rise, 0.16*d.pitch)
			}
		}
		a.height += kindGap * earlier[[2]int{a.From, a.To}]
		if d.upright && a.out.y != 0 {
			a.height = min(a.height, (room-d.across)/2)
		}
		earlier[[2]int{a.From, a.To}]++
	}
}

// reach is the box around nodes and arcs, along and across the row.
func (d *diagram) reach() box {
	b := box{-d.along / 2, -d.across / 2, float64(max(0, len(d.nodes)-1))*d.pitch + d.along/2, d.across / 2}
	for _, a := range d.arcs {
		crest := a.from.plus(a.out.times(a.height))
		b = box{min(b.left, crest.x), min(b.top, crest.y), max(b.right, crest.x), max(b.bottom, crest.y)}
	}
	return b
}

func (d *diagram) onPage(p point) point {
	if d.upright {
		p = point{p.y, p.x}
	}
	return d.origin.plus(p)
}

func (d *diagram) nodeBox(i int) box {
	centre := d.onPage(point{float64(i) * d.pitch, 0})
	if d.upright {
		return around(centre, d.across, d.along)
	}
	return around(centre, d.along, d.across)
}

var (
	nodeFill  = rgb(0xf6f8fa)
	entryFill = rgb(0xfdf0c8)
)

func (d *painter) diagram(g *diagram) {
	head, width := 7.0, 1.5
	if g.along < 36 {
		head, width = 5, 1.1
	}
	for _, a := range g.arcs {
		// A cubic whose control points are both h above its ends peaks at ¾h.
		foot, lift := a.out.times(head), a.out.times((a.height-head)*4/3)
		start, end := a.from.plus(foot), a.to.plus(foot)
		var path vg.Path
		addLine(&path, g.onPage(end))
		path.CubeTo(g.onPage(end.plus(lift)).vg(), g.onPage(start.plus(lift)).vg(), g.onPage(start).vg())
		path.Line(g.onPage(a.from).vg())
		l := edgeLook(a.Kind)
		d.stroke(path, l.colour, width, l.dash)
		barb := point{a.out.y, a.out.x}.times(0.45 * head)
		d.shapes(shape{colour: l.colour, points: []point{
			g.onPage(a.to), g.onPage(end.plus(barb)), g.onPage(end.plus(barb.times(-1))),
		}})
	}
	for i, n := range g.nodes {
		b := g.nodeBox(i)
		var outline vg.Path
		addRounded(&outline, b, 4)
		if n.Start {
			d.fill(outline, entryFill)
			d.stroke(outline, ink, 2, nil)
		} else {
			d.fill(outline, nodeFill)
			d.stroke(outline, axisColour, 1, nil)
		}
		centred := label{at: b.centre(), anchor: atMiddle}
		name, detail := centred, centred
		name.lettering, name.colour = g.nameType, ink
		name.text = g.nameType.shorten(n.Name, b.width()-3)
		detail.lettering, detail.colour = g.detailType, softInk
		detail.text = g.detailType.shorten(n.Detail, b.width()-3)
		if n.Detail != "" {
			name.at.y -= detail.size/2 + 1
			detail.at.y += name.size/2 + 1
		}
		d.labels(name, detail)
	}
}
