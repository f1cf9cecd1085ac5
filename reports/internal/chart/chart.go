// Package chart draws a document.Chart: as SVG, PNG and PDF through gonum/plot's
// vector graphics, and as options for ECharts.
//
// Ranges, ticks, styles and the place of every box and label are worked out
// once, as a figure, which every format then draws. Lengths are CSS pixels, and
// y runs down from the top left corner. Every function gives the same bytes for
// the same chart, leaves the chart unchanged, and may be called concurrently.
package chart

// Layout is the width that a chart is arranged for.
type Layout int

const (
	// Wide is 700 px for one column of panels or a diagram, and up to 980 px for several.
	Wide Layout = iota
	// Narrow is 340 px, for phones, with panels in one or two columns.
	Narrow
)

// The ECharts build that the page script is written for, and its subresource integrity hash.
const (
	EChartsURL       = "https://cdn.jsdelivr.net/npm/echarts@5.6.0/dist/echarts.common.min.js"
	EChartsIntegrity = "sha384-3BB1i9RyL6QcTzTUKkG9tAu4MkqwQcZG1wUsaGFVqEOS64SE18ARmIFlWzVBKJS4"
)
