package notebook

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/meritbook/internal/lazy"
	"example.com/meritbook/reports/internal/builtins"
	"example.com/meritbook/reports/internal/document"
)

// mostIncludes bounds them in all, since files that each include the next twice make little text into much.
const mostIncludes = 200

var includePattern = lazy.Regexp(`^\s*\{\{<\s*include\s+(?:"([^"]+)"|([^"\s].*?))\s*>\}\}\s*$`)

// sectionMatter is the front matter of an included file, which makes it a section.
type sectionMatter struct {
	Needs []string `yaml:"needs"`
}

func (c *compiler) compileInclude(line span) error {
	match := includePattern().FindStringSubmatch(line.text)
	if match == nil {
		return c.errorAt(line.offset, "an include is alone on its line, as in {{< include FILE >}}")
	}
	name := cmp.Or(match[1], match[2])
	file, err := c.opener(name, c.within[len(c.within)-1])
	if err != nil {
		return c.errorAt(line.offset, "include %s: %v", name, err)
	}
	if err := c.checkDepth(file, line); err != nil {
		return err
	}
	text, err := readSource(file)
	if err != nil {
		return err
	}
	c.adopt(text)
	c.inputs = append(c.inputs, file.Input)
	var matter sectionMatter
	start, err := c.readFrontMatter(text, &matter, "an included file has only needs")
	if err != nil {
		return err
	}
	c.within = append(c.within, file)
	body, err := c.compileBody(text, start)
	c.within = c.within[:len(c.within)-1]
	switch {
	case err != nil:
		return err
	case start == 0:
		c.add(body...)
		return nil
	}
	for _, need := range matter.Needs {
		if !identifier().MatchString(need) {
			return c.errorAt(text.base, "needs lists names, and %q is not one", need)
		}
		c.add(&syntax.ExprStmt{X: &syntax.Ident{NamePos: c.position(line.offset), Name: need}})
	}
	c.addSection(body, line.offset, strings.HasPrefix(name, document.BundledSection))
	return nil
}

func (c *compiler) checkDepth(file File, line span) error {
	if len(c.inputs) >= mostIncludes {
		return c.errorAt(line.offset, "a notebook has at most %d includes", mostIncludes)
	}
	first := slices.IndexFunc(c.within, file.isSame)
	if first < 0 {
		return nil
	}
	var names []string
	for _, outer := range append(c.within[first:], file) {
		names = append(names, outer.Name)
	}
	return c.errorAt(line.offset, "the includes go in a circle: %s", strings.Join(names, " → "))
}

func (f File) isSame(other File) bool {
	a, errA := os.Stat(f.Input.Path)
	b, errB := os.Stat(other.Input.Path)
	if errA != nil || errB != nil {
		return errA != nil && errB != nil && f.Name == other.Name
	}
	return os.SameFile(a, b)
}

// addSection makes a function of a section, so that the names it defines are its own.
func (c *compiler) addSection(body []syntax.Stmt, offset int, bundled bool) {
	at := c.position(offset)
	name := fmt.Sprintf("<section %d>", len(c.actions))
	body = append(body, &syntax.BranchStmt{Token: syntax.PASS, TokenPos: at})
	c.add(&syntax.DefStmt{Def: at, Name: &syntax.Ident{NamePos: at, Name: name}, Lparen: at, Rparen: at, Body: body})
	c.emit(offset, &syntax.Ident{NamePos: at, Name: name}, func(r *run, section starlark.Value) error {
		return r.section(section, bundled)
	})
}

// section runs one. If the data cannot support it, its heading and the reason stand in its place. So they do
// after any error in a bundled one, which its reader could not mend; that also draws a warning.
func (r *run) section(function starlark.Value, bundled bool) error {
	blocks, links, caveats, values := len(r.doc.Blocks), len(r.links), len(r.caveats), len(r.doc.Values)
	_, err := starlark.Call(r.thread, function, nil, nil)
	reason := builtins.Refused(err)
	if err == nil || reason == "" && !bundled {
		return err
	}
	var kept []document.Block
	if shown := r.doc.Blocks[blocks:]; len(shown) > 0 {
		if heading, ok := shown[0].(*document.Heading); ok {
			kept = append(kept, heading)
		}
	}
	if reason != "" {
		kept = append(kept, &document.Paragraph{Text: document.Words("Left out: " + reason + ".")})
	} else {
		cause, _, _ := strings.Cut(r.explain(err, nil).Error(), "\n")
		kept = append(kept, &document.Note{Text: "This section could not be computed: " + cause, Warning: true})
	}
	r.doc.Blocks = append(r.doc.Blocks[:blocks], kept...)
	r.links, r.caveats, r.doc.Values = r.links[:links], r.caveats[:caveats], r.doc.Values[:values]
	r.session.TakeWarnings()
	return nil
}
