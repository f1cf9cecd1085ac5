// Package notebook parses a Markdown notebook and runs it into a document.
//
// Cells, inline values and conditions are compiled into one Starlark program,
// in the order in which they stand, with their true positions in the file.
package notebook

import (
	"bytes"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"go.starlark.net/syntax"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"example.com/meritbook/reports/internal/document"
)

// MaxSize bounds a notebook, in bytes.
const MaxSize = 4 << 20

// Notebook is a parsed notebook, ready to run once.
type Notebook struct {
	*source
	front   frontMatter
	program []syntax.Stmt
	actions []action
	summary []*document.Inline
	labels  map[string]bool // all that are written, whether or not their cell runs
}

// Parse reads a notebook. file names it in errors.
func Parse(file string, content []byte) (*Notebook, error) {
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content); err == nil {
		content = decoded
	}
	content = bytes.ReplaceAll(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	n := &Notebook{source: newSource(file, content), labels: map[string]bool{}}
	if len(content) > MaxSize {
		return nil, &Error{File: file, Cause: "a notebook has at most 4 MB"}
	}
	for offset := 0; offset < len(content); {
		r, size := utf8.DecodeRune(content[offset:])
		if r == utf8.RuneError && size == 1 || r == 0 {
			return nil, n.errorAt(offset, "this is not UTF-8 text; save the notebook as UTF-8")
		}
		offset += size
	}
	body, err := n.parseFrontMatter()
	if err != nil {
		return nil, err
	}
	c := &compiler{Notebook: n}
	if err := c.compileBody(body); err != nil {
		return nil, err
	}
	return n, c.compileSummary()
}

// Templates is the folder of the author's own templates, relative to the notebook, or empty.
func (n *Notebook) Templates() string { return n.front.Templates }

// children lists a node's children.
func children(node ast.Node) []ast.Node {
	var all []ast.Node
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		all = append(all, child)
	}
	return all
}
