package tex

import (
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A node is a MathML element.
type node struct {
	tag        string
	attributes [][2]string
	text       string
	children   []*node
}

func element(tag string, children ...*node) *node { return &node{tag: tag, children: children} }

func leaf(tag, text string) *node { return &node{tag: tag, text: text} }

// row makes one element of any number.
func row(children ...*node) *node {
	if len(children) == 1 {
		return children[0]
	}
	return element("mrow", children...)
}

// operator gives an <mo> without the spaces that the browser's dictionary would add.
func operator(text string) *node { return leaf("mo", text).set("lspace", "0").set("rspace", "0") }

// space uses a margin to move left, because MathML Core ignores a negative width.
func space(width float64) *node {
	if width < 0 {
		return element("mspace").css("margin-left:" + em(width))
	}
	return element("mspace").set("width", em(width))
}

func em(length float64) string {
	length = math.Round(length*1000) / 1000
	if length == 0 {
		return "0"
	}
	return strconv.FormatFloat(length, 'f', -1, 64) + "em"
}

func (n *node) set(name, value string) *node {
	for i := range n.attributes {
		if n.attributes[i][0] == name {
			n.attributes[i][1] = value
			return n
		}
	}
	n.attributes = append(n.attributes, [2]string{name, value})
	return n
}

// css adds declarations to the element's style.
func (n *node) css(declarations string) *node {
	for i, a := range n.attributes {
		if a[0] == "style" {
			n.attributes[i][1] += ";" + declarations
			return n
		}
	}
	return n.set("style", declarations)
}

// has reports whether the element or one inside it passes the test.
func (n *node) has(test func(*node) bool) bool {
	return test(n) || slices.ContainsFunc(n.children, func(child *node) bool { return child.has(test) })
}

func (n *node) write(out *strings.Builder) {
	out.WriteString("<" + n.tag)
	for _, a := range n.attributes {
		out.WriteString(" " + a[0] + `="` + html.EscapeString(a[1]) + `"`)
	}
	out.WriteString(">" + html.EscapeString(n.text))
	for _, child := range n.children {
		child.write(out)
	}
	out.WriteString("</" + n.tag + ">")
}
