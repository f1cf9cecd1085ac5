package document

// Chart describes a picture once, for every renderer: small multiples of one
// or more panels, or else a diagram.
type Chart struct {
	Panels  []Panel
	Columns int // panels in a row at full width; 0 leaves it to the renderer
	// FreeX and FreeY give each panel its own scale. Otherwise all panels share
	// one, except that category axes with different categories cannot.
	FreeX, FreeY bool
	Diagram      *Diagram
}

// Panel is one pair of axes. Series of the same name look the same in every panel of a chart.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
	Guides []Guide
	// Behind, if not nil, is values of 0 or more, such as exposures. They are drawn as pale bars on no axis.
	Behind *Series
	// Ordered says that the series are steps of one scale, such as classes, and take a sequential palette.
	Ordered bool
}

// Axis describes one axis. Values on a log axis are above 0.
type Axis struct {
	Title   string
	Log     bool
	Percent bool // show 0.25 as 25%
	// Categories, on an x axis, names the positions 0, 1, 2…
	Categories []string
	// Min and Max fix an end of the axis; what lies beyond it is clipped.
	Min, Max *float64
}

// Mark is how a series is drawn.
type Mark int

// The marks. Bars need a category axis, and stand side by side.
const (
	Line Mark = iota
	Points
	Bars
)

// Series is a named run of values. X is finite; NaN in Y, Low or High is a gap.
type Series struct {
	Name string
	Mark Mark
	X, Y []float64
	// Low and High, if set, are an interval: a band around a line, whiskers on points and bars.
	Low, High []float64
	// Labels, if set, name the points: beside them where they fit, and in tooltips.
	Labels []string
}

// Guide is a thin horizontal line of reference. Its name may be empty.
type Guide struct {
	Name string
	Y    float64
}

// Diagram is a directed graph whose nodes stand in a row, such as a system's classes.
type Diagram struct {
	Nodes []Node
	// Kinds names the kinds of edge, for the legend.
	Kinds []string
	Edges []Edge
}

// Node is a labelled state of a diagram.
type Node struct {
	Name   string
	Detail string // a second, smaller line
	Start  bool   // marked as the entry
}

// Edge leads from one node to another, or to itself. All three fields are indices.
type Edge struct {
	From, To, Kind int
}
