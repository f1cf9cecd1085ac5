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
	opener  Opener
	inputs  []document.Input // the included files
	front   frontMatter
	program []syntax.Stmt
	actions []action
	summary []*document.Inline
	labels  map[string]bool // all that are written, whether or not their cell runs
}

// File is a notebook, or a file that one includes.
type File struct {
	// Name is the file's in errors.
	Name    string
	Content []byte
	// Input records an included file. Its Path, unless that is empty, tells files apart.
	Input document.Input
}

// Opener gives the file that an include names. from is the file in which the include stands.
type Opener func(name string, from File) (File, error)

// Parse reads a notebook, and through open all that it includes.
func Parse(file File, open Opener) (*Notebook, error) {
	text, err := readSource(file)
	if err != nil {
		return nil, err
	}
	n := &Notebook{source: text, opener: open, labels: map[string]bool{}}
	body, err := n.parseFrontMatter()
	if err != nil {
		return nil, err
	}
	c := &compiler{Notebook: n, into: &n.program, within: []File{file}}
	if n.program, err = c.compileBody(text, body); err != nil {
		return nil, err
	}
	return n, c.compileSummary()
}

// readSource checks that a file is text, and gives it UTF-8 and plain line ends.
func readSource(file File) (*source, error) {
	content := file.Content
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content); err == nil {
		content = decoded
	}
	content = bytes.ReplaceAll(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	if len(content) > MaxSize {
		return nil, &Error{File: file.Name, Cause: "a notebook has at most 4 MB"}
	}
	s := newSource(file.Name, content)
	for offset := 0; offset < len(content); {
		r, size := utf8.DecodeRune(content[offset:])
		if r == utf8.RuneError && size == 1 || r == 0 {
			return nil, s.errorAt(offset, "this is not UTF-8 text; save the notebook as UTF-8")
		}
		offset += size
	}
	return s, nil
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
