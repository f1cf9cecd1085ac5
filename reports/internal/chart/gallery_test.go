package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"example.com/meritbook/reports/internal/document"
)

var hostile = []string{
	"</script><img src=x onerror=alert(1)>", "{a}", "{b|c}", "a & b", "tab\tbell\a\x00\xff\u202e", "λ γ Λ μ d² ≤ ∞",
	"A very long name that goes on and on, well beyond the width of any legend, title or telephone that could be asked to hold it",
}

var regions = []string{
	"Provence-Alpes-Cotes-D'Azur", "Alsace", "Aquitaine", "Auvergne", "Basse-Normandie", "Bourgogne", "Bretagne", "Centre",
	"Champagne-Ardenne", "Corse", "Franche-Comte", "Haute-Normandie", "Ile-de-France", "Languedoc-Roussillon", "Limousin",
	"Lorraine", "Midi-Pyrenees", "Nord-Pas-de-Calais", "Pays-de-la-Loire", "Picardie", "Poitou-Charentes", "Rhone-Alpes",
	"Guadeloupe", "Martinique", "La Réunion",
}

func classes(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

// sampled is f at n values of x, a step apart from 0.
func sampled(name string, mark document.Mark, n int, step float64, f func(x float64) float64) document.Series {
	s := document.Series{Name: name, Mark: mark}
	for i := range n {
		s.X, s.Y = append(s.X, float64(i)*step), append(s.Y, f(float64(i)*step))
	}
	return s
}

func within(s document.Series, half func(x float64) float64) document.Series {
	for i, x := range s.X {
		s.Low, s.High = append(s.Low, s.Y[i]-half(x)), append(s.High, s.Y[i]+half(x))
	}
	return s
}

func single(p document.Panel) *document.Chart { return &document.Chart{Panels: []document.Panel{p}} }

func sharesPanel(title string, n int, ratio float64) document.Panel {
	return document.Panel{
		Title: title, X: document.Axis{Title: "Class", Categories: classes(n)}, Y: document.Axis{Title: "Share of drivers", Percent: true},
		Series: []document.Series{sampled("Share", document.Bars, n, 1, func(x float64) float64 {
			return math.Pow(ratio, x) * (1 - ratio) / (1 - math.Pow(ratio, float64(n)))
		})},
	}
}

func sharesGrid(rows, columns int, size func(column int) int) *document.Chart {
	c := &document.Chart{Columns: columns}
	for i := range rows * columns {
		title := fmt.Sprintf("λ = %.2f, NB(%d)", 0.04*float64(i/columns+1), 7+3*(i%columns))
		c.Panels = append(c.Panels, sharesPanel(title, size(i%columns), 0.5+0.02*float64(i)))
	}
	return c
}

func curves(names []string) *document.Chart {
	p := document.Panel{X: document.Axis{Title: "Claim frequency λ"}, Y: document.Axis{Title: "Mean premium"}}
	for i, name := range names {
		k := float64(i + 1)
		p.Series = append(p.Series, sampled(name, document.Line, 51, 0.01, func(x float64) float64 {
			return 40 + 2*k + 130*math.Sqrt(k/6)/(1+math.Exp(-(x-0.15-0.02*k)*(8+k)))
		}))
	}
	return single(p)
}

func fits() *document.Chart {
	p := document.Panel{
		X: document.Axis{Title: "Claims in a year", Categories: []string{"0", "1", "2", "3", "4", "5", "6+"}},
		Y: document.Axis{Title: "Policies", Log: true},
		Series: []document.Series{{Name: "Observed", Mark: document.Points,
			X: []float64{0, 1, 2, 3, 4, 5, 6}, Y: []float64{96978, 9240, 704, 43, 9, 1, math.NaN()}}},
	}
	for i, name := range []string{"Poisson", "Negative binomial", "Poisson-inverse Gaussian", "Hofmann"} {
		p.Series = append(p.Series, sampled(name, document.Line, 7, 1, func(x float64) float64 {
			return 96900 * math.Exp(-2.3*x-x*x*0.05/float64(1+i*i))
		}))
	}
	return single(p)
}

func orderedGrid() *document.Chart {
	c := &document.Chart{Columns: 2}
	for i := range 6 {
		n := []int{7, 15, 23}[i/2]
		p := document.Panel{Title: fmt.Sprintf("%d classes, portfolio %d", n, i%2+1), Ordered: true,
			X: document.Axis{Title: "Year"}, Y: document.Axis{Title: "Frequency given class"}}
		for k := range n {
			share := float64(k) / float64(n-1)
			p.Series = append(p.Series, sampled(strconv.Itoa(k), document.Line, 41, 1, func(x float64) float64 {
				if x < math.Abs(float64(k-n/2)) {
					return math.NaN()
				}
				return 0.05 + (0.1+0.3*math.Sqrt(share)*(1+0.3*float64(i%2)))*(1-math.Exp(-x/9))*math.Sqrt(share)
			}))
		}
		c.Panels = append(c.Panels, p)
	}
	return c
}

func effects() *document.Chart {
	c := &document.Chart{}
	for i, names := range [][]string{regions, {"Diesel", "Regular petrol"}, {"[18, 25)", "[25, 35)", "[35, 50)", "[50, 65)", "[65, ∞)"}} {
		s := sampled("Estimate", document.Points, len(names), 1, func(x float64) float64 { return 1 + 0.3*math.Sin(2*x) })
		c.Panels = append(c.Panels, document.Panel{
			Title: []string{"Region", "Fuel", "Age"}[i], X: document.Axis{Categories: names}, Y: document.Axis{Title: "Relativity", Log: true},
			Series: []document.Series{within(s, func(x float64) float64 { return 0.1 + x/200 })}, Guides: []document.Guide{{Y: 1}},
		})
	}
	return c
}

func frontier() *document.Chart {
	random := rand.New(rand.NewPCG(1, 2))
	best := func(x float64) float64 { return 0.5 * (1 - math.Exp(-4*x)) }
	cloud, edge := document.Series{Name: "Candidates", Mark: document.Points}, document.Series{Name: "Frontier"}
	for range 300 {
		x := 0.05 + 0.6*random.Float64()
		cloud.X, cloud.Y = append(cloud.X, x), append(cloud.Y, best(x)*(0.97-0.7*random.Float64()*random.Float64()))
	}
	for i := range 9 {
		x := 0.05 + 0.075*float64(i)
		edge.X, edge.Y, edge.Labels = append(edge.X, x), append(edge.Y, best(x)), append(edge.Labels, fmt.Sprintf("%d classes, +%d", 5+2*i, 1+i/2))
	}
	return single(document.Panel{X: document.Axis{Title: "Variation of premiums", Percent: true}, Y: document.Axis{Title: "Efficiency"},
		Series: []document.Series{cloud, edge}})
}

func steps(n, up int) *document.Chart {
	d := &document.Diagram{Kinds: []string{"No claim", "1 claim", "2 or more"}}
	for i := range n {
		d.Nodes = append(d.Nodes, document.Node{Name: strconv.Itoa(i), Detail: strconv.Itoa(54 + 7*i), Start: i == n/2})
		for kind, to := range []int{max(i-1, 0), min(i+up, n-1), min(i+2*up, n-1)} {
			d.Edges = append(d.Edges, document.Edge{From: i, To: to, Kind: kind})
		}
	}
	return &document.Chart{Diagram: d}
}

func denmark() *document.Chart {
	d := &document.Diagram{Kinds: []string{"0 claims", "1 claim", "2+ claims"}, Nodes: []document.Node{
		{Name: "00", Detail: "133.3"}, {Name: "10", Detail: "100"}, {Name: "11", Detail: "100", Start: true},
		{Name: "21", Detail: "75"}, {Name: "31", Detail: "56.25"},
	}}
	for from, targets := range [][]int{{2, 0, 0}, {3, 0, 0}, {3, 1, 0}, {4, 1, 0}, {4, 1, 0}} {
		for kind, to := range targets {
			d.Edges = append(d.Edges, document.Edge{From: from, To: to, Kind: kind})
		}
	}
	return &document.Chart{Diagram: d}
}

func hostileChart() *document.Chart {
	p := document.Panel{Title: hostile[0], X: document.Axis{Title: hostile[6], Categories: hostile}, Y: document.Axis{Title: hostile[5]},
		Guides: []document.Guide{{Name: hostile[2], Y: 8}}}
	for i, name := range hostile {
		p.Series = append(p.Series, sampled(name, document.Line, len(hostile), 1, func(x float64) float64 { return float64(i) + x/4 }))
	}
	p.Series[0].Labels = hostile
	return single(p)
}

// gallery holds a chart of each kind that reports draw.
func gallery() map[string]*document.Chart {
	wave := func(phase float64) func(float64) float64 {
		return func(x float64) float64 { return 1500 * math.Sin(x+phase) }
	}
	gappy := func(x float64) float64 {
		if x == 5 || x == 7 || x > 20 && x < 28 {
			return math.NaN()
		}
		return 0.5 + x*x/400
	}
	widening := func(x float64) float64 { return 20000 + 4000*x }
	return map[string]*document.Chart{
		"fits":    fits(),
		"curves":  curves([]string{"Stationary", "U(12)", "U(24)", "NB(7)", "NB(13)", "Geometric"}),
		"systems": curves([]string{"Austria", "Belgium", "Brazil", "Denmark", "Germany", "Hungary", "Ireland", "Italy", "Malaysia", "Singapore", "Switzerland", "Walhin and Paris"}),
		"bars18":  sharesGrid(4, 4, func(int) int { return 18 }),
		"bars29":  sharesGrid(5, 4, func(int) int { return 29 }),
		"mixed":   sharesGrid(5, 3, func(column int) int { return []int{6, 18, 29}[column] }),
		"ordered": orderedGrid(), "effects": effects(), "frontier": frontier(), "hostile": hostileChart(),
		"denmark": denmark(), "steps9": steps(9, 3), "steps23": steps(23, 5),
		"gaps": single(document.Panel{
			X: document.Axis{Title: "Class", Categories: classes(29)}, Y: document.Axis{Title: "Relativity"},
			Guides: []document.Guide{{Name: "Portfolio mean", Y: 1}},
			Series: []document.Series{sampled("Bayes", document.Line, 29, 1, gappy), sampled("In force", document.Line, 29, 1, func(x float64) float64 { return 0.3 + x/18 })},
		}),
		"bands": single(document.Panel{
			X: document.Axis{Title: "Year"}, Y: document.Axis{Title: "Premium income (€)"},
			Series: []document.Series{
				within(sampled("Current", document.Line, 21, 1, func(x float64) float64 { return 1e6 - 15000*x }), widening),
				within(sampled("Proposed", document.Line, 21, 1, func(x float64) float64 { return 1e6 + 9e4*math.Sin(x/6) }), widening),
			},
		}),
		"grouped": single(document.Panel{
			X: document.Axis{Title: "System", Categories: []string{"Ireland", "Italy", "Germany, reconstructed", "Denmark"}}, Y: document.Axis{Title: "Excess premium"},
			Series: []document.Series{sampled("Good", document.Bars, 4, 1, wave(1)), sampled("Average", document.Bars, 4, 1, wave(2)),
				within(sampled("Bad", document.Bars, 4, 1, wave(3)), func(float64) float64 { return 200 })},
		}),
		"clipped": single(document.Panel{
			X: document.Axis{Title: "Year", Max: new(8.0)}, Y: document.Axis{Title: "Gain", Min: new(-1000.0), Max: new(1200.0)},
			Guides: []document.Guide{{Name: "Target", Y: 500}, {Name: "Out of view", Y: 5000}},
			Series: []document.Series{within(sampled("Model", document.Line, 100, 0.1, wave(0)), func(float64) float64 { return 250 }),
				within(sampled("Seen", document.Points, 20, 0.5, wave(0.1)), func(float64) float64 { return 300 })},
		}),
		"free": {FreeY: true, Panels: []document.Panel{
			{Title: "Distance", X: document.Axis{Title: "Year"}, Y: document.Axis{Title: "Total variation", Log: true},
				Series: []document.Series{sampled("Distance", document.Line, 61, 1, func(x float64) float64 { return 2 * math.Exp(-x/2.2) })}},
			{Title: "Drift", X: document.Axis{Title: "Year"}, Y: document.Axis{Title: "Change"},
				Series: []document.Series{sampled("Drift", document.Line, 61, 1, func(x float64) float64 { return 3e-8 * math.Cos(x/9) })}},
		}},
	}
}
